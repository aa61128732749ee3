import { types } from 'node:util';
import type { Statistics } from '../../protocol/statistics.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { targetOf, typeOf } from '../describe/chain.js';
import { keysIn, lengthOf, valueIn } from '../describe/intrinsics.js';
import { hasItems, overrides } from '../describe/self-view.js';
import { isList } from '../describe/viewers/list.js';
import { objectViewer } from '../describe/viewers/object.js';
import { viewerFor } from '../describe/viewers/table.js';
import { callGuarded } from '../inspector/guard.js';
import { enumerableNames, findDescriptor, findMethod, isObject, ownValue } from '../inspector/reflect.js';
import { ABSENT, indicesOf, MOST_COLUMNS, type Reader, UNREAD } from './reader.js';

/** Values in order, read where they are. */
export interface Column {
  name: string;
  length: number;
  at(row: number): unknown;
  /** The array whose holes need no visit. */
  holder?: object;
}

export interface Table {
  rows: number;
  columns: Column[];
  /** A Map's or an object's keys, where each has one value. */
  keys?: Column;
  /** True when the value is itself one column. */
  isFlat: boolean;
}

const ROWS_AT_ONCE = 20_000;
const DATES_AT_ONCE = 2_000;
/** Each value that describes itself takes a call under the guard. */
const DESCRIBED_AT_ONCE = 50;
const MS_FOR_DATES = 5_000;
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?$/;
const MONTH =
  '(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:tember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)';
/** The other forms that can be read in only one way: 2031/01/31, Jan 31, 2031 and 31-Jan-2031. */
const PLAIN_DATE = new RegExp(
  `^(?:\\d{4}/\\d\\d?/\\d\\d?|(?:${MONTH} \\d\\d?,?|\\d\\d?[ -]${MONTH})[ -]\\d{4})(?: \\d\\d?:\\d\\d(?::\\d\\d)?)?$`,
  'i',
);
const NUMERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]\d+)?|-?Infinity|NaN)$/;
const LACKS_A_ZONE = /[T ][\d:.]+$/;

export function isMissing(value: unknown): boolean {
  return value === null || value === undefined || value === ABSENT || value === UNREAD || Number.isNaN(value);
}

/** NaN for anything but a number or a bigint. */
export function numberOf(value: unknown): number {
  return typeof value === 'number' ? value : typeof value === 'bigint' ? Number(value) : Number.NaN;
}

/** The rows of a table are mostly in order of time, so many have the date of the row before. */
let lastParsed = { text: '', time: Number.NaN };

/** The time of a Date, or of a date as text, which is what a loaded table has. Text with no zone counts as UTC. */
export function timeOf(value: unknown): number {
  if (typeof value !== 'string') return types.isDate(value) ? Date.prototype.getTime.call(value) : Number.NaN;
  const isIso = ISO_DATE.test(value);
  if (!isIso && !PLAIN_DATE.test(value)) return Number.NaN;
  if (value !== lastParsed.text) {
    const zone = isIso ? (LACKS_A_ZONE.test(value) ? 'Z' : '') : ' UTC';
    lastParsed = { text: value, time: Date.parse(value + zone) };
  }
  return lastParsed.time;
}

/** The dates of moment, Day.js, Luxon and their like have one of these, and give their time from `valueOf`. */
export function isLibraryDate(value: unknown): value is object {
  if (!isObject(value) || types.isDate(value)) return false;
  return ['toDate', 'toJSDate'].some((name) => findMethod(value, name));
}

/** Runs under the guard. */
function primitivesOf(values: object[]): unknown[] {
  return values.map((value) => value.valueOf());
}

/** The times of a library's dates. Undefined if the guard refuses, or one is no number. */
export function timesOf(dates: object[]): number[] | undefined {
  const reading = callGuarded(primitivesOf, undefined, [dates], MS_FOR_DATES);
  const times = reading.state === 'value' ? (reading.value as unknown[]) : undefined;
  return times?.every((time) => typeof time === 'number') ? times : undefined;
}

