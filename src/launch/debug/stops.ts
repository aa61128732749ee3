import { setTimeout as delay } from 'node:timers/promises';
import type { Thread } from '../../connect/thread.js';
import type { Runner, StopReason } from '../../protocol/stops.js';
import { span } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import type { Debugger, Debugging } from '../../ui/commands/debugging/debugger.js';
import { showStop } from '../../ui/commands/debugging/stop.js';
import { errorRows } from '../../ui/panel/errors.js';
import { runNestedPrompt } from '../../ui/repl/server.js';
import { Session, type Turn } from '../../ui/repl/session.js';
import type { History } from '../../ui/settings/history.js';
import type { Settings } from '../../ui/settings/settings.js';
import type { Terminal } from '../../ui/terminal/terminal.js';

/** The terminal, for as long as stops follow one another. */
export interface Loan {
  terminal: Terminal;
  history: History;
  giveBack(): void;
}

export interface StopsOptions {
  debugger: Debugger;
  settings: Settings;
  /** For what the threads have to say, and for a stop when there is nobody to prompt. */
  log: Terminal;
  /** Takes the terminal from the program, or from the prompt beneath. Undefined when there is none. */
  borrowTerminal(): Promise<Loan | undefined>;
  /** The prompt of a stop was closed, as by `.exit`. */
  onLeave(): void;
}

interface Stop {
  thread: Thread;
  reason: StopReason;
  runner?: Runner;
}

/** A step that ends within this many milliseconds never gives the terminal back. */
const MS_FOR_A_QUICK_STEP = 150;
/** It gets this many where another stop, or a tool, would take the terminal next. */
const MS_TO_KEEP_THE_TURN = 1_000;
/** A tool that waits in native code cannot say that it is held. */
const MS_TO_HOLD = 500;

const TO_LIFT_THE_LIMIT: Record<Runner, string> = {
  vitest: 'give vitest --test-timeout=0',
  jest: 'give jest --testTimeout=100000000',
  mocha: 'give mocha --timeout 0',
  'node:test': 'leave out --test-timeout',
};

function within(ms: number, work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work, delay(ms, undefined, { ref: false })]);
}

/** Shows the stops of all threads, one at a time, in the order in which they came. */
export class StopQueue {
  readonly #options: StopsOptions;
  readonly #threads: ReadonlySet<Thread>;
  readonly #waiting: Stop[] = [];
  #attending: Promise<void> | undefined;
  #stepped: { thread: Thread; arrive(): void } | undefined;
  /** The thread that the tools are held for. */
  #favoured: Thread | undefined;
  #isPrompting = false;
  #hasToldOfLimit = false;

  constructor(options: StopsOptions, threads: ReadonlySet<Thread>) {
    this.#options = options;
    this.#threads = threads;
  }

  get isPrompting(): boolean {
    return this.#isPrompting;
  }

  /** Settles when no stop is left. */
  async settled(): Promise<void> {
    await this.#attending;
  }

