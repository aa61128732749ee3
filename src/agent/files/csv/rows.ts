import Papa from 'papaparse';
import { checkHeap } from '../heap.js';
import { FileError, type Overrides } from '../job.js';
import { PIECE_BYTES } from '../text.js';
import { alignedCells, type Extent, wordsThenRest } from './aligned.js';

/** The delimiter that stands for any run of spaces and tabs. */
export const SPACES = '\\s+';

export interface Dialect {
  delimiter: string;
  /** Undefined when the user has not said. They are then taken to be doubled. */
  quotes: Overrides['quotes'];
  /** The number of columns, once that is known. */
  width?: number;
  /** With SPACES: where the columns are, if cells are told apart by their positions. */
  aligned?: Extent[] | undefined;
  /** With SPACES: whether the last column takes the rest of its line. */
  endsInText?: boolean;
}

export interface SampledRow {
  cells: string[];
  /** The line that the row starts on. */
  line: number;
}

/** Quotes that do not pair up. */
export class QuoteError extends FileError {}

/** What parsing takes of the heap for each byte, when the cells are as short as they can be. */
const HEAP_PER_BYTE = 30;
/** A quoted cell, which the end of the text may cut short. */
const QUOTED = {
  doubled: /"[^"]*(?:""[^"]*)*"?/.source,
  backslash: /"[^"\\]*(?:(?:\\.|"")[^"\\]*)*"?/.source,
  none: '(?!)',
};

function withoutBackslashes(cell: string): string {
  return cell.replace(/\\(.)/gs, (_, next: string) => (next === '"' ? '""' : next));
}

/**
 * Rewrites text as plain CSV, which is all that Papa Parse reads. Every line keeps its number.
 * `a , "b \" c"` becomes `a,"b "" c"`, and with SPACES `  1   2` becomes `1 2`.
 */
function normalize(text: string, dialect: Dialect): string {
  const quoted = `(${QUOTED[dialect.quotes ?? 'doubled']})`;
  const delimiter = dialect.delimiter.replace(/[^\w\s]/g, '\\$&');
  const space = `(?:(?!${delimiter})[^\\S\\n])`;
  const pattern =
    dialect.delimiter === SPACES
      ? `(?<![^\\n \\t])${quoted}|(?<=[^\\n \\t])([ \\t])[ \\t]*(?=[^\\n \\t])|[ \\t]+`
      : `(?<=^|\\n|${delimiter})(?:${space}*${quoted}|${space}+)|(?<!${space})${space}+(?=${delimiter}|\\n|$)`;
  return text.replace(new RegExp(pattern, 'gs'), (_, cell: string | undefined, gap: unknown) => {
    if (cell !== undefined) return dialect.quotes === 'backslash' ? withoutBackslashes(cell) : cell;
    return typeof gap === 'string' ? ' ' : '';
  });
}

function isVisibleAscii(code: number): boolean {
  return code > 0x20 && code < 0x7f;
}

function isPadded(cells: string[]): boolean {
  for (const cell of cells) {
    if (cell === '' || (isVisibleAscii(cell.charCodeAt(0)) && isVisibleAscii(cell.charCodeAt(cell.length - 1))))
      continue;
    if (cell.trim() !== cell) return true;
  }
  return false;
}

/** Most TSV has no quoting, so a quote that starts a cell and an inch mark some rows down only seem to be a pair. */
function joinsRows(cells: string[], source: string, { delimiter, quotes, width = cells.length }: Dialect): boolean {
  if (delimiter !== '\t' || quotes || width === 1) return false;
  return cells.some((cell) => cell.includes('\n') && cell.includes('\t')) && source.split('"', 4).length === 3;
}

/** Splits text into rows as it is fed. An empty line is a row with no cells. */
export class RowSplitter {
  readonly #dialect: Dialect;
  readonly #onRow: (cells: string[], line: number) => void;
  #line: number;
  /** The start of a row whose quote is still open, and the pieces that have come since. */
  #pending = '';
  #triedLength = 0;
  #mayClose = false;
  #parser: Papa.Parser | undefined;
  /** What the parser is reading. */
  #text = '';
  #isNormal = false;
  #rowStart = 0;

  constructor(dialect: Dialect, firstLine: number, onRow: (cells: string[], line: number) => void) {
    this.#dialect = dialect;
    this.#line = firstLine;
    this.#onRow = onRow;
  }

  /** Takes whole lines that end in LF. */
  feed(piece: Buffer): void {
    if (piece.length > 2 * PIECE_BYTES) checkHeap(piece.length * HEAP_PER_BYTE);
    const text = piece.toString();
    const { aligned, endsInText, width = 1 } = this.#dialect;
    if (aligned || endsInText) {
      for (const line of text.replace(/\n$/, '').split('\n')) {
        // A line that does not line up is handed over as one cell.
        const cells = aligned ? (alignedCells(line, aligned) ?? [line.trim()]) : wordsThenRest(line, width);
        this.#onRow(cells, this.#line++);
      }
      return;
    }
    this.#pending += text.endsWith('\n') ? text : `${text}\n`;
    this.#mayClose ||= this.#triedLength === 0 || text.includes('"');
    // Trying a long cell again after every piece would take quadratic time.
    if (this.#mayClose && this.#pending.length >= 2 * this.#triedLength) this.#split();
  }

  end(): void {
    if (this.#mayClose) this.#split();
    if (this.#pending) throw new QuoteError('a quote opens in this row and is never closed', this.#line);
  }

  #split(): void {
    if (this.#triedLength > 0) checkHeap(this.#pending.length * HEAP_PER_BYTE);
    const { delimiter, quotes } = this.#dialect;
    const mayBePlain = delimiter !== SPACES && quotes !== 'backslash';
    const rest = mayBePlain ? this.#pending.slice(this.#parse(this.#pending, false)) : this.#pending;
    const firstLine = this.#line;
    const normal = rest && normalize(rest, this.#dialect);
    const isOpen = this.#parse(normal, true) < normal.length;
    const linesTaken = this.#line - firstLine;
    this.#pending = isOpen ? rest.split('\n').slice(linesTaken).join('\n') : '';
    this.#triedLength = this.#pending.length;
    this.#mayClose = false;
  }

  /** Hands over rows up to the first whose quote stays open or that needs normalizing, and says where that starts. */
  #parse(text: string, isNormal: boolean): number {
    this.#text = text;
    this.#isNormal = isNormal;
    this.#rowStart = 0;
    // One parser serves for all pieces, since V8 optimizes it only once. One that has been stopped stays so.
    this.#parser ??= this.#newParser();
    this.#parser.parse(text, 0, false);
    return this.#rowStart;
  }

  #newParser(): Papa.Parser {
    const { delimiter, quotes } = this.#dialect;
    return new Papa.Parser({
      delimiter: delimiter === SPACES ? ' ' : delimiter,
      newline: '\n',
      // Its fast mode is the one that knows no quotes.
      fastMode: quotes === 'none',
      step: ({ data, errors, meta }) => this.#take(data[0], errors[0]?.code, meta.cursor),
    });
  }

  #take(cells: string[], fault: string | undefined, end: number): void {
    const text = this.#text;
    const start = this.#rowStart;
    if (fault === 'InvalidQuotes' && this.#isNormal) {
      throw new QuoteError(
        'a quote in this row is not closed, or has text after it. Mend it, or give --quotes',
        this.#line,
      );
    }
    if (start === text.length) return;
    if (fault || (!this.#isNormal && isPadded(cells))) {
      this.#parser?.abort();
      this.#parser = undefined;
      return;
    }
    let lines = 1;
    for (let at = text.indexOf('\n', start); at < end - 1; at = text.indexOf('\n', at + 1)) lines++;
    if (lines > 1 && joinsRows(cells, text.slice(start, end), this.#dialect)) {
      throw new QuoteError('quotes join this row to the next', this.#line);
    }
    this.#onRow(end === start + 1 ? [] : cells, this.#line);
    this.#line += lines;
    this.#rowStart = end;
  }
}

export function isBlank(cells: string[]): boolean {
  for (const cell of cells) if (cell !== '') return false;
  return true;
}

/** The rows at the start of a file that hold anything, as far as they can be read. */
export function sampleRows(sample: Buffer, dialect: Dialect, firstLine: number): SampledRow[] {
  const rows: SampledRow[] = [];
  const splitter = new RowSplitter(dialect, firstLine, (cells, line) => isBlank(cells) || rows.push({ cells, line }));
  try {
    splitter.feed(sample);
    splitter.end();
  } catch (error) {
    // A sample may end inside a quoted cell. With a fault near the top, the rough shape is still worth having.
    if (!(error instanceof QuoteError)) throw error;
    if (rows.length < 2) return sampleRows(sample, { ...dialect, quotes: 'none' }, firstLine);
  }
  return rows;
}
