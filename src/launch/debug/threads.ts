import { Thread, type Transport } from '../../connect/thread.js';
import { host } from '../../host.js';
import type { Notice, Setup } from '../../protocol/stops.js';
import { span } from '../../text/row.js';
import { formatBreakpoint } from '../../ui/commands/debugging/debugger.js';
import { errorRows } from '../../ui/panel/errors.js';
import { shownRow } from '../../ui/panel/stop.js';
import { warnOn } from '../../ui/terminal/terminal.js';
import { StopQueue, type StopsOptions } from './stops.js';

interface ThreadsOptions extends Pick<Setup, 'role' | 'pausesAtStart'>, StopsOptions {}

/** The threads under the debugger, as they come and go. */
export class Threads {
  readonly stops: StopQueue;
  /** Oldest first. */
  readonly #threads = new Set<Thread>();
  readonly #options: ThreadsOptions;
  /** The breakpoints whose fault has been told, which every thread finds. */
  readonly #refused = new Set<number>();
  /** Read before a prompt adds its own. */
  readonly #builtInNames = Object.getOwnPropertyNames(host);
  #joinCount = 0;
  #isPausing = false;

  constructor(options: ThreadsOptions) {
    this.#options = options;
    this.stops = new StopQueue(options, this.#threads);
  }

  get hasHadAny(): boolean {
    return this.#joinCount > 0;
  }

  get hasLostAny(): boolean {
    return this.#joinCount > this.#threads.size;
  }

  /** Resolves once the thread has been told how to begin. */
  async add(transport: Transport): Promise<Thread> {
    const { debugger: state, pausesAtStart } = this.#options;
    const thread: Thread = new Thread(transport, (notice) => this.#hear(thread, notice));
    // The processes that typed code starts are programs like any other.
    const role = this.#joinCount++ > 0 ? 'launched' : this.#options.role;
    this.#threads.add(thread);
    state.threads.add(thread.stops);
    void thread.ended.then(() => {
      this.#threads.delete(thread);
      state.threads.delete(thread.stops);
    });
    const { catches } = state;
    const breakpoints = state.breakpoints.filter(({ place }) => 'file' in place);
    await thread.stops.begin({ role, pausesAtStart, catches, breakpoints, builtInNames: this.#builtInNames });
    return thread;
  }

  /**
   * Stops the thread that Ctrl-C is most likely meant for: the newest that runs the user's own files, and a main one if
   * any is. False when there is none, or the last try has not stopped it yet.
   */
  pauseForemost(): boolean {
    const rank = ({ hasOwnCode, identity }: Thread): number => 2 * Number(hasOwnCode) + Number(identity.threadId === 0);
    const foremost = [...this.#threads].sort((a, b) => rank(a) - rank(b)).at(-1);
    if (!foremost || this.#isPausing) return false;
    this.#isPausing = true;
    void foremost.stops.pause();
    return true;
  }

  leaveAll(): Promise<unknown> {
    for (const thread of this.#threads) thread.leave();
    return Promise.all([...this.#threads].map(({ ended }) => ended));
  }

  /** Call this at the end. */
  warnOfUnbound(): void {
    for (const breakpoint of this.#options.debugger.breakpoints) {
      if (breakpoint.bound || this.#refused.has(breakpoint.id)) continue;
      const why = 'no such file was loaded, or no code at that line can run';
      warnOn(this.#options.log)(`breakpoint ${breakpoint.id} at ${formatBreakpoint(breakpoint)} never bound: ${why}`);
    }
  }

  #hear(thread: Thread, notice: Notice): void {
    const { debugger: state, log } = this.#options;
    const { id } = (notice.kind === 'stop' ? notice.reason : notice) as { id?: number };
    const breakpoint = state.breakpoints.find((known) => known.id === id);
    if (breakpoint && (notice.kind === 'stop' || notice.kind === 'log')) breakpoint.hits++;

    if (notice.kind === 'stop') {
      this.#isPausing = false;
      this.stops.add({ ...notice, thread });
    } else if (notice.kind === 'error') log.writeError(errorRows(notice.error));
    else if (!breakpoint) return;
    else if (notice.kind === 'bound') breakpoint.bound ??= { location: notice.location };
    else if (notice.kind === 'log') {
      const place = formatBreakpoint({ ...breakpoint, condition: undefined, log: undefined });
      log.write([[span(`${place}  ${breakpoint.log}: `, 'dim'), ...shownRow(notice.shown)]]);
    } else if (notice.kind === 'refused' && !this.#refused.has(breakpoint.id)) {
      this.#refused.add(breakpoint.id);
      log.writeError([[span(`Breakpoint ${breakpoint.id} is not set. ${notice.message}`, 'error')]]);
    }
  }
}
