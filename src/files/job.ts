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
  /** Called between pieces of work with the share that is done. Rejects to stop the load. */
  advance(share: number): Promise<void>;
}

/** Why a file cannot be loaded. The caller adds the file's name. */
export class FileError extends Error {
  readonly line: number | undefined;

  constructor(cause: string, line?: number) {
    super(cause);
    this.line = line;
  }
}
