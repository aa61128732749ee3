import { readFileSync } from 'node:fs';
import type { AsyncCompleter, CompleterResult } from 'node:readline';
import { type ReplOptions, start } from 'node:repl';
import { PassThrough } from 'node:stream';
import { earlierLines, withoutDomain } from '../../compat/repl-server.js';
import type { Completion } from '../../protocol/assist.js';
import { sharedStart } from '../../text/completion.js';
import { span } from '../../text/row.js';
import type { History } from '../settings/history.js';
import { borrowInput, detachListeners } from '../terminal/input.js';
import type { Input, Terminal } from '../terminal/terminal.js';
import { Prompt, type PromptOptions } from './prompt.js';
import type { Session, Turn } from './session.js';

// Puts a Prompt over a node:repl server: a new one, a nested one, or someone else's.

/** More than this cannot be read in a list, and would flood the scrollback. */
const MOST_LISTED = 2000;

/** readline puts what all the words start with in place of the text, or lists them when that changes nothing. */
function forReadline({ typed, groups }: Completion): CompleterResult {
  const all = groups.flat();
  const inCase = all.filter((word) => word.startsWith(typed));
  const shared = sharedStart(inCase.length > 0 ? inCase : all);
  if (shared !== typed && shared.length >= typed.length) return [[shared], typed];
  // The nearest group goes last, next to the prompt. An empty string parts the groups.
  const words = groups.toReversed().flatMap((group, index) => (index > 0 ? ['', ...group] : group));
  const listed = words.length <= MOST_LISTED ? words : all.slice(0, MOST_LISTED);
  return [listed, sharedStart(listed.filter(Boolean))];
}

async function completions(prompt: Prompt, line: string): Promise<CompleterResult> {
  const { server } = prompt;
  const [{ agent }, { complete }] = await Promise.all([prompt.session(), import('./assist.js')]);
  const completion = await complete(agent, earlierLines(server) + line, Object.keys(server.commands));
  // Keys must not wait for types. If none has come by the time that they do, Tab is pressed again.
  if (completion.isLoadingTypes && completion.groups.length === 0) prompt.repeatKeyAfter(agent.assist.awaitTypes());
  return forReadline(completion);
}

/** Keys wait while it works, so that what it inserts lands where Tab was pressed. */
function completerFor(prompt: Prompt): AsyncCompleter {
  return (line, done) => {
    const release = prompt.queue.hold();
    void completions(prompt, line)
      .catch((): CompleterResult => [[], line])
      .then((result) => {
        prompt.renewHints();
        if (!prompt.isClosed) done(null, result);
        release();
      });
  };
}

/** Node's `.load` types the file in, and shows the prompt again before the code has ended. */
function defineLoad(prompt: Prompt): void {
  const { server, terminal } = prompt;
  server.defineCommand('load', {
    help: 'Run a file as if it had been typed',
    action(file) {
      server.clearBufferedCommand();
      void prompt.perform(async (session, signal) => {
        let code: string;
        try {
          code = readFileSync(file, 'utf8').replace(/^\ufeff?(#!.*)?/, '');
        } catch (error) {
          const message = file ? `Failed to load ${file}: ${(error as Error).message}` : '.load needs a file name';
          terminal.writeError([[span(message, 'error')]]);
          return 'failed';
        }
        return session.runAll(code, signal);
      });
    },
  });
}

/** Starts a server under a Prompt. The caller shows the first prompt. */
export function createPrompt(options: Omit<PromptOptions, 'server'>, serverOptions: ReplOptions): Prompt {
  const { terminal, history } = options;
  const server = start({
    input: terminal.input,
    output: terminal.output,
    useColors: terminal.hasColor,
    preview: false,
    ...(history && { historySize: history.size }),
    ...serverOptions,
    // The server shows its prompt as it starts, which is too soon.
    prompt: '',
  });
  server.setPrompt(serverOptions.prompt ?? '> ');
  const prompt = new Prompt({ ...options, server });
  // The stock completer runs getters.
  Object.assign(server, { completer: completerFor(prompt) });
  defineLoad(prompt);
  return prompt;
}

/** Completes commands and their arguments, and leaves everything else to the server's own completer. */
export function adoptServer(options: PromptOptions): Prompt {
  const { server } = options;
  const prompt = new Prompt({ ...options, isAdopted: true });
  const [theirs, ours] = [server.completer as AsyncCompleter, completerFor(prompt)];
  const completer: AsyncCompleter = (line, done) =>
    /^\s*:/.test(line) && earlierLines(server) === '' ? ours(line, done) : theirs.call(server, line, done);
  Object.assign(server, { completer });
  return prompt;
}

/** Feeds a stream of its own from the input, so that readline leaves nothing behind on the real one. */
function relayInput(input: Input, { output }: Terminal): { relay: PassThrough; giveBack(unread: string): void } {
  const relay = new PassThrough();
  const giveInputBack = borrowInput(input);
  const reattach = detachListeners(output, ['resize']);
  const forward = (chunk: Buffer | string): void => void relay.write(chunk);
  const end = (): void => void relay.end();
  // Nothing else may be holding the process open, if the program has unreferenced its input.
  const keepAlive = setInterval(() => {}, 2 ** 30);
  input.on('data', forward).on('end', end).on('error', end).resume();
  return {
    relay,
    giveBack(unread) {
      clearInterval(keepAlive);
      input.off('data', forward).off('end', end).off('error', end);
      reattach();
      giveInputBack(unread);
    },
  };
}

/**
 * Opens a prompt on an input that someone else reads too, such as a program or a prompt that has stepped aside. It
 * resolves when the prompt is closed, and leaves the input and the terminal as it found them.
 */
export async function runNestedPrompt(
  session: Session,
  history: History,
  greet: (turn: Turn) => Promise<void>,
  // Otherwise the server gets a context of its own, which keeps its variables from a program's globals.
  { useGlobal = false } = {},
): Promise<void> {
  const { terminal } = session;
  const { relay, giveBack } = relayInput(terminal.input as Input, terminal);
  let unread = '';
  try {
    const prompt = createPrompt(
      { terminal, history, ownsOutput: true, loadSession: async () => session },
      { input: relay, terminal: terminal.isTerminal, useGlobal, ...withoutDomain() },
    );
    // No code runs in the server's context, so clearing that would clear nothing.
    prompt.server.defineCommand('clear', {
      help: 'Alias for .break',
      action: () => prompt.server.commands.break?.action.call(prompt.server, ''),
    });
    const closed = new Promise((resolve) => prompt.server.once('exit', resolve));
    await prompt.perform((_, signal) => session.attempt(signal, greet));
    await closed;
    await prompt.finished;
    unread = prompt.queue.takeAll();
  } finally {
    giveBack(unread);
  }
}
