import { glyphs, type Row, type Span, span } from '../../text/row.js';
import { truncate } from '../../text/width.js';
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

export interface Size {
  columns: number;
  rows: number;
}

export function isDumbTerminal(): boolean {
  return process.env.TERM === 'dumb';
}

/** FORCE_COLOR wins over NO_COLOR, and any value but these means off, as in Node. */
function wantsColor(isTerminal: boolean): boolean {
  const { FORCE_COLOR, NO_COLOR, NODE_DISABLE_COLORS } = process.env;
  if (FORCE_COLOR !== undefined) return /^([123]|true|)$/.test(FORCE_COLOR);
  return isTerminal && !NO_COLOR && !NODE_DISABLE_COLORS && !isDumbTerminal();
}

/** For `--no-color`. `console.log` and `util.styleText` ask the stream, unless FORCE_COLOR is set. */
export function switchColorOff(): void {
  if (process.env.FORCE_COLOR !== undefined) process.env.FORCE_COLOR = '0';
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.isTTY) Object.assign(stream, { getColorDepth: () => 1, hasColors: () => false });
  }
}

/** With no locale at all, as in most containers, the terminal very likely speaks UTF-8. */
function localeIsUnicode(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const locale = LC_ALL || LC_CTYPE || LANG;
  return !locale || /utf-?8/i.test(locale);
}

const GLYPHS = '─│╭╮╰╯┌┐└┘├┤┬┴┼…›▸·×←↑→↓';
const STAND_INS = '-|+++++++++++++~>>-x<^>v';

/** One ASCII character for each glyph, so that a layout keeps its columns. */
function toAscii(piece: Span): Span {
  if (!piece.isOurs) return piece;
  return { ...piece, text: piece.text.replace(/[^ -~]/g, (glyph) => STAND_INS[GLYPHS.indexOf(glyph)] ?? '*') };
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

  get size(): Size {
    return { columns: this.columns, rows: this.rows };
  }

  /** A row as the characters and colour codes that this terminal can show. */
  paint(row: Row): string {
    return paint(this.hasUnicode ? row : row.map(toAscii), this.hasColor);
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

export function warnOn(terminal: Terminal): (message: string) => void {
  return (message) => terminal.writeError([[span(`Warning: ${message}.`, 'warning')]]);
}

const MS_BEFORE_PROGRESS = 250;
const CLEAR_LINE = '\r\x1b[K';

/** A status line for long work, which shows only once the work has taken a while. Undefined ends it. */
export function progressLine(terminal: Terminal): (progress: string | undefined) => void {
  let started: number | undefined;
  let shown = '';
  return (progress) => {
    if (progress === undefined) {
      if (shown) terminal.output.write(CLEAR_LINE);
      [started, shown] = [undefined, ''];
      return;
    }
    started ??= Date.now();
    if (!terminal.isInteractive || Date.now() - started < MS_BEFORE_PROGRESS || progress === shown) return;
    const row = truncate([span(progress, 'dim'), glyphs(' · Ctrl-C stops')], terminal.columns - 1);
    terminal.output.write(CLEAR_LINE + terminal.paint(row));
    shown = progress;
  };
}
