import type { CsvError } from 'csv-parse';
import { requireNow } from '../../host.js';
import { FileError, type Overrides } from '../job.js';

export interface Dialect {
  delimiter: string;
  quotes: NonNullable<Overrides['quotes']>;
}

export interface Row {
  cells: string[];
  /** The line that the row starts on. */
  line: number;
}

/** Quotes that do not pair up. */
export class QuoteError extends FileError {}

function explained(error: Error, line: number): Error {
  const { code } = error as CsvError;
  if (code === 'CSV_QUOTE_NOT_CLOSED') return new QuoteError('a quote opens in this row and is never closed', line);
  if (!code?.includes('CLOSING_QUOTE')) return error;
  return new QuoteError('a quote in this row is not closed, or has text after it. Mend it, or give --quotes', line);
}

/**
 * Splits text into rows as it is fed, and hands over each that holds anything. Feed it pieces whose lines end in LF,
 * and then nothing to finish.
 */
export function rowSplitter(
  { delimiter, quotes }: Dialect,
  firstLine: number,
  onRow: (cells: string[], line: number) => void,
): (piece?: Buffer) => Promise<void> {
  const { Parser } = requireNow('csv-parse') as typeof import('csv-parse');
  const parser = new Parser({
    delimiter,
    record_delimiter: '\n',
    quote: quotes !== 'none' && '"',
    escape: quotes === 'backslash' ? '\\' : '"',
    trim: true,
    // A quote inside a bare cell, as in 5" disk, is text.
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
  });
  const { info } = parser;
  let [linesUsed, emptyLines] = [0, 0];
  const startLine = (): number => firstLine + linesUsed + info.empty_lines - emptyLines;
  // Taking rows at `push` spares the stream's queue, and the parser's line count is still that of the row.
  parser.push = (cells: string[] | null): boolean => {
    if (cells && !isBlank(cells)) onRow(cells, startLine());
    linesUsed = info.lines;
    emptyLines = info.empty_lines;
    return true;
  };
  parser.on('error', () => {});
  return (piece) =>
    new Promise((resolve, reject) => {
      const settle = (error?: Error | null) => (error ? reject(explained(error, startLine())) : resolve());
      if (piece) parser.write(piece, settle);
      else parser.end(settle);
    });
}

function isBlank(cells: string[]): boolean {
  for (let index = 0; index < cells.length; index++) if (cells[index] !== '') return false;
  return true;
}

/** The rows at the start of a file, as far as they can be read. */
export async function sampleRows(sample: Buffer, dialect: Dialect, firstLine: number): Promise<Row[]> {
  const rows: Row[] = [];
  const feed = rowSplitter(dialect, firstLine, (cells, line) => rows.push({ cells: Array.from(cells), line }));
  try {
    await feed(sample);
    await feed();
  } catch (error) {
    // A sample may end inside a quoted cell. With a fault near the top, the rough shape is still worth having.
    if (!(error instanceof QuoteError)) throw error;
    if (rows.length < 2 && dialect.quotes !== 'none')
      return sampleRows(sample, { ...dialect, quotes: 'none' }, firstLine);
  }
  return rows;
}
