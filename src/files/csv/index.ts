import type { Job } from '../job.js';
import { copyRecord, newArray } from '../user-realm.js';
import { readColumns, SPLITTING_SHARE, type Table } from './columns.js';
import { type Layout, layoutOf } from './layout.js';
import { QuoteError } from './rows.js';
import { convertersFor } from './values.js';

const CELLS_AT_ONCE = 200_000;

/** Many programs write TSV with no quoting at all, so there a quote that does not pair up is text. */
async function readWithQuotesOrWithout(bytes: Buffer, layout: Layout, job: Job): Promise<Table> {
  try {
    return await readColumns(bytes, layout, job);
  } catch (error) {
    if (!(error instanceof QuoteError) || layout.dialect.delimiter !== '\t' || job.overrides.quotes) throw error;
    job.note(`quotes kept as text, since they do not pair up on line ${error.line}`);
    return readColumns(bytes, { ...layout, dialect: { ...layout.dialect, quotes: 'none' } }, job);
  }
}

/** A delimited table as an array of records. */
export async function readTable(bytes: Buffer, job: Job, usualDelimiter: string): Promise<{ value: unknown }> {
  const layout = await layoutOf(bytes, job, usualDelimiter);
  const table = await readWithQuotesOrWithout(bytes, layout, job);
  const converters = await convertersFor(table, layout.dialect.delimiter, job);

  const fields = table.columns.map((column, index) => ({ ...column, convert: converters[index] ?? String }));
  const template = copyRecord(Object.fromEntries(fields.map(({ name }) => [name, null])));
  const records = newArray();
  const total = table.lines.length;
  const rowsAtOnce = Math.ceil(CELLS_AT_ONCE / fields.length);
  for (let row = 0; row < total; row++) {
    const record = copyRecord(template);
    for (const { name, cells, convert } of fields) {
      record[name] = convert(cells[row] as string);
      // Lets go of the text as its value is made.
      cells[row] = '';
    }
    records[row] = record;
    if (row % rowsAtOnce === 0) await job.advance(SPLITTING_SHARE + (1 - SPLITTING_SHARE) * (row / total));
  }
  return { value: records };
}