/** Visits the values in order, in steps, until `visit` returns false. Most holes of a sparse array are passed over. */
export function* scan(column: Column, visit: (value: unknown, row: number) => unknown): Steps<void> {
  const { name, length, holder } = column;
  const rows = Array.isArray(holder) ? indicesOf(holder, 0, length) : undefined;
  for (let taken = 0; taken < length; taken++) {
    const row = rows ? rows.next().value : taken;
    if (row === undefined || visit(column.at(row), row) === false) return;
    if (taken % ROWS_AT_ONCE === ROWS_AT_ONCE - 1)
      yield { progress: `Reading ${name} ${Math.floor((row / length) * 100)}%` };
  }
}

/** The first value that is not missing. */
export function* firstOf(column: Column): Steps<unknown> {
  let first: unknown;
  yield* scan(column, (value) => {
    if (!isMissing(value)) first = value;
    return first === undefined;
  });
  return first;
}

/** The column with its objects replaced, a batch in each step. It stays as it is if a batch gives nothing. */
function* withReplaced(
  column: Column,
  atOnce: number,
  replace: (batch: object[]) => unknown[] | undefined,
): Steps<Column> {
  const found = new Set<object>();
  yield* scan(column, (value) => !isObject(value) || found.add(value));
  const all = [...found];
  const replacements = new Map<unknown, unknown>();
  while (replacements.size < all.length) {
    const batch = all.slice(replacements.size, replacements.size + atOnce);
    const replaced = replace(batch);
    if (!replaced) return column;
    for (const [index, value] of batch.entries()) replacements.set(value, replaced[index]);
    yield { progress: `Reading ${column.name} ${Math.floor((replacements.size / all.length) * 100)}%` };
  }
  return {
    ...column,
    at(row) {
      const value = column.at(row);
      return replacements.get(value) ?? value;
    },
  };
}

function plainDatesOf(values: object[]): object[] | undefined {
  const times = timesOf(values.filter(isLibraryDate))?.values();
  return times && values.map((value) => (isLibraryDate(value) ? new Date(times.next().value as number) : value));
}

/** The number or the ISO date that an object's own text stands for, if any. */
export function quantityOf(value: object, reader: Reader): number | string | undefined {
  const text = (!hasItems(value) && reader.ownTextOf(value)) || '';
  if (NUMERAL.test(text)) return Number(text);
  if (ISO_DATE.test(text)) return text;
  // A fraction or an amount starts with its digits, and gives its number from `valueOf`.
  return /^-?\d/.test(text) && overrides(value, 'valueOf') ? timesOf([value])?.[0] : undefined;
}

/**
 * A column that starts with a library's value, in plain terms: its dates and decimals are dates and numbers, and
 * other objects that give the same text are one object, so that they are counted together.
 */
export function* withPlainValues(column: Column, reader: Reader): Steps<Column> {
  const first = yield* firstOf(column);
  if (isLibraryDate(first)) return yield* withReplaced(column, DATES_AT_ONCE, plainDatesOf);
  if (!isObject(first) || reader.ownTextOf(first) === undefined) return column;
  const isQuantity = quantityOf(first, reader) !== undefined;
  const byText = new Map<unknown, object>();
  function plainOf(value: object): unknown {
    const text = reader.ownTextOf(value) ?? value;
    if (!byText.has(text)) byText.set(text, value);
    return (isQuantity ? quantityOf(value, reader) : undefined) ?? byText.get(text);
  }
  return yield* withReplaced(column, DESCRIBED_AT_ONCE, (batch) => batch.map(plainOf));
}

/** Gathers the statistics of finite numbers, one at a time. */
export class Tally {
  count = 0;
  min = Infinity;
  max = -Infinity;
  areIntegers = true;
  #sum = 0;
  /** Summing shares of the values cannot overflow, and dividing by a power of two loses nothing. */
  readonly #shrink: number;

  constructor(mostValues: number) {
    this.#shrink = 2 ** Math.ceil(Math.log2(mostValues + 1));
  }

  add(value: number): void {
    this.count++;
    this.#sum += value / this.#shrink;
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
    if (!Number.isInteger(value)) this.areIntegers = false;
  }

