import { countOf } from '../../text/count.js';
import { FileError, type Job } from '../job.js';
import { excerpt, piecesOf } from '../lines.js';
import { Cells } from './cells.js';
import { columnNames } from './header.js';
import type { Layout } from './layout.js';
import { rowSplitter } from './rows.js';

export interface Column {
  name: string;
  cells: Cells;
}

export interface Table {
  columns: Column[];
  /** The line that each row starts on. */
  lines: number[];
}

/** The share of a load's time that goes into splitting the text. */
export const SPLITTING_SHARE = 0.75;

function noteTotals({ columns, lines }: Table, job: Job): void {
  const label = columns.map(({ cells }) => cells.last).find(Boolean) ?? '';
  if (lines.length > 1 && /^((grand |sub)?totals?|sum|summe|gesamt|totale|totaal):?$/i.test(label)) {
    job.note(`line ${lines.at(-1)} looks like totals, and is kept (--skip ${lines.at(-1)} leaves it out)`);
  }
}

function named(header: string[], cells: Cells[], hasHeader: boolean, job: Job): Column[] {
  const names = columnNames(header);
  const columns = names.map((name, index) => ({ name, cells: cells[index] as Cells }));
  // A delimiter at the end of every row makes a column with no name and nothing in it.
  const kept = columns.filter(({ cells }, index) => header[index] !== '' || !cells.areEmpty);
  const given = new Set(header);
  const renamed = kept.filter(({ name }) => !given.has(name)).map(({ name }) => excerpt(name));
  if (hasHeader && renamed.length > 0) {
    job.note(`empty or repeated names became ${renamed.slice(0, 3).join(', ')}${renamed.length > 3 ? ', …' : ''}`);
  }
  return kept;
}

/** Reads the rows below the header into columns of text. */
export async function readColumns(bytes: Buffer, layout: Layout, job: Job): Promise<Table> {
  const { header, hasHeader, dialect, firstDataLine } = layout;
  const { skips } = job.overrides;
  const cells = header.map(() => new Cells());
  const width = header.length;
  const namedWidth = hasHeader ? header.findLastIndex(Boolean) + 1 : width;
  const lines: number[] = [];
  const shortLines: number[] = [];

  const feed = rowSplitter(dialect, firstDataLine, (row, line) => {
    if (skips?.(line)) return;
    if (row.length > width && Array.from(row).slice(width).some(Boolean)) {
      const cause = `this row has ${row.length} cells, but the table has ${countOf(width, 'column')}`;
      throw new FileError(`${cause}. Quote any cell that holds ${excerpt(dialect.delimiter)}, or give --skip`, line);
    }
    if (row.length < namedWidth) shortLines.push(line);
    for (let column = 0; column < width; column++) cells[column]?.push(row[column] ?? '');
    lines.push(line);
  });
  for (const [piece, share] of piecesOf(bytes, firstDataLine)) {
    await feed(piece);
    for (const column of cells) column.pack();
    await job.advance(share * SPLITTING_SHARE);
  }
  await feed();
  for (const column of cells) column.pack();

  if (shortLines.length > 0) {
    const others = shortLines.length > 1 ? ` and ${countOf(shortLines.length - 1, 'other')}` : '';
    job.note(`too few cells on line ${shortLines[0]}${others}, so the last columns are empty there`);
  }
  const table = { columns: named(header, cells, hasHeader, job), lines };
  noteTotals(table, job);
  return table;
}
