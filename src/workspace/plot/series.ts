import { types } from 'node:util';
import { typeOf } from '../../describe/index.js';
import { keysIn, lengthOf, sizeOf, valueIn } from '../../describe/intrinsics.js';
import { keyPath } from '../../describe/keys.js';
import { isList } from '../../describe/viewers/list.js';
import { innermostTarget } from '../../engine/containers.js';
import { isObject } from '../../engine/reflect.js';
import { ABSENT, indicesOf, Reader, UNREAD } from '../reader.js';

/** The room for a chart, in cells. */
export interface Size {
  columns: number;
  rows: number;
}

/** Numbers in order, read where they are and never copied. */
export interface Series {
  length: number;
  forEachFinite(visit: (value: number, index: number) => void): Promise<void>;
}

export interface Summary {
  /** Of the finite numbers. */
  count: number;
  min: number;
  max: number;
  mean: number;
  areIntegers: boolean;
}

/** Why a value cannot be plotted. */
export class PlotError extends Error {}

const VALUES_AT_ONCE = 50_000;

function refusal(value: unknown, index: number, name: string, reader: Reader): PlotError {
  const cause = `Only numbers can be plotted, and item ${index} is of type ${typeOf(value)}.`;
  if (typeof value === 'string') return new PlotError(`${cause} Try :plot ${name}.map(Number)`);
  if (isList(value)) return new PlotError(`${cause} Try :plot ${name}[${index}] or :plot ${name}.flat()`);
  const record = isObject(value) && innermostTarget(value);
  const numeric = record
    ? reader
        .keysOf(record)
        .slice(0, 50)
        .findLast((key) => typeof reader.read(record, key) === 'number')
    : undefined;
  const hint = record && numeric ? ` Try :plot ${name}.map((row) => ${keyPath('row', numeric, record)})` : '';
  return new PlotError(cause + hint);
}

/** The numbers of an array, a typed array or a Set, or a Map's values. `name` is for messages. */
export function seriesOf(subject: unknown, name: string, pause: (share: number) => Promise<void>): Series {
  const source = isObject(subject) && innermostTarget(subject);
  if (!source || !(isList(source) || types.isMap(source) || types.isSet(source))) {
    throw new PlotError(`:plot takes an array, typed array, Set or Map of numbers, not this ${typeOf(subject)}.`);
  }
  const length = isList(source) ? lengthOf(source) : sizeOf(source);
  const [isTyped, isMap] = [types.isTypedArray(source), types.isMap(source)];

  async function forEachFinite(visit: (value: number, index: number) => void): Promise<void> {
    const object = source as object;
    const reader = new Reader(false);
    function take(value: unknown, index: number): void {
      const number = typeof value === 'bigint' ? Number(value) : value;
      if (typeof number === 'number') {
        if (Number.isFinite(number)) visit(number, index);
      } else if (value !== null && value !== undefined && value !== ABSENT && value !== UNREAD) {
        throw refusal(value, index, name, reader);
      }
    }
    let taken = 0;
    if (isTyped) {
      for (; taken < length; await pause(taken / length)) {
        const end = Math.min(length, taken + VALUES_AT_ONCE);
        for (; taken < end; taken++) take((object as Float64Array)[taken], taken);
      }
      return;
    }
    const isArray = Array.isArray(object);
    for (const key of isArray ? indicesOf(object, 0, length) : keysIn(object)) {
      if (isArray) take(reader.read(object, key as number), key as number);
      else take(isMap ? valueIn(object, key) : key, taken);
      if (++taken % VALUES_AT_ONCE === 0) await pause(taken / length);
    }
  }
  return { length, forEachFinite };
}

export async function summaryOf(series: Series): Promise<Summary> {
  const summary = { count: 0, min: Infinity, max: -Infinity, mean: 0, areIntegers: true };
  // Summing shares of the values cannot overflow, and dividing by a power of two loses nothing.
  const shrink = 2 ** Math.ceil(Math.log2(series.length + 1));
  await series.forEachFinite((value) => {
    summary.count++;
    summary.mean += value / shrink;
    if (value < summary.min) summary.min = value;
    if (value > summary.max) summary.max = value;
    if (!Number.isInteger(value)) summary.areIntegers = false;
  });
  if (summary.count === 0) throw new PlotError('There are no finite numbers to plot.');
  return { ...summary, mean: (summary.mean / summary.count) * shrink };
}
