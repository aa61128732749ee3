import type { Row } from '../text/row.js';
import { isDumbTerminal, localeIsUnicode, toAscii, wantsColor } from './abilities.js';
import { paint } from './palette.js';

export type Input = NodeJS.ReadableStream & Partial<Pick<NodeJS.ReadStream, 'isTTY' | 'isRaw' | 'setRawMode'>>;
export type Output = NodeJS.WritableStream &
  Partial<Pick<NodeJS.WriteStream, 'isTTY' | 'columns' | 'rows' | 'writableLength'>>;

export interface TerminalOptions {
  /** Left out when nobody is there to press keys, as with `-e`. */
  input?: Input;
  output: Output;
  /** Where errors go. By default, the output. */
  errors?: Output;
  /** Overrides the environment. */
  color?: boolean;
  /** Overrides `output.isTTY`, for a socket with a terminal at its far end. */
  isTerminal?: boolean;
}

/** One pair of streams, and what can be drawn on it. The streams may also be pipes or files. */
export class Terminal {
  readonly input: Input | undefined;
  readonly output: Output;
  readonly errors: Output;
  /** Output gets a frame and is cut to the window. */
  readonly isTerminal: boolean;
  /** The cursor can be moved and single keys read, as the explorer, the pager and progress lines need. */
  readonly isInteractive: boolean;
  readonly hasColor: boolean;
  readonly hasUnicode: boolean;

  constructor({ input, output, errors = output, color, isTerminal }: TerminalOptions) {
    this.input = input;
    this.output = output;
    this.errors = errors;
    this.isTerminal = isTerminal ?? output.isTTY === true;
    this.isInteractive = input !== undefined && (isTerminal ?? (this.isTerminal && !!input.isTTY)) && !isDumbTerminal();
    this.hasColor = color ?? wantsColor(this.isTerminal);
    this.hasUnicode = !this.isTerminal || localeIsUnicode();
  }

  /** Infinity off a terminal. */
  get columns(): number {
    return this.isTerminal ? this.output.columns || 80 : Infinity;
  }

  /** Infinity off a terminal. */
  get rows(): number {
    return this.isTerminal ? this.output.rows || 24 : Infinity;
  }

  /** A row as the characters and colour codes that this terminal can show. */
  paint(row: Row): string {
    const text = paint(row, this.hasColor);
    return this.hasUnicode ? text : toAscii(text);
  }

  write(rows: Row[]): void {
    this.output.write(this.#lines(rows));
  }

  writeError(rows: Row[]): void {
    this.errors.write(this.#lines(rows));
  }

  #lines(rows: Row[]): string {
    return rows.map((row) => `${this.paint(row).trimEnd()}\n`).join('');
  }
}