  add(stop: Stop): void {
    const { debugger: state } = this.#options;
    const { kind } = stop.reason;
    if (kind === 'pause') state.skipsStops = false;
    if (state.skipsStops && kind !== 'uncaught') return void stop.thread.stops.resume();
    // The thread that is being stepped keeps its turn.
    if (kind === 'step' || stop.thread === this.#stepped?.thread) this.#waiting.unshift(stop);
    else this.#waiting.push(stop);
    if (stop.thread === this.#stepped?.thread) this.#stepped.arrive();
    this.#attending ??= this.#attendAll();
  }

  async #attendAll(): Promise<void> {
    let loan: Loan | undefined;
    try {
      for (let stop = this.#waiting.shift(); stop; stop = this.#waiting.shift()) {
        const { thread } = stop;
        loan ??= await this.#options.borrowTerminal();
        if (thread.hasEnded) continue;
        if (loan) await this.#holdToolsFor(thread);
        const ending = loan ? await this.#prompt(stop, loan) : await this.#write(stop);
        if (ending === 'left') this.#options.onLeave();
        if (ending === 'left' || ending === 'ended') continue;
        // The program may read the terminal as soon as it goes on.
        if (ending !== 'step' && this.#waiting.length === 0) {
          loan?.giveBack();
          loan = undefined;
        }
        await (ending === 'step' ? this.#step(thread) : thread.stops.resume());
      }
    } finally {
      this.#attending = undefined;
      loan?.giveBack();
      void this.#holdToolsFor(undefined);
    }
  }

  /** A test runner would draw its progress over the prompt, and take keys from it. With no thread, the tools go on. */
  async #holdToolsFor(thread: Thread | undefined): Promise<void> {
    if (thread === this.#favoured) return;
    // The one that was stopped was not held, and may be in a slow step, which a request would have to break into.
    const tools = this.#tools().filter((tool) => thread || tool !== this.#favoured);
    this.#favoured = thread;
    const told = tools.map((tool) => tool.stops.setHeld(thread !== undefined && tool !== thread));
    await within(MS_TO_HOLD, Promise.all(told));
  }

  #tools(): Thread[] {
    return [...this.#threads].filter(({ identity }) => identity.isTool);
  }

  /** Resumes a thread that has a step to take, and gives it a little time to stop again. */
  async #step(thread: Thread): Promise<void> {
    const arrival = new Promise<void>((arrive) => {
      this.#stepped = { thread, arrive };
    });
    const isContested = this.#waiting.length > 0 || this.#tools().some((tool) => tool !== thread);
    await thread.stops.resume();
    await within(isContested ? MS_TO_KEEP_THE_TURN : MS_FOR_A_QUICK_STEP, Promise.race([arrival, thread.ended]));
    this.#stepped = undefined;
  }

  /** Undefined when it is the only one that runs the user's own files. */
  #nameOf(thread: Thread): string | undefined {
    if (![...this.#threads].some((other) => other !== thread && other.hasOwnCode)) return undefined;
    const { pid, threadId } = thread.identity;
    return `pid ${pid}${threadId > 0 ? `, thread ${threadId}` : ''}`;
  }

  #sessionFor({ thread, reason }: Stop, terminal: Terminal, resume: (isStep: boolean) => void) {
    const { debugger: state, settings } = this.#options;
    const { agent, stops } = thread;
    const debugging: Debugging = { debugger: state, stops, stop: { reason, thread: this.#nameOf(thread), resume } };
    const greet = async (turn: Turn): Promise<void> => {
      if ('error' in reason) terminal.writeError(errorRows(reason.error));
      await showStop(turn, debugging);
    };
    return { session: new Session({ terminal, settings, agent, debugging }), greet };
  }

  async #write(stop: Stop): Promise<'continue'> {
    const { session, greet } = this.#sessionFor(stop, this.#options.log, () => {});
    await session.attempt(undefined, greet);
    return 'continue';
  }

  async #prompt(stop: Stop, { terminal, history }: Loan): Promise<'step' | 'continue' | 'left' | 'ended'> {
    const { thread } = stop;
    let ending: 'step' | 'continue' | undefined;
    const { session, greet } = this.#sessionFor(stop, terminal, (isStep) => {
      ending = isStep ? 'step' : 'continue';
      session.close();
    });
    this.#isPrompting = true;
    await runNestedPrompt(
      session,
      history,
      async (turn) => {
        thread.onEnd = () => session.close();
        if (thread.hasEnded) return session.close();
        this.#tellOfLimit(stop, terminal);
        await greet(turn);
      },
      { useGlobal: true },
    );
    thread.onEnd = undefined;
    this.#isPrompting = false;
    if (!thread.hasEnded) return ending ?? 'left';
    terminal.write([[span('The program ended while it was stopped.', 'dim')]]);
    return 'ended';
  }

  #tellOfLimit({ runner }: Stop, terminal: Terminal): void {
    if (!runner || this.#hasToldOfLimit) return;
    this.#hasToldOfLimit = true;
    const advice = `A test's time limit runs on during a stop. To lift it, ${TO_LIFT_THE_LIMIT[runner]}.`;
    terminal.write(wrap([span(advice, 'warning')], terminal.columns));
  }
}
