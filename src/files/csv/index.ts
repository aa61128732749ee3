import type { Job } from '../job.js';
import { readColumns, SPLITTING_SHARE, type Table } from './columns.js';
import { type Layout, layoutOf } from './layout.js';
import { QuoteError } from './rows.js';
import { type Convert, convertersFor } from './values.js';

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

  const { columns, lines } = table;
  const template = job.realm.copyRecord(Object.fromEntries(columns.map(({ name }) => [name, null])));
  const records = job.realm.newArray() as Record<string, unknown>[];
  while (records.length < lines.length) {
    const start = records.length;
    for (const [index, { name, cells }] of columns.entries()) {
      const convert = converters[index] as Convert;
      cells.takeBlock().forEach((cell, row) => {
        if (index === 0) records[start + row] = job.realm.copyRecord(template);
        (records[start + row] as Record<string, unknown>)[name] = convert(cell);
      });
    }
    await job.advance(SPLITTING_SHARE + (1 - SPLITTING_SHARE) * (records.length / lines.length));
  }
  return { value: records };
}
