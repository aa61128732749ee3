import { numberIn } from './numbers.js';
import type { Row } from './rows.js';

/** In a tie the earlier wins: commas in a file split by semicolons are common, and the reverse is rare. */
const CANDIDATES = ['\t', ';', ',', '|'];

/** How many rows agree on a number of cells, less the later rows that the delimiter does not split at all. */
function agreement(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  const first = rows.findIndex(({ cells }) => cells.length > 1);
  const agreeing = Math.max(0, ...counts.values());
  if (first < 0 || (first > 0 && agreeing < 2)) return 0;
  const later = rows.slice(first);
  const split = later.filter(({ cells }) => cells.length > 1).length;
  return (agreeing + split) / 2 - (later.length - split);
}

/** One name over numbers such as 1,5 is one column, not a title over two. */
function isOneColumnOfDecimals([header, ...rows]: Row[]): boolean {
  return header?.cells.length === 1 && rows.every(({ cells }) => numberIn(cells.join(','), ',') !== undefined);
}

/** The delimiter that splits the sample most evenly, or `usual` for a single column. */
export async function guessDelimiter(split: (delimiter: string) => Promise<Row[]>, usual: string): Promise<string> {
  let best = { delimiter: usual, score: 0 };
  for (const delimiter of CANDIDATES) {
    const rows = await split(delimiter);
    const score = agreement(rows);
    if (score <= best.score) continue;
    best = { delimiter: delimiter === ',' && isOneColumnOfDecimals(rows) ? ';' : delimiter, score };
  }
  return best.delimiter;
}
