import type { Steps } from './steps.js';
import type { Subject } from './values.js';

// :find and :diff remember each object that they enter, so these bound their memory and their time.
export const MOST_OBJECTS = 3_000_000;
export const MOST_MEMBERS = 30_000_000;

/** Why a walk ended before the graph did: it had enough results, or met one of the limits above or a slow pattern. */
export type Limit = 'results' | 'objects' | 'members' | 'time';

export interface Walked<Result> {
  results: Result[];
  objects: number;
  /** How many members could not be read without harm. */
  unread: number;
  limit: Limit | undefined;
}

/** A value, or the part of a long text that matters, in about the room that it was asked for. */
export interface Snippet {
  kind: 'code' | 'string' | 'type' | 'unread';
  text: string;
  /** True when the text does not start at its beginning. */
  isPart?: boolean;
}

/** A result of `:find` or `:diff`, by a path that evaluates to it. */
export interface Finding {
  path: string;
  /** Only of a difference. */
  change?: 'changed' | 'added' | 'removed' | 'unknown';
  /** Two for a change, and otherwise one. */
  values: Snippet[];
  /** The cells for each value. */
  room: number;
  /** True when the path leaves too little room beside it. */
  isBelow: boolean;
  isInProxy: boolean;
}

export interface Findings extends Walked<Finding> {
  /** The width that lines up most of the paths. */
  pathWidth: number;
}

export interface WalkRequest {
  mostResults: number;
  width?: number;
}

export interface Bytes {
  count: number;
  /** `at-least`: the estimate ran out of steps before it had reached the bottom of the value. */
  accuracy: 'exact' | 'estimate' | 'at-least';
}

export interface VariableFacts {
  name: string;
  /** In a frame: the variable is not the frame's but the prompt's. */
  isOuter: boolean;
  /** Absent for one that cannot be read. */
  value?: { shape: number[]; bytes: Bytes; type: string };
}

export interface Instances {
  instances: Subject;
  count: number;
  type: string;
  largest: { bytes: Bytes; preview: string }[];
  /** Those that there was no time to measure come last. */
  measured: number;
}

export interface Analysis {
  /** By name, the frame's first. `pattern` is text, a wildcard or a `/regex/`. */
  variables(pattern: string): VariableFacts[];
  previewVariables(names: string[], width: number): string[];
  /** Searches the value of `code`, or all variables when it is blank. Quoted text is never a `/regex/`. */
  find(pattern: { text: string; isQuoted: boolean }, code: string, request: WalkRequest): Steps<Findings>;
  /** `code` is two expressions with a comma between them. */
  diff(code: string, request: WalkRequest): Steps<Findings>;
  /** Makes the live instances of a class the last value, largest first. A name is looked for on the heap. */
  instances(type: Subject | string, room: { most: number; width: number }): Steps<Instances>;
}
