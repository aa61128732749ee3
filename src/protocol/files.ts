import type { Steps } from './steps.js';
import type { Subject } from './values.js';

export interface LoadRequest {
  /** What follows `:load`, less its options. */
  text: string;
  options: Record<string, string | boolean | undefined>;
  /** True for a path from the command line, which is taken as it is. There `-` is standard input. */
  isArgument?: boolean;
}

export interface Loaded {
  /** The file's name, without its folder. */
  file: string;
  /** One value, the variables that `:save` wrote, or the inputs that `.save` wrote. */
  kind: 'value' | 'variables' | 'session';
  variables: string[];
  /** What had to be guessed. */
  notes: string[];
}

/** A file that `.save` wrote. It may hold commands, so the UI runs it. */
export interface SavedSession {
  file: string;
  path: string;
  inputs: string;
}

export interface SaveTarget {
  /** As it was typed. */
  path: string;
  mayReplace: boolean;
}

export interface SaveRequest extends SaveTarget {
  /** The value to write, unless the format is `objscope`. */
  subject?: Subject;
  /** Otherwise, what picks the variables. */
  patterns: string;
  /** Leaves as it is any text that a spreadsheet would take for a formula. */
  isRaw: boolean;
}

export interface Saved {
  file: string;
  /** Such as "4 rows of 3 columns". */
  summary: string;
  bytes: number;
  /** What the file could not keep as it was. */
  notes: string[];
}

export interface Cleared {
  removed: string[];
  /** Those that are not the prompt's to remove. */
  kept: string[];
  /** How much less memory is in use. */
  bytes: number;
}

export interface Files {
  /** Undefined for data, whose loading runs no code. */
  codeIn(request: LoadRequest): 'module' | SavedSession | undefined;
  /** Makes a variable of a file's data or a module's exports, which is then the last value, or restores variables. */
  load(request: LoadRequest): Steps<Loaded>;
  /** Such as `csv`. Refuses a file that cannot be written, before an expression is run for it. */
  formatToSave(target: SaveTarget): string;
  save(request: SaveRequest): Steps<Saved>;
  /** Removes the variables that the patterns pick, or all of them. */
  clear(patterns: string): Cleared;
}
