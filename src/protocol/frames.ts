import type { Location } from './report.js';
import type { Steps } from './steps.js';
import type { Below, Evaluated, Subject } from './values.js';

/** The lines around a place, without their common indent. Empty when the source cannot be had. */
export interface SourceLines {
  firstLine: number;
  lines: string[];
}

export interface TracedCall {
  name: string;
  /** Undefined for a built-in function. */
  location?: Location;
  /** Such as ` × 9`, for recursion. */
  repeats: string;
  source?: SourceLines;
}

export interface ThrownValue {
  /** How it belongs to the error before it. Empty for the first. */
  label: string;
  /** An error's name and code. Absent for a value that is no error. */
  name?: string;
  /** An error's message, or a preview of anything else. */
  text: string;
  /** An error's own fields. */
  fields?: Below[];
  /** The typed line that a syntax error is in. The column counts from 0. */
  excerpt?: { text: string; column: number };
  /** The `at …` lines, or one that says why they were not read. */
  stack: string[];
  /** In a trace, in place of `stack`. */
  calls?: TracedCall[];
}

export interface ErrorReport {
  /** What was thrown, and then its aggregated errors and causes. */
  thrown: ThrownValue[];
  hasMoreCauses: boolean;
  advice?: string;
}

export interface FrameSummary {
  name: string;
  location: Location;
  source: SourceLines;
  /** The first few. One that has no value yet has no preview. */
  locals: { name: string; preview?: string; isChanged?: boolean }[];
  totalLocals: number;
  /** Why there are no variables. */
  note?: string;
}

export interface FrameReport extends FrameSummary {
  index: number;
}

export interface FrameRoom {
  /** The number of source lines on either side of `line`. */
  margin: number;
  /** By default, the frame's. */
  line?: number;
  width?: number;
}

/** The frames that the prompt can move in, innermost first. */
export interface Stack {
  current: number;
  frames: { name: string; location: Location; line: string }[];
}

/** All but `trace` and `debug` refuse where there are no frames. */
export interface Frames {
  /** By default, of the last error. */
  trace(error?: Subject): ErrorReport;
  /** Runs code. If it throws, typed code then runs in the frames of the throw, and the report has no stack. */
  debug(code: string): Steps<Evaluated | { error: ErrorReport }>;
  stack(): Stack;
  frame(index: number, room: FrameRoom): FrameReport;
  /** Makes typed code run in a frame. */
  enter(index: number): void;
  /** Leaves the frames. True when there is no prompt to go back to, as at a breakpoint. */
  leave(skipsBreakpoints: boolean): boolean;
}
