import { Thread, type Transport } from '../../connect/thread.js';
import { host } from '../../host.js';
import type { Notice, Setup } from '../../protocol/stops.js';
import { span } from '../../text/row.js';
import { type Debugger, formatBreakpoint } from '../../ui/commands/debugging/debugger.js';
import { errorRows } from '../../ui/panel/errors.js';
import { shownRow } from '../../ui/panel/stop.js';
import { type Terminal, warnOn } from '../../ui/terminal/terminal.js';

export type StopNotice = Extract<Notice, { kind: 'stop' }>;

export interface Member {
  thread: Thread;
  pid: number;
  threadId: number;
  nodeVersion: string;
  hasOwnCode: boolean;
}

interface ThreadsOptions extends Pick<Setup, 'role' | 'pausesAtStart'> {
  debugger: Debugger;
  /** For what the threads have to say. */
  terminal: Terminal;
  onStop(member: Member, notice: StopNotice): void;
}

/** The threads under the debugger, as they come and go. */
export class Threads {
  /** Oldest first. */
  readonly members = new Set<Member>();
  readonly #options: ThreadsOptions;
  /** The breakpoints whose fault has been told, which every thread finds. */
  readonly #refused = new Set<number>();
  /** Read before a prompt adds its own. */
  readonly #builtInNames = Object.getOwnPropertyNames(host);
  #joinCount = 0;

  constructor(options: ThreadsOptions) {
    this.#options = options;
  }

  get hasHadAny(): boolean {
    return this.#joinCount > 0;
  }

  /** Resolves once the thread has been told how to begin. */
  async add(transport: Transport): Promise<Member> {
    const { debugger: state, pausesAtStart } = this.#options;
    const thread = new Thread(transport, (notice) => this.#hear(member, notice));
    const member: Member = { thread, pid: 0, threadId: 0, nodeVersion: '', hasOwnCode: false };
    const { stops } = thread;
    // The processes that typed code starts are programs like any other.
    const role = this.#joinCount++ > 0 ? 'launched' : this.#options.role;
    this.members.add(member);
    state.threads.add(stops);
    void thread.ended.then(() => {
      this.members.delete(member);
      state.threads.delete(stops);
    });
    const { breakpoints, catches } = state;
    const onFiles = breakpoints.filter(({ place }) => 'file' in place);
    await stops.begin({
      role,
      pausesAtStart,
      catches,
      breakpoints: onFiles,
      builtInNames: this.#builtInNames,
    });
    return member;
  }

  /** The thread that Ctrl-C is most likely meant for: the newest that runs the user's own files, and a main one if any is. */
  foremost(): Member | undefined {
    const rank = ({ hasOwnCode, threadId }: Member): number => 2 * Number(hasOwnCode) + Number(threadId === 0);
    return [...this.members].sort((a, b) => rank(a) - rank(b)).at(-1);
  }

  /** Undefined when it is the only one that runs the user's own files. */
  nameOf(member: Member): string | undefined {
    if (![...this.members].some((other) => other !== member && other.hasOwnCode)) return undefined;
    return `pid ${member.pid}${member.threadId > 0 ? `, thread ${member.threadId}` : ''}`;
  }

  leaveAll(): Promise<unknown> {
    for (const { thread } of this.members) thread.leave();
    return Promise.all([...this.members].map(({ thread }) => thread.ended));
  }

  /** Call this at the end. */
  warnOfUnbound(): void {
    for (const breakpoint of this.#options.debugger.breakpoints) {
      if (breakpoint.bound || this.#refused.has(breakpoint.id)) continue;
      const why = 'no such file was loaded, or no code at that line can run';
      warnOn(this.#options.terminal)(
        `breakpoint ${breakpoint.id} at ${formatBreakpoint(breakpoint)} never bound: ${why}`,
      );
    }
  }

  #hear(member: Member, notice: Notice): void {
    const { debugger: state, terminal, onStop } = this.#options;
    const { id } = (notice.kind === 'stop' ? notice.reason : notice) as { id?: number };
    const breakpoint = state.breakpoints.find((known) => known.id === id);
    if (breakpoint && (notice.kind === 'stop' || notice.kind === 'log')) breakpoint.hits++;

    if (notice.kind === 'hello') Object.assign(member, notice);
    else if (notice.kind === 'own-code') member.hasOwnCode = true;
    else if (notice.kind === 'stop') onStop(member, notice);
    else if (notice.kind === 'error') terminal.writeError(errorRows(notice.error));
    else if (!breakpoint) return;
    else if (notice.kind === 'bound') breakpoint.bound ??= { location: notice.location };
    else if (notice.kind === 'log') {
      const place = formatBreakpoint({ ...breakpoint, condition: undefined, log: undefined });
      terminal.write([[span(`${place}  ${breakpoint.log}: `, 'dim'), ...shownRow(notice.shown)]]);
    } else if (!this.#refused.has(breakpoint.id)) {
      this.#refused.add(breakpoint.id);
      terminal.writeError([[span(`Breakpoint ${breakpoint.id} is not set. ${notice.message}`, 'error')]]);
    }
  }
}
