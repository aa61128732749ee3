import { FileError, type Job } from '../job.js';
import { excerpt, piecesOf } from '../lines.js';
import { guessDelimiter } from './delimiter.js';
import { startsWithHeader, tableStart } from './header.js';
import { type Dialect, type Row, sampleRows } from './rows.js';

export interface Layout {
  dialect: Dialect;
  /** A name, or the empty string, for each column. */
  header: string[];
  hasHeader: boolean;
  firstDataLine: number;
}

const SAMPLE_LINES = 200;
const DELIMITER_NAMES: Record<string, string> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };

function sampleFrom(bytes: Buffer, firstLine: number): Buffer {
  const [piece] = piecesOf(bytes, firstLine, 1 << 18).next().value ?? [Buffer.alloc(0)];
  let end = 0;
  for (let line = 0; line < SAMPLE_LINES && end < piece.length; line++) end = piece.indexOf('\n', end) + 1 || Infinity;
  return piece.subarray(0, end);
}

function lineAfter({ cells, line }: Row): number {
  return line + cells.join('').split('\n').length;
}

/** Works out from the first lines how a table is written and where it starts. `usual` is what the extension implies. */
export async function layoutOf(bytes: Buffer, { overrides, note }: Job, usual: string): Promise<Layout> {
  const declared = /^"?sep=([^\r\n])"?[,;\t]*[\r\n]/i.exec(bytes.toString('utf8', 0, 256))?.[1];
  const firstLine = overrides.header || (declared ? 2 : 1);
  const sample = sampleFrom(bytes, firstLine);
  const dialectFor = (delimiter: string): Dialect => ({ delimiter, quotes: overrides.quotes ?? 'doubled' });
  const split = async (delimiter: string): Promise<Row[]> =>
    (await sampleRows(sample, dialectFor(delimiter), firstLine)).filter(({ line }) => !overrides.skips?.(line));

  const given = overrides.delimiter ?? declared;
  const delimiter = given ?? (await guessDelimiter(split, usual));
  const rows = await split(delimiter);
  const lines = sample.toString().split('\n');
  const isProse = ({ line }: Row): boolean =>
    delimiter === ',' && /^[^,"]+(, [^ ,"][^,"]*)+,*$/.test(lines[line - firstLine] ?? '');
  const start = overrides.header === undefined ? tableStart(rows, isProse) : 0;
  const first = rows[start];
  if (!first) throw new FileError(overrides.header ? `there is no line ${overrides.header}` : 'the file is empty');
  if (!given && delimiter !== usual && first.cells.length > 1) note(DELIMITER_NAMES[delimiter] ?? excerpt(delimiter));

  const hasHeader = overrides.header === undefined ? startsWithHeader(rows.slice(start)) : overrides.header > 0;
  if (start > 0) note(`${hasHeader ? 'header on' : 'table from'} line ${first.line}`);
  if (!hasHeader && overrides.header === undefined) note(`no header (--header ${first.line} if there is one)`);
  const widest = Math.max(...rows.slice(start).map(({ cells }) => cells.length));
  return {
    dialect: dialectFor(delimiter),
    header: hasHeader ? first.cells.map((name) => name.trim()) : Array(widest).fill(''),
    hasHeader,
    firstDataLine: hasHeader ? lineAfter(first) : first.line,
  };
}
