import { types } from 'node:util';
import type { ColumnSummary, TableSummary } from '../../protocol/statistics.js';
import type { Steps } from '../../protocol/steps.js';
import { shareOf } from '../../text/scale.js';
import { typeOf } from '../describe/index.js';
import { valueReading } from '../inspector/guard.js';
import { isObject } from '../inspector/reflect.js';
import { type Column, isMissing, numberOf, scan, type Table, Tally, timeOf } from './columns.js';
import type { Reader } from './reader.js';

const MOST_SUMMARISED = 200;
const BINS = 10;
const MOST_COMMONEST = 5;
const PREVIEW_WIDTH = 24;
/** Counting more than this would take much time and memory, to say that hardly any repeat. */
const MOST_DISTINCT = 100_000;

/** Counts how often each value comes. Once it is full, it counts only those that it knows. */
export class Counter {
  readonly counts = new Map<unknown, number>();
  isCut = false;

  add(value: unknown, amount = 1): void {
    const known = this.counts.get(value);
    if (known === undefined && this.counts.size >= MOST_DISTINCT) this.isCut = true;
    else this.counts.set(value, (known ?? 0) + amount);
  }

  /** The highest count first, and equal ones as they came. */
  ranked(): [unknown, number][] {
    return [...this.counts].sort((a, b) => b[1] - a[1]);
  }
}

function spreadOf(values: number[], isDate: boolean): ColumnSummary['numbers'] {
  const tally = new Tally(values.length);
  for (const value of values) tally.add(value);
  const { min, max, areIntegers } = tally;
  // Each bin of whole numbers spans as many of them, or some would look fuller than they are.
  const width = areIntegers && max - min < 100 * BINS ? Math.ceil((max - min + 1) / BINS) : undefined;
  const bins = Array<number>(width ? Math.floor((max - min) / width) + 1 : BINS).fill(0);
  for (const value of values) {
    const bin = Math.min(BINS - 1, Math.floor(width ? (value - min) / width : shareOf(value, min, max) * BINS));
    bins[bin] = (bins[bin] as number) + 1;
  }
  const sorted = new Float64Array(values).sort();
  const [low, high] = [sorted[(sorted.length - 1) >> 1] as number, sorted[sorted.length >> 1] as number];
  return { ...tally.statistics(isDate), median: low === high ? low : low / 2 + high / 2, bins };
}

export function* summariseColumn(column: Column, reader: Reader): Steps<ColumnSummary> {
  const [kinds, others] = [new Counter(), new Counter()];
  const [numbers, times]: [number[], number[]] = [[], []];
  let bigints = 0;
  yield* scan(column, (value) => {
    if (isMissing(value)) return;
    const number = numberOf(value);
    if (Number.isFinite(number)) {
      numbers.push(number);
      if (typeof value === 'bigint') bigints++;
      return;
    }
    const time = timeOf(value);
    if (!Number.isNaN(time)) times.push(time);
    else if (!isObject(value)) {
      kinds.add(Number.isNaN(number) ? typeof value : 'infinite');
      others.add(value);
    } else if (!types.isDate(value)) {
      kinds.add(typeOf(value));
      others.add(value);
    }
  });
  const counts = { number: numbers.length - bigints, bigint: bigints, date: times.length };
  for (const [name, count] of Object.entries(counts)) if (count > 0) kinds.add(name, count);
  const ranked = kinds.ranked().map(([name, count]) => ({ name: name as string, count }));
  const summary = {
    name: column.name,
    types: ranked,
    missing: ranked.reduce((rest, { count }) => rest - count, column.length),
  };
  const commonest = ranked[0]?.name;
  if (commonest === undefined) return summary;
  if (commonest === 'date') return { ...summary, numbers: spreadOf(times, true) };
  if (numbers.length > 0 && /^(number|bigint|infinite)$/.test(commonest))
    return { ...summary, numbers: spreadOf(numbers, false) };

  // The few numbers and dates among other values count as values too.
  if (numbers.length + times.length > 0) {
    yield* scan(column, (value) => {
      if (Number.isFinite(numberOf(value)) || Number.isFinite(timeOf(value))) others.add(value);
    });
  }
  const top = others.ranked().slice(0, MOST_COMMONEST);
  const shown = top.map(([value, count]) => ({ preview: reader.preview(valueReading(value), PREVIEW_WIDTH), count }));
  return { ...summary, categories: { distinct: others.counts.size, isCut: others.isCut, commonest: shown } };
}

export function* summarise({ rows, columns }: Table, reader: Reader): Steps<TableSummary> {
  const summaries: ColumnSummary[] = [];
  for (const column of columns.slice(0, MOST_SUMMARISED)) summaries.push(yield* summariseColumn(column, reader));
  return { rows, columns: summaries, unlisted: columns.length - summaries.length };
}