  statistics(isDate: boolean): Statistics {
    const { count, min, max } = this;
    return { count, min, max, mean: Math.min(max, Math.max(min, (this.#sum / count) * this.#shrink)), isDate };
  }
}

function listColumn(name: string, list: object, reader: Reader): Column {
  const length = lengthOf(list);
  if (Array.isArray(list)) return { name, length, holder: list, at: (row) => reader.read(list, row) };
  return { name, length, at: (row) => (list as Float64Array)[row] };
}

function copiedColumn(name: string, values: unknown[]): Column {
  return { name, length: values.length, at: (row) => values[row] };
}

function isRecord(value: object | undefined): value is object {
  return value !== undefined && viewerFor(value) === objectViewer && !isLibraryDate(value);
}

/** A decimal or an id has fields, and is still no row. A record that only has a `toString` or a hook is one. */
function isOneValue(value: object, reader: Reader): boolean {
  if (reader.ownTextOf(value) === undefined) return false;
  return findDescriptor(value, 'toJSON') !== undefined || quantityOf(value, reader) !== undefined;
}

/** The columns of rows that are records or lists, or describe themselves as such, in the order first met. */
function* fieldsOf(given: Column, reader: Reader): Steps<Column[]> {
  const first = targetOf(yield* firstOf(given));
  if (!isList(first) && !isRecord(first)) return [];
  const isDescribed = reader.ownDataOf(first) !== undefined;
  if (!isDescribed && isOneValue(first, reader)) return [];
  const rows = isDescribed
    ? yield* withReplaced(given, DESCRIBED_AT_ONCE, (batch) => batch.map((row) => reader.ownDataOf(row)))
    : given;
  const names = new Set<string>();
  const targets: (object | undefined)[] = [];
  let longest = 0;
  let visited = 0;
  yield* scan(rows, (value, row) => {
    const target = targetOf(value);
    targets[row] = target;
    visited++;
    if (isList(target)) longest = Math.max(longest, lengthOf(target));
    else if (target && names.size < MOST_COLUMNS) for (const key of enumerableNames(target)) names.add(key);
  });
  const indices = Array.from({ length: Math.min(longest, MOST_COLUMNS) }, (_, index) => String(index));
  return [...indices, ...names].map((name) => ({
    name,
    length: rows.length,
    holder: visited < rows.length ? rows.holder : undefined,
    at(row) {
      const target = targets[row];
      return target ? reader.read(target, name) : ABSENT;
    },
  }));
}

/** A value as columns. Undefined for one that is no collection. `name` is for a value that is one column itself. */
export function* tableOf(value: unknown, name: string, reader: Reader): Steps<Table | undefined> {
  const source = targetOf(value);
  let rows: Column;
  let keys: unknown[] | undefined;
  if (isList(source)) rows = listColumn(name, source, reader);
  else if (types.isSet(source)) rows = copiedColumn(name, [...keysIn(source)]);
  else if (types.isMap(source)) {
    keys = [...keysIn(source)];
    const values = keys.map((key) => valueIn(source, key));
    rows = copiedColumn(name, values);
  } else if (isRecord(source)) {
    const names = enumerableNames(source);
    const lists = names.length > MOST_COLUMNS ? [] : names.map((key) => targetOf(ownValue(source, key)));
    if (lists.length > 0 && lists.every(isList)) {
      const columns = lists.map((list, index) => listColumn(names[index] as string, list, reader));
      return { rows: Math.max(...lists.map(lengthOf)), columns, isFlat: false };
    }
    if (hasItems(source))
      throw new Refusal(
        `Reading this ${typeOf(source)} may have side effects. Give its rows yourself, as in [...x] or x.toArray().`,
      );
    keys = names;
    rows = { name, length: names.length, at: (row) => reader.read(source, names[row] as string) };
  } else return undefined;

  const fields = yield* fieldsOf(rows, reader);
  const isFlat = fields.length === 0;
  return { rows: rows.length, columns: isFlat ? [rows] : fields, keys: keys && copiedColumn('key', keys), isFlat };
}
