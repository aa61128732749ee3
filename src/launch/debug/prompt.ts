import { withoutDomain } from '../../compat/repl-server.js';
import { deferred } from '../../connect/deferred.js';
import type { Transport } from '../../connect/thread.js';
import type { Setup } from '../../protocol/stops.js';
import { type Row, span } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import { catchSigint } from '../../ui/repl/interrupts.js';
import type { Prompt } from '../../ui/repl/prompt.js';
import { createPrompt } from '../../ui/repl/server.js';
import { Session } from '../../ui/repl/session.js';
import { History } from '../../ui/settings/history.js';
import { loadSettings } from '../../ui/settings/settings.js';
import { Terminal, warnOn } from '../../ui/terminal/terminal.js';
import { countResult, exitWhenFlushed } from '../process.js';
import type { DebugFlags } from './flags.js';
import { type Loan, StopQueue } from './stops.js';
import { type Member, Threads } from './threads.js';

/** The prompt of a thread that keeps running between its stops, whose prompts open on top of this one. */
export class RunningPrompt {
  readonly #flags: DebugFlags;
  readonly #isTyped = process.stdin.isTTY === true;
  readonly #canEdit = this.#isTyped && process.stdout.isTTY === true;
  readonly #terminal: Terminal;
  readonly #history: History | undefined;
  readonly #settings: Session['settings'];
  readonly #threads: Threads;
  readonly #stops: StopQueue;
  /** A breakpoint of the command line may be hit before the prompt is there. */
  readonly #opening = deferred<Prompt>();
  #isLeaving = false;

  constructor(flags: DebugFlags, role: Setup['role']) {
    const { debugger: state, color } = flags;
    this.#flags = flags;
    this.#terminal = this.#newTerminal();
    this.#history = this.#isTyped ? new History(warnOn(this.#terminal)) : undefined;
    this.#settings = loadSettings(warnOn(this.#terminal));
    const log = new Terminal({ output: this.#terminal.errors, color });
    this.#stops = new StopQueue({
      ...{ debugger: state, settings: this.#settings, log },
      borrowTerminal: () => this.#lendTerminal(),
      nameOf: (member) => this.#threads.nameOf(member),
      onLeave: () => void this.#leave(),
    });
    this.#threads = new Threads({
      ...{ debugger: state, role, pausesAtStart: false, terminal: log },
      onStop: (member, notice) => this.#stops.add(member, notice),
    });
  }

  add(transport: Transport): Promise<Member> {
    return this.#threads.add(transport);
  }

  /** `onEnd` gives the exit code for when the thread ends first. */
  open({ thread }: Member, banner: Row[], onEnd: () => Promise<number>): void {
    const [terminal, settings] = [this.#terminal, this.#settings];
    const { agent, stops } = thread;
    const debugging = { debugger: this.#flags.debugger, stops };
    const session = new Session({ terminal, settings, agent, debugging });
    if (this.#isTyped) terminal.write(banner.flatMap((row) => wrap(row, terminal.columns)));
    const prompt = createPrompt(
      {
        ...{ terminal, history: this.#history, ownsOutput: true, isSilent: !this.#isTyped },
        loadSession: async () => session,
        onResult: this.#isTyped ? undefined : countResult,
      },
      { terminal: this.#canEdit, useGlobal: true, ...withoutDomain() },
    );
    prompt.server.on('exit', () => void this.#leave());
    if (this.#canEdit) catchSigint(() => {});
    void thread.ended.then(async () => {
      if (this.#isLeaving) return;
      await this.#stops.settled();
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
    await this.#threads.leaveAll();
    (await this.#opening.promise).close();
    this.#threads.warnOfUnbound();
    exitWhenFlushed(this.#terminal);
  }
}
