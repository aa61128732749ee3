import { FileError, type Job } from '../job.js';
import { excerpt, piecesOf } from '../text.js';
import { alignedColumns } from './aligned.js';
import { isNumeral, LOOKS_MISSING, numberIn } from './numbers.js';
import { type Dialect, type SampledRow, SPACES, sampleRows } from './rows.js';

// Guesses, from a table's first lines, how it is written and where it starts.

export interface Layout {
  dialect: Dialect;
  /** A name, or the empty string, for each column. */
  header: string[];
  /** For each column, whether it has no name and starts with nothing in it, as after a delimiter that ends every row. */
  isUnused: boolean[];
  hasHeader: boolean;
  /** Whether every row has a cell too many, which may be its name or the end of a number with a decimal comma. */
  mayHaveRowNames: boolean;
  firstDataLine: number;
  /** Whether an empty line is an empty cell. */
  keepsGaps: boolean;
}

type RowTest = (row: SampledRow) => boolean;

const SAMPLE_LINES = 200;
const SAMPLE_BYTES = 1 << 18;
const MOST_ROWS_ABOVE = 40;
const ROWS_COMPARED = 20;
const WIDEST_ALIGNED = 2000;
/** In a tie the earlier wins: commas in a file split by semicolons are common, and the reverse is rare. */
const DELIMITERS = ['\t', ';', ',', '|'];
const DELIMITER_NAMES: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
  [SPACES]: 'spaces between columns',
};

function filled({ cells }: SampledRow): string[] {
  return cells.filter((cell) => cell !== '');
}

function isYear(cell: string): boolean {
  return /^(1[89]|2[01])\d\d$/.test(cell);
}

function isLabels(row: SampledRow): boolean {
  return filled(row).every((cell) => isYear(cell) || !isNumeral(cell));
}

function isTitle(row: SampledRow): boolean {
  const [first = '', second = ''] = row.cells;
  const isDetail = first.endsWith(':') && !second.endsWith(':');
  return (filled(row).length === 1 && first !== '') || first.startsWith('# ') || isDetail;
}

function holdsNumbers(rows: SampledRow[], column: number): boolean {
  const cells = rows.map((row) => row.cells[column]).filter((cell) => !!cell) as string[];
  return cells.filter(isNumeral).length * 2 > cells.length;
}

function commonestWidth(rows: SampledRow[]): { width: number; count: number } {
  const counts = new Map<number, number>();
  for (const { cells } of rows) if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const [width = 0, count = 0] = [...counts].sort((one, other) => other[1] - one[1] || other[0] - one[0])[0] ?? [];
  return { width, count };
}

/** How many rows agree on a number of cells, less the later rows that the delimiter does not split at all. */
function agreement(rows: SampledRow[]): number {
  const first = rows.findIndex(({ cells }) => cells.length > 1);
  const agreeing = commonestWidth(rows).count;
  if (first < 0 || (first > 0 && agreeing < 2)) return 0;
  const later = rows.slice(first);
  const split = later.filter(({ cells }) => cells.length > 1).length;
  return (agreeing + split) / 2 - (later.length - split);
}

/** One name over numbers such as 1,5 is one column, not a title over two. */
function isOneColumnOfDecimals([header, ...rows]: SampledRow[]): boolean {
  return header?.cells.length === 1 && rows.every(({ cells }) => numberIn(cells.join(','), ',') !== undefined);
}

