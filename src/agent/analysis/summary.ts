import { types } from 'node:util';
import type { ColumnSummary, TableSummary } from '../../protocol/statistics.js';
import type { Steps } from '../../protocol/steps.js';
import { shareOf } from '../../text/scale.js';
import { typeOf } from '../describe/index.js';
import { valueReading } from '../inspector/guard.js';
import { isObject } from '../inspector/reflect.js';
import { type Column, isMissing, numberOf, scan, type Table, Tally, timeOf, withPlainValues } from './columns.js';
import type { Reader } from './reader.js';

const MOST_SUMMARISED = 200;
const BINS = 10;
const MOST_COMMONEST = 5;
const PREVIEW_WIDTH = 24;
/** Counting more than this would take much time and memory, to say that hardly any repeat. */
const MOST_DISTINCT = 100_000;

/** Counts how often each value comes. Once it is full, it counts only those that it knows. */
export class Counter {
  readonly #entries = new Map<unknown, { value: unknown; count: number }>();
  isCut = false;

  add(value: unknown, amount = 1): void {
    const known = this.#entries.get(value);
    if (known) known.count += amount;
    else if (this.#entries.size < MOST_DISTINCT) this.#entries.set(value, { value, count: amount });
    else this.isCut = true;
  }

  countOf(value: unknown): number {
    return this.#entries.get(value)?.count ?? 0;
  }

  /** Each value once, as they came. */
  get values(): unknown[] {
    return [...this.#entries.keys()];
  }

  /** The highest count first, and equal ones as they came. */
  ranked(): { value: unknown; count: number }[] {
    return [...this.#entries.values()].sort((a, b) => b.count - a.count);
  }
}

/** The value that sorting would put at `rank`, found by quickselect, which reorders the values. */
function valueAtRank(values: Float64Array, rank: number): number {
  for (let low = 0, high = values.length - 1; low < high; ) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))] as number;
    let left = low;
    let right = high;
    while (left <= right) {
      while ((values[left] as number) < pivot) left++;
      while ((values[right] as number) > pivot) right--;
      if (left > right) break;
      const value = values[left] as number;
      values[left++] = values[right] as number;
      values[right--] = value;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank] as number;
}

function spreadOf(values: Float64Array, isDate: boolean): ColumnSummary['numbers'] {
  const tally = new Tally(values.length);
  for (let index = 0; index < values.length; index++) tally.add(values[index] as number);
  const { min, max, areIntegers } = tally;
  // Each bin of whole numbers spans as many of them, or some would look fuller than they are.
  const width = areIntegers && max - min < 100 * BINS ? Math.ceil((max - min + 1) / BINS) : undefined;
  const bins = Array<number>(width ? Math.floor((max - min) / width) + 1 : BINS).fill(0);
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as number;
    const bin = Math.min(BINS - 1, Math.floor(width ? (value - min) / width : shareOf(value, min, max) * BINS));
    bins[bin] = (bins[bin] as number) + 1;
  }
  const [low, high] = [valueAtRank(values, (values.length - 1) >> 1), valueAtRank(values, values.length >> 1)];
  return { ...tally.statistics(isDate), median: low === high ? low : low / 2 + high / 2, bins };
}

/** A typed array that grows. Unlike an array it lies outside the heap, so filling it starts no collection. */
class NumberList {
  length = 0;
  #room = new Float64Array(256);

  push(value: number): void {
    if (this.length === this.#room.length) {
      const larger = new Float64Array(4 * this.length);
      larger.set(this.#room);
      this.#room = larger;
    }
    this.#room[this.length++] = value;
  }

  get values(): Float64Array {
    return this.#room.subarray(0, this.length);
  }
}

export function* summariseColumn(given: Column, reader: Reader): Steps<ColumnSummary> {
  const column = yield* withPlainValues(given, reader);
  const [kinds, others] = [new Counter(), new Counter()];
  const [numbers, times] = [new NumberList(), new NumberList()];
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
    else if (!isObject(value) || !types.isDate(value)) {
      kinds.add(isObject(value) ? typeOf(value) : Number.isNaN(number) ? typeof value : 'infinite');
      others.add(value);
    }
  });
  const counts = { number: numbers.length - bigints, bigint: bigints, date: times.length };
  for (const [name, count] of Object.entries(counts)) if (count > 0) kinds.add(name, count);
  const ranked = kinds.ranked().map(({ value, count }) => ({ name: value as string, count }));
  const summary = {
    name: column.name,
    types: ranked,
    missing: ranked.reduce((rest, { count }) => rest - count, column.length),
  };
  const commonest = ranked[0]?.name;
  if (commonest === undefined) return summary;
  if (commonest === 'date') return { ...summary, numbers: spreadOf(times.values, true) };
  if (numbers.length > 0 && /^(number|bigint|infinite)$/.test(commonest))
    return { ...summary, numbers: spreadOf(numbers.values, false) };

  // The few numbers and dates among other values count as values too.
  if (numbers.length + times.length > 0) {
    yield* scan(column, (value) => {
      if (Number.isFinite(numberOf(value)) || Number.isFinite(timeOf(value))) others.add(value);
    });
  }
  const all = others.ranked();
  const shown = all
    .slice(0, MOST_COMMONEST)
    .map(({ value, count }) => ({ preview: reader.preview(valueReading(value), PREVIEW_WIDTH), count }));
  return { ...summary, categories: { distinct: all.length, isCut: others.isCut, commonest: shown } };
}

export function* summarise({ rows, columns }: Table, reader: Reader): Steps<TableSummary> {
  const summaries: ColumnSummary[] = [];
  for (const column of columns.slice(0, MOST_SUMMARISED)) summaries.push(yield* summariseColumn(column, reader));
  return { rows, columns: summaries, unlisted: columns.length - summaries.length };
}
