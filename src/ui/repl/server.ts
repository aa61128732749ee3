import { readFileSync } from 'node:fs';
import type { AsyncCompleter, CompleterResult } from 'node:readline';
import { type ReplOptions, start } from 'node:repl';
import { earlierLines } from '../../compat/repl-server.js';
import type { Completion } from '../../protocol/assist.js';
import { sharedStart } from '../../text/completion.js';
import { span } from '../../text/row.js';
import { Prompt, type PromptOptions } from './prompt.js';

// Puts a Prompt over a node:repl server: a new one, or someone else's.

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
        prompt.saved.push(code);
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