function isComment({ cells }: Pick<SampledRow, 'cells'>): boolean {
  return /^[#%]/.test(cells[0] ?? '');
}

/** A comment below the top of a table with spaces between its columns. A row such as `#ff0000 12` is data. */
export function isRemark(cells: string[], { delimiter, width }: Pick<Dialect, 'delimiter' | 'width'>): boolean {
  return delimiter === SPACES && isComment({ cells }) && (cells.length !== width || /^[#%]+( |$)/.test(cells[0] ?? ''));
}

/** What a database client writes below a table: a last `+----+`, and `(2 rows)` or `2 rows in set`. */
export function isFooter(cells: string[], { delimiter, width }: Pick<Dialect, 'delimiter' | 'width'>): boolean {
  if (delimiter !== '|' || cells.length > 1 || width === 1) return false;
  return /^(\+-[-+]*|\(\d+ rows?\)|\d+ rows? in set.*)$/.test(cells[0] ?? '');
}

/** NumPy and gnuplot put the header in a comment: `# x y`. */
function uncommented(row: SampledRow): SampledRow {
  if (!isComment(row)) return row;
  const [first = '', ...rest] = row.cells;
  return { ...row, cells: [first.replace(/^[#%]+/, '') || [], rest].flat() };
}

/** The first lines of a file, split in whichever way is being tried. */
class Sample {
  readonly #bytes: Buffer;
  readonly #lines: string[];
  readonly #firstLine: number;
  readonly #overrides: Job['overrides'];

  constructor(bytes: Buffer, firstLine: number, overrides: Job['overrides']) {
    const [first, second] = piecesOf(bytes, firstLine, SAMPLE_BYTES);
    const head = Buffer.concat([first, second].flatMap((piece) => (piece ? [piece[0]] : [])));
    let end = 0;
    for (let line = 0; line < SAMPLE_LINES && end < head.length; line++) end = head.indexOf('\n', end) + 1 || Infinity;
    this.#bytes = head.subarray(0, end);
    this.#lines = this.#bytes.toString('utf8', 0, 2 * SAMPLE_BYTES).split('\n');
    this.#firstLine = firstLine;
    this.#overrides = overrides;
  }

  rows(delimiter: string, spacing?: Partial<Dialect>): SampledRow[] {
    const { quotes, skips } = this.#overrides;
    const rows = sampleRows(this.#bytes, { delimiter, quotes, ...spacing }, this.#firstLine);
    return rows.filter(({ line }) => !skips?.(line) && !this.isRule(line, delimiter));
  }

  /** Markdown and database clients draw a line such as `---+---` under the header. Between commas, dashes are cells. */
  isRule(line: number, delimiter: string): boolean {
    const text = this.#lines[line - this.#firstLine] ?? '';
    return (delimiter === '|' || delimiter === SPACES) && text.includes('--') && /^[-+|:\s]+$/.test(text);
  }

  get isToldOfPoints(): boolean {
    return this.#overrides.decimal === '.';
  }

  get startsAtHeader(): boolean {
    return !!this.#overrides.header;
  }

  get outsideQuotes(): string {
    const text = this.#lines.join('\n');
    return this.#overrides.quotes === 'none' ? text : text.replace(/(?<![^\s,;|])"[^"]*(?:""[^"]*)*"(?![^\s,;|])/g, '');
  }

  textOf({ line }: SampledRow): string {
    return this.#lines[line - this.#firstLine] ?? '';
  }
}

/** Whether the first row lacks a cell above the names of the rows, as R writes a table. */
function lacksCorner(
  [header, ...rows]: SampledRow[],
  delimiter: string,
  sample: Sample,
  hasPoints = sample.isToldOfPoints,
): boolean {
  if (!header || rows.length === 0 || rows.some(({ cells }) => cells.length !== header.cells.length + 1)) return false;
  const names = rows.map(({ cells }) => cells[0]);
  if (new Set(names).size < names.length || !names.every(Boolean) || !rows.some(({ cells }) => cells.at(-1)))
    return false;
  // Without R's quotes or its indent, a title or a decimal comma explains the extra cell as well.
  const isMarked = /^["\s]/.test(sample.textOf(header));
  if (header.cells.length === 1) return isMarked && names[0] === '1';
  if (isMarked || rows.length === 1 || !isLabels(header)) return isMarked;
  const lines = [header, ...rows].map((row) => sample.textOf(row)).join('\n');
  const areNames = !isLabels(rows[0] as SampledRow) && (names[0] === '1' || !holdsNumbers(rows, 0));
  if (delimiter === SPACES) return areNames && !lines.includes('  ');
  return delimiter !== ',' || ((hasPoints || /\d\.\d/.test(lines)) && !lines.includes(', '));
}

/** The index of the first row of a table with spaces between its columns, where a title splits like any row. */
function spacedTableStart(rows: SampledRow[], sample: Sample): number {
  const { width } = commonestWidth(rows.filter((row) => !isComment(row)));
  const isHeader = (row: SampledRow | undefined, below: SampledRow[]): boolean =>
    row?.cells.length === width && isLabels(row) && row.cells.some((_, column) => holdsNumbers(below, column));
  const start = rows.findIndex((row, index) => {
    const [next, ...below] = rows.slice(index + 1, index + ROWS_COMPARED);
    const isNumbers = row.cells.every(isNumeral);
    if (next && (isComment(next) ? !isNumbers : isHeader(next, below) && !next.cells.some(isYear))) return false;
    if (isComment(row)) return uncommented(row).cells.length === width;
    return row.cells.length === width || isNumbers || lacksCorner(rows.slice(index), SPACES, sample);
  });
  return Math.max(0, start);
}

/** How to split a table that does not split evenly at its spaces, and the line that it starts on. */
interface SpacedTable {
  spacing: Pick<Dialect, 'aligned' | 'endsInText' | 'width'>;
  line: number;
}

function alignedTable(sample: Sample): SpacedTable | undefined {
  // A stray quote would end the sample.
  const all = sample.rows(SPACES, { quotes: 'none' }).filter((row) => !isComment(row));
  const texts = all.map((row) => sample.textOf(row).trimEnd());
  const isPadded = (text: string, index: number): boolean =>
    /\S {2,}\S/.test(text) || (text.startsWith(' ') && text.length === texts[index + 1]?.length);
  if (texts.filter(isPadded).length * 2 <= texts.length) return undefined;
  const start = sample.startsAtHeader ? 0 : texts.findIndex(isPadded);
  const top = all[start];
  if (!top) return undefined;
  const widths = sample.rows(SPACES).flatMap((row) => (row.line < top.line || isComment(row) ? [] : row.cells.length));
  if (new Set(widths).size <= 1) return undefined;
  const lines = texts.slice(start);
  if (lines.some((line) => line.length > WIDEST_ALIGNED || line.includes('\t'))) return undefined;
  const aligned = alignedColumns(lines, sample.startsAtHeader || isLabels(top));
  return aligned && { spacing: { aligned }, line: top.line };
}

/**
 * A table whose rows have a word under each name and then more, as `ps aux` has a command with its arguments. A column
 * with a number in every row shows that the extra words come after it.
 */
function tableEndingInText(sample: Sample): SpacedTable | undefined {
  const rows = sample.rows(SPACES, { quotes: 'none' });
  const isHeader = (row: SampledRow, index: number): boolean =>
    rows[index - 1]?.line !== row.line - 1 && isLabels(row) && !isComment(row) && /\S {2,}\S/.test(sample.textOf(row));
  const top = rows.find(isHeader);
  if (!top) return undefined;
  const body = rows.filter(({ line }) => line > top.line);
  const width = top.cells.length;
  const holdsOnlyNumbers = (_: string, column: number): boolean =>
    body.every(({ cells }) => isNumeral(cells[column] as string));
  const fits =
    body.every(({ cells }) => cells.length >= width && !isNumeral(cells[width - 1] as string)) &&
    body.some(({ cells }) => cells.length > width) &&
    top.cells.some(holdsOnlyNumbers);
  return fits ? { spacing: { endsInText: true, width }, line: top.line } : undefined;
}

function unevenTable(sample: Sample): SpacedTable | undefined {
  return alignedTable(sample) ?? tableEndingInText(sample);
}

/**
 * What speaks for spaces between the columns, if the rows agree on how many there are. One column of names splits
 * evenly too, so it takes numbers, quotes or padding.
 */
function evidenceOfSpaces(sample: Sample, mayHaveTitle: boolean): 'all numbers' | 'some' | undefined {
  const all = sample.rows(SPACES);
  const start = spacedTableStart(all, sample);
  const rows = all.slice(start);
  const body = rows.length > 1 ? rows.slice(1).filter((row) => !isComment(row)) : rows;
  const { width, count } = commonestWidth(body);
  if (count === 0 || count < body.length * 0.75) return undefined;
  const isPadded = body.some((row) => /\S(\s\s+\S|\s+")|"\s+\S/.test(sample.textOf(row)));
  if (!mayHaveTitle && !isPadded && !all.slice(0, start).every(isComment)) return undefined;
  if (body.every(({ cells }) => cells.every(isNumeral))) return 'all numbers';
  if (all.slice(0, start).filter((row) => !isComment(row)).length > rows.length) return undefined;
  const columns = Array.from({ length: width }, (_, column) => column);
  return isPadded || (rows.length > 1 && columns.some((column) => holdsNumbers(body, column))) ? 'some' : undefined;
}

/** The delimiter that splits the sample most evenly, or the usual one for a single column. */
function guessDelimiter(sample: Sample, usual: string | undefined): string {
  let best = { delimiter: usual ?? ',', score: 0, isDecimals: false };
  const { outsideQuotes } = sample;
  for (const delimiter of DELIMITERS.filter((candidate) => outsideQuotes.includes(candidate))) {
    const rows = sample.rows(delimiter);
    const score = agreement(rows);
    if (score > best.score) best = { delimiter, score, isDecimals: delimiter === ',' && isOneColumnOfDecimals(rows) };
  }
  if (best.isDecimals) return ';';
  if (best.score > 0 && best.delimiter !== ',') return best.delimiter;
  // The commas in `1,5  2,5` split it evenly too.
  const evidence = evidenceOfSpaces(sample, usual === undefined) ?? (unevenTable(sample) && 'some');
  return evidence === 'all numbers' || (evidence && best.score === 0) ? SPACES : best.delimiter;
}

/**
 * Whether the table starts at `rows[index]`, and the rows above it are a title, details of the export or groups.
 * `isProse` is true for a row that was split only at the commas of a sentence.
 */
function startsTable(rows: SampledRow[], index: number, isProse: RowTest): boolean {
  const [above, row, below] = [
    rows.slice(0, index),
    rows[index] as SampledRow,
    rows.slice(index + 1, index + ROWS_COMPARED),
  ];
  const width = filled(row).length;
  if (width < 2 || (below[0] && below[0].cells.length < width)) return false;
  const followsGap = row.line > (above.at(-1) as SampledRow).line + 1;
  if (below.length === 0 && !followsGap) return false;
  if (above.every(({ cells }) => cells.length === 1)) return true;
  if (!isLabels(row)) return false;
  if (above.every(isTitle)) return !isTitle(row);
  const isOverNumbers = row.cells.some((cell, column) => cell !== '' && !isYear(cell) && holdsNumbers(below, column));
  const isUnderProse = !isProse(row) && above.every((other) => isTitle(other) || isProse(other));
  if (isUnderProse && (isOverNumbers || followsGap)) return true;
  const isWidest = above.every((other) => filled(other).length < width);
  if (followsGap && below[0]?.line === row.line + 1 && isWidest) return true;
  // A full row with a number in a column of numbers is data, so the header is above it.
  const isData = ({ cells }: SampledRow): boolean =>
    cells.length >= row.cells.length && cells.some((cell, column) => isNumeral(cell) && holdsNumbers(below, column));
  return isWidest && isOverNumbers && !above.some(isData);
}

function tableStart(rows: SampledRow[], delimiter: string, sample: Sample): number {
  if (delimiter === SPACES) return spacedTableStart(rows, sample);
  if (rows[0]?.cells.length === 1 && lacksCorner(rows, delimiter, sample)) return 0;
  const isProse = (row: SampledRow): boolean =>
    delimiter === ',' && /^[^,"]+(, [^ ,"][^,"]*)+,*$/.test(sample.textOf(row));
  const isStart = (_: unknown, index: number): boolean => index > 0 && startsTable(rows, index, isProse);
  return Math.max(0, rows.slice(0, MOST_ROWS_ABOVE).findLastIndex(isStart));
}

/** Whether the first row holds names, and not the same sort of cells as the rows below. */
function startsWithHeader([first, ...rest]: SampledRow[]): boolean {
  if (!first || isLabels(first)) return true;
  if (first.cells.every((cell) => isNumeral(cell) || LOOKS_MISSING.test(cell))) return false;
  const below = rest.slice(0, ROWS_COMPARED);
  const numbers = first.cells.filter(isNumeral).map(Number);
  const countsUp = numbers.length > 1 && numbers.every((number, index) => number === (numbers[0] as number) + index);
  const differs = (cell: string, column: number): boolean => isNumeral(cell) !== holdsNumbers(below, column);
  return countsUp || first.cells[0] === '' || first.cells.some((cell, column) => cell !== '' && differs(cell, column));
}

function lineAfter({ cells, line }: SampledRow): number {
  return line + cells.join('').split('\n').length;
}

/** `usual` is the delimiter that the file's extension implies, if any. */
export function layoutOf(
  bytes: Buffer,
  { overrides, note }: Pick<Job, 'overrides' | 'note'>,
  usual: string | undefined,
): Layout {
  const declared = /^"?sep=([^\r\n])"?[,;\t]*[\r\n]/i.exec(bytes.toString('utf8', 0, 256))?.[1];
  const sample = new Sample(bytes, overrides.header || (declared ? 2 : 1), overrides);
  const given = overrides.delimiter ?? declared;
  const delimiter = given ?? guessDelimiter(sample, usual);
  const uneven = delimiter === SPACES && !given ? unevenTable(sample) : undefined;
  const all = sample.rows(delimiter, uneven?.spacing);
  const isGuessed = overrides.header === undefined;
  let start = 0;
  if (isGuessed)
    start = uneven ? all.findIndex(({ line }) => line === uneven.line) : tableStart(all, delimiter, sample);
  const [top, ...below] = all.slice(start);
  if (!top) throw new FileError(overrides.header ? `there is no line ${overrides.header}` : 'the file is empty');
  const first = delimiter === SPACES ? uncommented(top) : top;
  const shape = { delimiter, width: first.cells.length };
  const rows = [first, ...below.filter(({ cells }) => !isRemark(cells, shape) && !isFooter(cells, shape))];
  const hasRowNames = overrides.header !== 0 && lacksCorner(rows, delimiter, sample);
  if (!given && delimiter !== (usual ?? ',') && (first.cells.length > 1 || hasRowNames)) {
    note(DELIMITER_NAMES[delimiter] ?? excerpt(delimiter));
  }

  const hasHeader = isGuessed ? hasRowNames || first !== top || startsWithHeader(rows) : overrides.header !== 0;
  if (start > 0) note(`${hasHeader ? 'header on' : 'table from'} line ${first.line}`);
  if (!hasHeader && isGuessed) note(`no header (--header ${first.line} if there is one)`);
  if (hasRowNames) note('the header has no cell for the first column');
  if (uneven?.spacing.endsInText) note('the last column takes the rest of each line');
  const names = [hasRowNames ? [''] : [], first.cells.map((name) => name.trim())].flat();
  const header = hasHeader ? names : Array<string>(Math.max(...rows.map(({ cells }) => cells.length))).fill('');
  const hasRule = hasHeader && sample.isRule(lineAfter(first), delimiter);
  if (hasRule) note('the line under the header left out');
  const isDoubleSpaced = rows.length > 1 && rows.every(({ line }, index) => line === first.line + 2 * index);
  if (header.length === 1 && isDoubleSpaced) note('the empty line after every row left out');
  return {
    dialect: { delimiter, quotes: overrides.quotes, ...uneven?.spacing, width: header.length },
    header,
    isUnused: header.map((name, column) => name === '' && !rows.some(({ cells }) => cells[column])),
    hasHeader,
    mayHaveRowNames: !hasRowNames && lacksCorner(rows, delimiter, sample, true),
    firstDataLine: hasHeader ? lineAfter(first) + (hasRule ? 1 : 0) : first.line,
    keepsGaps: header.length === 1 && !isDoubleSpaced,
  };
}

/** A different name for every column. Names that the file gives keep their spelling. */
export function columnNames(header: string[]): string[] {
  const taken = new Set(header);
  const counts = new Map<string, number>();
  return header.map((given, index) => {
    const base = given || `column${index + 1}`;
    const isFirstOfName = given !== '' && !counts.has(given);
    let [name, count] = [base, (given && counts.get(given)) || 1];
    while (!isFirstOfName && taken.has(name)) name = `${base}_${++count}`;
    counts.set(given, count);
    taken.add(name);
    return name;
  });
}
