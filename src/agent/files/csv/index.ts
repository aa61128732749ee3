import { countOf } from '../../../text/count.js';
import { checkGrowth, checkHeap } from '../heap.js';
import { FileError, type Job, type Work } from '../job.js';
import { excerpt, PIECE_BYTES, piecesOf } from '../text.js';
import { ColumnReader, type ColumnType, settleTypes, withoutFormulaGuard } from './columns.js';
import { columnNames, isFooter, isRemark, type Layout, layoutOf } from './layout.js';
import { isBlank, QuoteError, RowSplitter, SPACES } from './rows.js';

const HEAP_PER_COLUMN = 2000;
/** Short rows are filled up, so a few bytes of a wide table may make many cells. */
const MOST_CELLS_IN_PIECE = 1 << 19;
const TOTALS = /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal):?$/i;

/** Counts lines of one sort, for a note such as "line 3 and 2 others". */
class LineCount {
  count = 0;
  first = 0;

  add(line: number): void {
    if (this.count++ === 0) this.first = line;
  }

  toString(): string {
    return `line ${this.first}${this.count > 1 ? ` and ${countOf(this.count - 1, 'other')}` : ''}`;
  }
}

/** Hands over each row of data, and pauses between pieces. In a single column, an empty line is a row with no cells. */
function* eachRow(bytes: Buffer, layout: Layout, job: Job, onRow: (cells: string[], line: number) => void): Work<void> {
  const { dialect, firstDataLine, header, keepsGaps } = layout;
  const { skips } = job.overrides;
  let emptyLines = 0;
  const splitter = new RowSplitter(dialect, firstDataLine, (cells, line) => {
    if (keepsGaps && cells.length === 0) emptyLines++;
    else if (isRemark(cells, dialect)) job.note('comments among the rows left out');
    else if (isFooter(cells, dialect)) job.note('the footer left out');
    else if (keepsGaps || !isBlank(cells)) {
      if (emptyLines > PIECE_BYTES) checkHeap(emptyLines * 100);
      for (; emptyLines > 0; emptyLines--) if (!skips?.(line - emptyLines)) onRow([], line - emptyLines);
      if (!skips?.(line)) onRow(cells, line);
    }
  });
  const size = Math.min(PIECE_BYTES, Math.ceil(MOST_CELLS_IN_PIECE / header.length));
  for (const [piece, share] of piecesOf(bytes, firstDataLine, size)) {
    splitter.feed(piece);
    yield share;
  }
  splitter.end();
}

function tooManyCells(count: number, layout: Layout, line: number): FileError {
  const { header, dialect, mayHaveRowNames } = layout;
  const cause = `this row has ${count} cells, but the table has ${countOf(header.length, 'column')}`;
  const inside = dialect.delimiter === SPACES ? 'a space' : excerpt(dialect.delimiter);
  const otherwise = mayHaveRowNames ? 'give --decimal point if each row starts with its name' : 'give --skip';
  return new FileError(`${cause}. Quote any cell that holds ${inside}, or ${otherwise}`, line);
}

function noteRenamed(columns: ColumnReader[], header: string[], job: Job): void {
  const renamed = columns.filter(({ name, isEmpty }, index) => name !== header[index] && (header[index] || !isEmpty));
  const names = renamed.slice(0, 3).map(({ name }) => excerpt(name));
  if (names.length > 0)
    job.note(`empty or repeated names became ${names.join(', ')}${renamed.length > 3 ? ', …' : ''}`);
}

type Records = Record<string, unknown>[];

/** A column whose first rows were read before its type was known. */
interface Stale {
  column: ColumnReader;
  index: number;
  type: ColumnType;
  count: number;
}

function* convertAgain(records: Records, stale: Stale[], bytes: Buffer, layout: Layout, job: Job): Work<void> {
  const staleRows = stale.reduce((most, { count }) => Math.max(most, count), 0);
  let row = 0;
  const work = eachRow(bytes, layout, job, (cells) => {
    const record = records[row] as Records[number];
    for (const { column, index, type, count } of stale) {
      if (row < count) record[column.name] = column.convert(cells[index] ?? '', type);
    }
    row++;
  });
  while (row < staleRows && !work.next().done) yield 1;
}

function* readRecords(bytes: Buffer, layout: Layout, job: Job): Work<Records> {
  const { hasHeader, dialect, isUnused } = layout;
  const width = layout.header.length;
  checkHeap(width * HEAP_PER_COLUMN);
  const header = layout.header.map((name) => (job.overrides.text ? name : withoutFormulaGuard(name, job.note)));
  const namedWidth = hasHeader ? header.findLastIndex(Boolean) + 1 : width;
  const columns = columnNames(header).map((name) => new ColumnReader(name, dialect.delimiter, job));
  const makeRecord = job.realm.recordMaker(columns.map(({ name }, index) => (isUnused[index] ? undefined : name)));
  const records = job.realm.newArray() as Records;
  const values: unknown[] = columns.map(() => null);
  const [short, gaps] = [new LineCount(), new LineCount()];
  let [firstLine, lastLine, lastCells] = [0, 0, ['']];

  function addRecord(cells: string[], line: number): void {
    if (cells.length > width && !isBlank(cells.slice(width))) throw tooManyCells(cells.length, layout, line);
    if (dialect.aligned && cells.length < width)
      throw new FileError('this row does not line up with the columns. Mend it, or give --skip', line);
    if (cells.length < namedWidth) (cells.length === 0 ? gaps : short).add(line);
    for (let index = 0; index < width; index++)
      values[index] = (columns[index] as ColumnReader).read(cells[index] ?? '', line);
    records[records.length] = makeRecord(values) as Records[number];
    firstLine ||= line;
    lastLine = line;
    lastCells = cells;
  }
  for (const share of eachRow(bytes, layout, job, addRecord)) {
    checkGrowth(records.length, 'items');
    yield share;
  }

  if (short.count > 0) job.note(`too few cells on ${short}, so the last columns are empty there`);
  if (gaps.count > 0) job.note(`an empty cell on ${gaps}`);
  if (hasHeader) noteRenamed(columns, header, job);
  if (records.length > 1 && TOTALS.test(lastCells.find(Boolean) ?? '')) {
    job.note(`line ${lastLine} looks like totals, and is kept (--skip ${lastLine} leaves it out)`);
  }
  const stale = settleTypes(columns, dialect.delimiter, firstLine, job).flatMap((type, index) => {
    const column = columns[index] as ColumnReader;
    const count = isUnused[index] ? (column.isEmpty ? 0 : records.length) : column.staleRows(type);
    return count > 0 ? [{ column, index, type, count }] : [];
  });
  yield* convertAgain(records, stale, bytes, layout, job);
  return records;
}

/** A delimited table as an array of records. `usualDelimiter` is the one that the file's extension implies, if any. */
export function* readTable(bytes: Buffer, job: Job, usualDelimiter?: string): Work<{ value: unknown }> {
  const layout = layoutOf(bytes, job, usualDelimiter);
  const { delimiter, quotes } = layout.dialect;
  try {
    return { value: yield* readRecords(bytes, layout, job) };
  } catch (error) {
    // Many programs write TSV with no quoting at all, so there a quote that does not pair up is text.
    if (!(error instanceof QuoteError) || (delimiter !== '\t' && delimiter !== SPACES) || quotes) throw error;
    job.note(`quotes kept as text, since they do not pair up on line ${error.line}`);
    return { value: yield* readRecords(bytes, { ...layout, dialect: { delimiter, quotes: 'none' } }, job) };
  }
}
