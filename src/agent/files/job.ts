import { types } from 'node:util';
import { Refusal } from '../../protocol/steps.js';
import type { UserRealm } from './user-realm.js';

/** What the user may say about a file, in place of a guess. */
export interface Overrides {
  format?: string;
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  quotes?: 'doubled' | 'backslash' | 'none';
  /** The header's line, or 0 for a table with none. */
  header?: number;
  /** Whether to leave out the row that starts on this line. */
  skips?(line: number): boolean;
  /** Cells that stand for a missing value, besides the empty one. */
  missing?: string[];
  /** Keeps every cell as text. */
  text?: boolean;
}

/** What a reader is given besides the file's bytes. */
export interface Job {
  readonly overrides: Overrides;
  readonly realm: UserRealm;
  /** Tells the user of something that was guessed. */
  note(guess: string): void;
}

/** Work that pauses between pieces, and yields the share of it that is done. */
export type Work<Result> = Generator<number, Result, void>;

/** Why a file cannot be loaded or saved. The caller adds the file's name. */
export class FileError extends Error {
  readonly line: number | undefined;

  constructor(cause: string, line?: number) {
    super(cause);
    this.line = line;
  }
}

/** A FileError as the user is told it. Any other error stays as it is. */
export function refusalFor(path: string, error: unknown): unknown {
  if (types.isProxy(error) || !(error instanceof FileError)) return error;
  return new Refusal(`${path}${error.line ? `:${error.line}` : ''}: ${error.message}`);
}

/** V8 throws these at a string, a Map or a stack that would be too large. */
export function explainLimit(error: unknown): unknown {
  const { name, code } = error as NodeJS.ErrnoException;
  if (name !== 'RangeError' && code !== 'ERR_STRING_TOO_LONG') return error;
  return new FileError('something in it is too large or too deeply nested for JavaScript');
}
