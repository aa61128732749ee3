import type { StdioOptions } from 'node:child_process';
import { withoutDomain } from '../../compat/repl-server.js';
import { deferred } from '../../connect/deferred.js';
import { listenForThreads } from '../../connect/socket.js';
import type { Thread } from '../../connect/thread.js';
import type { Setup } from '../../protocol/stops.js';
import { type Row, span } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import type { Prompt } from '../../ui/repl/prompt.js';
import { createPrompt } from '../../ui/repl/server.js';
import { Session } from '../../ui/repl/session.js';
import { History } from '../../ui/settings/history.js';
import { loadSettings } from '../../ui/settings/settings.js';
import { catchSigint } from '../../ui/terminal/signals.js';
import { Terminal, warnOn } from '../../ui/terminal/terminal.js';
import { version } from '../flags.js';
import { countResult, exitWhenFlushed } from '../process.js';
import { Child } from './child.js';
import type { DebugFlags } from './flags.js';
import type { Loan } from './stops.js';
import { Threads } from './threads.js';

/** A banner's second line, from texts that are by turns something to type and what it does. */
export function tipsRow(...texts: string[]): Row {
  return texts.map((text, index) => span(text, index % 2 === 0 ? 'keyword' : 'dim'));
}

/** The prompt of a thread that keeps running between its stops, whose prompts open on top of this one. */
export class RunningPrompt {
  readonly threads: Threads;
  readonly #flags: DebugFlags;
  readonly #isTyped = process.stdin.isTTY === true;
  readonly #canEdit = this.#isTyped && process.stdout.isTTY === true;
  readonly #terminal: Terminal;
  readonly #history: History | undefined;
  readonly #settings: Session['settings'];
  /** A breakpoint of the command line may be hit before the prompt is there. */
  readonly #opening = deferred<Prompt>();
  #isLeaving = false;

  constructor(flags: DebugFlags, role: Setup['role']) {
    const { debugger: state, color } = flags;
    this.#flags = flags;
    this.#terminal = this.#newTerminal();
    this.#history = this.#isTyped ? new History(warnOn(this.#terminal)) : undefined;
    this.#settings = loadSettings(warnOn(this.#terminal));
    this.threads = new Threads({
      debugger: state,
      role,
      pausesAtStart: false,
      settings: this.#settings,
      log: new Terminal({ output: this.#terminal.errors, color }),
      borrowTerminal: () => this.#lendTerminal(),
      onLeave: () => void this.#leave(),
    });
  }

  /** `onEnd` gives the exit code for when the thread ends first. */
  open(thread: Thread, banner: Row[], onEnd: () => Promise<number>): void {
    const [terminal, settings] = [this.#terminal, this.#settings];
    const { agent, stops } = thread;
    const debugging = { debugger: this.#flags.debugger, stops };
    const session = new Session({ terminal, settings, agent, debugging });
    if (this.#isTyped) terminal.write(banner.flatMap((row) => wrap(row, terminal.columns)));
    const prompt = createPrompt(
      {
        terminal,
        history: this.#history,
        ownsOutput: true,
        isSilent: !this.#isTyped,
        loadSession: async () => session,
        onResult: this.#isTyped ? undefined : countResult,
      },
      { terminal: this.#canEdit, useGlobal: true, ...withoutDomain() },
    );
    prompt.server.on('exit', () => void this.#leave());
    if (this.#canEdit) catchSigint(() => {});
    void thread.ended.then(async () => {
      if (this.#isLeaving) return;
      await this.threads.stops.settled();
      if (this.#canEdit) await prompt.stepAside();
      const code = await onEnd();
      if (code !== 0) process.exitCode = code;
      prompt.close();
    });
    prompt.server.displayPrompt();
    this.#opening.resolve(prompt);
    if (this.#flags.pause) void stops.pause();
  }

  warn(text: string): void {
    this.#terminal.writeError([[span(text, 'warning')]]);
  }

  #newTerminal(): Terminal {
    const { stdin, stdout, stderr } = process;
    return new Terminal({
      input: stdin,
      output: stdout,
      errors: this.#canEdit ? stdout : stderr,
      color: this.#flags.color,
    });
  }

  async #lendTerminal(): Promise<Loan | undefined> {
    if (!this.#canEdit || !this.#history) return undefined;
    const giveBack = await (await this.#opening.promise).stepAside();
    return { terminal: this.#newTerminal(), history: this.#history, giveBack: () => this.#isLeaving || giveBack() };
  }

  async #leave(): Promise<void> {
    if (this.#isLeaving) return;
    this.#isLeaving = true;
    await this.threads.leaveAll();
    (await this.#opening.promise).close();
    this.threads.warnOfUnbound();
    exitWhenFlushed(this.#terminal);
  }
}

/** `objscope --debug` alone. Typed code runs in a second process, which can be stopped while this one prompts. */
export async function debugTypedCode(flags: DebugFlags): Promise<void> {
  const prompt = new RunningPrompt(flags, 'prompt');
  const first = deferred<Thread>();
  const listener = await listenForThreads((transport) => void prompt.threads.add(transport).then(first.resolve));
  // Node waits for a script on standard input, and none ever comes.
  const stdio: StdioOptions = ['pipe', 'inherit', 'inherit'];
  const child = new Child([process.execPath, ...flags.nodeFlags], listener.path, { stdio, isApart: true });
  const thread = await Promise.race([first.promise, child.ended]);
  if ('code' in thread) process.exit(thread.code || 1);
  const banner = [
    [span(`objscope ${version()} --debug`, 'strong'), span(` on Node.js ${process.version}`, 'dim')],
    tipsRow(':break', ' FUNCTION or ', 'debugger', ' stops your code, and ', ':step', ' steps through it.'),
  ];
  prompt.open(thread, banner, async () => (await child.ended).code ?? 1);
}
