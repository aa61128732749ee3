import { types } from 'node:util';
import { keysIn, lengthOf, valueIn } from '../../describe/intrinsics.js';
import type { Key } from '../../describe/keys.js';
import { innermostTarget } from '../../inspector/containers.js';
import { isObject, ownDescriptor, sourceText } from '../../inspector/reflect.js';
import { type Place, placeOf, type Step } from '../place.js';
import { ABSENT, indicesOf, type Reader } from '../reader.js';

/** The same place in two values. One that lacks it has the value ABSENT there. */
export type Pair = [before: Place, after: Place];

/** For a member that cannot be read: whether both sides at least compute it in the same way. */
export function shareGetter(pair: Pair): boolean {
  const [before, after] = pair.map(({ parent, step, key, index }) => {
    const holder = innermostTarget(parent?.value as object);
    const name = step === 'element' ? index : (key as Key);
    const getter = holder && name !== 'stack' && ownDescriptor(holder, name)?.get;
    return getter ? sourceText(getter) : undefined;
  });
  return before === after;
}

function child([before, after]: Pair, step: Step, key: unknown, index: number, a: unknown, b: unknown): Pair {
  return [placeOf(before, step, key, index, a), placeOf(after, step, key, index, b)];
}

export function prototypePair(pair: Pair, a: object, b: object): Pair {
  return child(pair, 'prototype', undefined, 0, Reflect.getPrototypeOf(a), Reflect.getPrototypeOf(b));
}

export function* memberPairs(pair: Pair, a: object, b: object, reader: Reader): Generator<Pair> {
  const isError = types.isNativeError(a);
  for (const key of new Set([...reader.keysOf(a), ...reader.keysOf(b)])) {
    // Two errors are never made at the same place.
    if (key !== 'stack' || !isError) yield child(pair, 'property', key, 0, reader.read(a, key), reader.read(b, key));
  }
  const [inA, inB] = [reader.privateFieldsOf(a), reader.privateFieldsOf(b)];
  const field = (object: object, name: string, names: string[]): unknown =>
    names.includes(name) ? reader.readPrivate(object, name) : ABSENT;
  for (const name of new Set([...inA, ...inB])) {
    yield child(pair, 'private', name, 0, field(a, name, inA), field(b, name, inB));
  }
}

/** Elements pair by index. When the lengths differ, an ending that both share is set aside, so an insertion is one change. */
export function* elementPairs(pair: Pair, a: object, b: object, reader: Reader, areEqual: Equality): Generator<Pair> {
  let [endA, endB] = [lengthOf(a), lengthOf(b)];
  const at = (index: number): Pair =>
    child(
      pair,
      'element',
      undefined,
      index,
      index < endA ? reader.read(a, index) : ABSENT,
      index < endB ? reader.read(b, index) : ABSENT,
    );
  while (endA !== endB && endA > 0 && endB > 0) {
    const [lastA, lastB] = [reader.read(a, endA - 1), reader.read(b, endB - 1)];
    if (lastA === ABSENT || !areEqual(lastA, lastB)) break;
    [endA, endB] = [endA - 1, endB - 1];
  }
  for (const index of indicesOf(a, 0, endA)) yield at(index);
  for (const index of indicesOf(b, 0, endB)) if (index >= endA || !Object.hasOwn(a, index)) yield at(index);
  const endsInHole = (list: object): boolean => lengthOf(list) > 0 && !Object.hasOwn(list, lengthOf(list) - 1);
  if (endsInHole(a) || endsInHole(b)) yield child(pair, 'property', 'length', 0, lengthOf(a), lengthOf(b));
}

export type Equality = (a: unknown, b: unknown) => boolean;

/** Entries of two Maps or two Sets pair by key. Keys that are objects, and in one alone, pair in their order. */
export function* entryPairs([before, after]: Pair, a: object, b: object): Generator<Pair> {
  const isMap = types.isMap(a);
  const entry = (parent: Place, collection: object, key: unknown, index: number): Place =>
    isMap
      ? placeOf(parent, 'map-value', key, index, valueIn(collection, key))
      : placeOf(parent, 'set-value', key, index, key);
  const missing = (place: Place): Place => ({ ...place, value: ABSENT });
  const { has } = isMap ? Map.prototype : Set.prototype;
  const positions = new Map<unknown, number>();
  for (const key of keysIn(b)) positions.set(key, positions.size);
  const unpaired = [...positions.keys()].filter((key) => isObject(key) && !has.call(a, key)).reverse();

  let index = 0;
  for (const key of keysIn(a)) {
    const partner = positions.has(key) || !isObject(key) ? key : (unpaired.pop() ?? key);
    const [own, position] = [entry(before, a, key, index), positions.get(partner)];
    positions.delete(partner);
    if (position !== undefined && isMap && !Object.is(partner, key)) {
      yield [
        placeOf(before, 'map-key', undefined, index, key),
        placeOf(after, 'map-key', undefined, position, partner),
      ];
    }
    yield [own, position === undefined ? missing(own) : entry(after, b, partner, position)];
    index++;
  }
  for (const [key, position] of positions) {
    const added = entry(after, b, key, position);
    yield [missing(added), added];
  }
}
