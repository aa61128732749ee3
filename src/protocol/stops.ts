import type { Remote, RemoteAgent } from './agent.js';
import type { ErrorReport, FrameRoom, FrameSummary } from './frames.js';
import type { Location } from './report.js';
import type { Steps } from './steps.js';

// A thread of another program, under `--debug` or `--attach`.

/** The variable that tells each Node process where the UI listens. */
export const SOCKET_VARIABLE = 'OBJSCOPE_DEBUG_SOCKET';

/** The global that stops a debugged thread. The copy of objscope that a program imports may not be the debugger's. */
export const DEBUGGER_HOOK = Symbol.for('objscope.stop');

export const CATCH_MODES = ['all', 'uncaught', 'off'] as const;
export type CatchMode = (typeof CATCH_MODES)[number];

export interface Breakpoint {
  id: number;
  /** A relative `file` is the end of a path. An `expression` gives a function, or names an accessor. */
  place: { file: string; line: number } | { expression: string };
  condition?: string;
  /** An expression to print, in place of stopping. */
  log?: string;
}

export interface Setup {
  /** `prompt` is a process that runs nothing but typed code. `remote` has none of objscope's files. */
  role: 'launched' | 'prompt' | 'attached' | 'remote';
  breakpoints: Breakpoint[];
  catches: CatchMode;
  pausesAtStart: boolean;
  /** The globals that Node itself has. */
  builtInNames: string[];
}

export type Step = { kind: 'step'; entersAll: boolean } | { kind: 'next' | 'finish' } | { kind: 'until'; line: number };

export type StopReason =
  | { kind: 'debugger' | 'call' | 'step' | 'pause' | 'start' }
  /** `fault` is what its condition threw. */
  | { kind: 'breakpoint'; id: number; fault?: string }
  | { kind: 'throw' | 'uncaught'; error: ErrorReport };

export type Runner = 'vitest' | 'jest' | 'mocha' | 'node:test';

export interface Shown {
  /** A preview, or what was thrown. */
  text: string;
  hasFailed?: boolean;
}

/** The selected frame of a stop. */
export interface StopReport extends FrameSummary {
  /** What this frame is about to return, or what the function just left has returned. */
  returned?: { by?: string; preview: string };
  caller?: { name: string; location: Location };
}

/** The topic that only a debugged thread has. */
export interface Stops {
  /** The first call. A launched thread runs none of its code before it. */
  begin(setup: Setup): void;
  /** Refuses one that can never work. Where it binds is told by a notice, now or later. */
  addBreakpoint(breakpoint: Breakpoint): Steps<void>;
  removeBreakpoint(id: number): void;
  setCatches(mode: CatchMode): void;
  /** Stops the thread as soon as it has replied. */
  pause(): void;
  /** A thread that is held runs none of its code. */
  setHeld(isHeld: boolean): void;
  /** Makes the next `resume` a step from the selected frame. */
  planStep(step: Step): void;
  resume(): void;
  /** Undefined when the thread stopped with none of the user's code running. */
  report(room: FrameRoom & { mostLocals?: number }): StopReport | undefined;
  /** Runs an expression in the selected frame, and leaves `_` alone. */
  show(expression: string, width?: number): Steps<Shown>;
  /** Closes the port that Node's inspector listens on. */
  closePort(): void;
}

export function stopsOf(agent: RemoteAgent): Remote<Stops> {
  return (agent as RemoteAgent & { stops: Remote<Stops> }).stops;
}

export interface Identity {
  pid: number;
  threadId: number;
  nodeVersion: string;
  /** It is an installed program, such as a test runner, and shares the terminal. */
  isTool?: boolean;
}

/** What a thread tells without being asked. */
export type Notice =
  | ({ kind: 'hello' } & Identity)
  /** It has loaded a file that is not an installed package's. */
  | { kind: 'own-code' }
  /** `runner` has a time limit that runs on meanwhile. */
  | { kind: 'stop'; reason: StopReason; runner?: Runner }
  | { kind: 'bound'; id: number; location?: Location }
  | { kind: 'refused'; id: number; message: string }
  | { kind: 'log'; id: number; shown: Shown }
  /** Typed code threw in a callback. */
  | { kind: 'error'; error: ErrorReport };

export type FromThread = Notice | { kind: 'reply'; id: number; json: string };

export type Order = { kind: 'request'; id: number; json: string } | { kind: 'end' };

/** `interrupt` stops the request that is running. `heard` follows each notice. */
export type ToThread = Order | { kind: 'interrupt' | 'heard' };

/** Through Node's inspector, the UI also says that it is still there. */
export type Delivery = ToThread | { kind: 'ping' };

/** Through Node's inspector, a thread says this at the end of each pause, which Node holds until the UI resumes it. */
export const PAUSE_IS_OVER = 'resume';

/** A thread's end of the connection. It works with no event loop. */
export interface Link {
  /** Returns once a notice has been shown, where that can be known. */
  send(message: FromThread): void;
  /** The next order, waiting up to `ms` milliseconds for one. A lost connection gives `end`. */
  receive(ms: number): Order | undefined;
  hasOrders(): boolean;
  /** Calls back from the event loop when there may be orders. */
  onOrders(listener: () => void): void;
  /** Runs `work`, which waits for orders or follows them. Meanwhile nothing breaks in to get attention. */
  attend(work: () => void): void;
  /** Undefined when `interrupt` stopped the work. */
  runRequest<Result>(work: () => Result): { result: Result } | undefined;
  /** Called at the end of each of V8's pauses. */
  afterPause(): void;
  close(): void;
}
