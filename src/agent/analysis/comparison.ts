import { types } from 'node:util';
import { builtIns } from '../../host.js';
import { previewOf, typeOf } from '../describe/index.js';
import { bytesOf, keysIn, lengthOf, valueIn } from '../describe/intrinsics.js';
import type { Key } from '../describe/keys.js';
import { isList } from '../describe/viewers/list.js';
import { innermostTarget } from '../inspector/containers.js';
import { privateNamesOf } from '../inspector/private-names.js';
import {
  classesOf,
  classNameOf,
  constructorOf,
  findDescriptor,
  isCallable,
  isNative,
  isObject,
  ownDescriptor,
  ownKeys,
  prototypesOf,
  sourceText,
} from '../inspector/reflect.js';
import { quantityOf } from './columns.js';
import { type Place, placeOf, rootPlace, type Step } from './place.js';
import { ABSENT, indicesOf, isBuiltInPrototype, type Reader, UNREAD } from './reader.js';

/** How an object holds its content, besides its members. `opaque`: where nothing shows it. */
type Sort = 'members' | 'list' | 'map' | 'set' | 'bytes' | 'function' | 'simple' | 'opaque';

/** A width that no preview is cut to. */
const WHOLE = 1e9;
const DEEPEST_IN_A_QUANTITY = 3;
const STEPS_TO_TRY_EQUALITY = 1000;

/** It has something to write as JSON, and no member that could hold it: a polyfill keeps that in a WeakMap. */
function keepsStateElsewhere(object: object): boolean {
  if (!findDescriptor(object, 'toJSON') || ownKeys(object)?.length !== 0) return false;
  return classesOf(object).every((type) => privateNamesOf(type).length === 0);
}

function isOpaque(object: object): boolean {
  if (types.isNativeError(object) || constructorOf(object)) return false;
  const isSpecial = (prototype: object): boolean =>
    !types.isProxy(prototype) &&
    isBuiltInPrototype(prototype) &&
    !/^(Object|Error)$/.test(classNameOf(prototype) ?? '');
  return (
    types.isExternal(object) ||
    keepsStateElsewhere(object) ||
    prototypesOf(object).some(isSpecial) ||
    /^(\w+ ){1,2}Iterator$|^(Async)?Generator$/.test(typeOf(object))
  );
}

function sortOf(object: object): Sort {
  if (isList(object)) return 'list';
  if (Reflect.getPrototypeOf(object) === builtIns.Object.prototype) return 'members';
  if (isCallable(object))
    return isNative(object) && sourceText(object).startsWith('function ()') ? 'opaque' : 'function';
  if (types.isMap(object)) return 'map';
  if (types.isSet(object)) return 'set';
  if (types.isAnyArrayBuffer(object) || types.isDataView(object)) return 'bytes';
  if (types.isDate(object) || types.isRegExp(object) || types.isBoxedPrimitive(object)) return 'simple';
  return isOpaque(object) ? 'opaque' : 'members';
}

function haveSameBytes(a: object, b: object): boolean {
  const [inA, inB] = [bytesOf(a), bytesOf(b)];
  return inA && inB ? Buffer.compare(inA, inB) === 0 : inA === inB;
}

/** Compares what two objects of one sort hold as a whole: a function's source, a date's time, a buffer's bytes. */
function differAsWholes(sort: Sort, a: object, b: object): boolean {
  if (sort === 'bytes') return !haveSameBytes(a, b);
  if (isCallable(a) && isCallable(b)) return sourceText(a) !== sourceText(b);
  if (sort === 'opaque') return typeOf(a) !== typeOf(b);
  return sort === 'simple' && previewOf(a, WHOLE) !== previewOf(b, WHOLE);
}

/** The same place in two values. One that lacks it has the value ABSENT there. */
type Pair = [before: Place, after: Place];
type Equality = (a: unknown, b: unknown) => boolean;

/** For a member that cannot be read: whether both sides at least compute it in the same way. */
function shareGetter(pair: Pair): boolean {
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

function* memberPairs(pair: Pair, a: object, b: object, reader: Reader): Generator<Pair> {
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

/**
 * Elements pair by index. When the lengths differ, an ending that both share is set aside, so an insertion is one
 * change.
 */
function* elementPairs(pair: Pair, a: object, b: object, reader: Reader, areEqual: Equality): Generator<Pair> {
  let [endA, endB] = [lengthOf(a), lengthOf(b)];
  const item = (list: object, index: number, end: number): unknown => (index < end ? reader.read(list, index) : ABSENT);
  const at = (index: number): Pair =>
    child(pair, 'element', undefined, index, item(a, index, endA), item(b, index, endB));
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

/** Entries of two Maps or two Sets pair by key. Keys that are objects, and in one alone, pair in their order. */
function* entryPairs([before, after]: Pair, a: object, b: object): Generator<Pair> {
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

export interface Difference {
  /** `unknown`: two objects whose content cannot be read. */
  kind: 'added' | 'removed' | 'changed' | 'unknown';
  before: Place;
  after: Place;
}

/** Compares two values depth first. It holds no stack of calls, so any depth will do. */
export class Comparison {
  readonly #reader: Reader;
  readonly #isTrial: boolean;
  /** What each object has been compared with. Most have only the one partner. */
  readonly #firstPartners = new Map<object, object>();
  readonly #laterPartners = new Map<object, Set<object>>();
  readonly #pending: Iterator<Pair>[];

  constructor(pair: Pair, reader: Reader, isTrial = false) {
    this.#reader = reader;
    this.#isTrial = isTrial;
    this.#pending = [[pair].values()];
  }

  get isDone(): boolean {
    return this.#pending.length === 0;
  }

  get objects(): number {
    return this.#firstPartners.size;
  }

  /** Compares one more place, and gives the difference if it has one. */
  step(): Difference | undefined {
    const next = this.#pending.at(-1)?.next();
    if (!next || next.done) return void this.#pending.pop();
    const kind = this.#compare(next.value);
    return kind && (this.#changedQuantity(next.value) ?? { kind, before: next.value[0], after: next.value[1] });
  }

  /** A difference inside a decimal or a library's date is one change of that value. The rest of it is passed over. */
  #changedQuantity([{ parent: before }, { parent: after }]: Pair, levels = 1): Difference | undefined {
    if (!before || !after || this.#isTrial || levels > DEEPEST_IN_A_QUANTITY) return undefined;
    const outer = this.#changedQuantity([before, after], levels + 1);
    if (outer) return outer;
    const [a, b] = [before.value, after.value] as [object, object];
    if (quantityOf(a, this.#reader) === undefined || this.#compareTexts(a, b) !== 'changed') return undefined;
    this.#pending.length -= levels;
    return { kind: 'changed', before, after };
  }

  #compare(pair: Pair): Difference['kind'] | undefined {
    const [{ value: before, step }, { value: after }] = pair;
    if (before === ABSENT || after === ABSENT)
      return before === after ? undefined : before === ABSENT ? 'added' : 'removed';
    if (before === UNREAD || after === UNREAD) return shareGetter(pair) ? undefined : 'changed';
    if (Object.is(before, after)) return undefined;
    if (!isObject(before) || !isObject(after)) return 'changed';
    const [a, b] = [innermostTarget(before), innermostTarget(after)];
    if (!a || !b) return 'unknown';
    if (step === 'prototype' && classNameOf(a) !== classNameOf(b)) return 'changed';
    // The same built-in of two realms.
    if (step === 'prototype' && isBuiltInPrototype(a) && isBuiltInPrototype(b)) return undefined;
    if (a === b || !this.#isNew(a, b)) return undefined;
    const sort = sortOf(a);
    // Objects of different sorts are one change, not a list of unrelated members.
    if (sort !== sortOf(b) || differAsWholes(sort, a, b)) return 'changed';
    if (sort === 'opaque') return this.#compareTexts(a, b);
    this.#pending.push(this.#inside(pair, a, b));
    return undefined;
  }

  #compareTexts(a: object, b: object): Difference['kind'] | undefined {
    const [before, after] = [this.#reader.ownTextOf(a), this.#reader.ownTextOf(b)];
    if (before === undefined || after === undefined) return 'unknown';
    return before === after ? undefined : 'changed';
  }

  #isNew(a: object, b: object): boolean {
    const first = this.#firstPartners.get(a);
    if (first === b || this.#laterPartners.get(a)?.has(b)) return false;
    if (first) this.#laterPartners.set(a, (this.#laterPartners.get(a) ?? new Set()).add(b));
    else this.#firstPartners.set(a, b);
    return true;
  }

  *#inside(pair: Pair, a: object, b: object): Generator<Pair> {
    yield child(pair, 'prototype', undefined, 0, Reflect.getPrototypeOf(a), Reflect.getPrototypeOf(b));
    const areSameNumbers = types.isTypedArray(a) && typeOf(a) === typeOf(b) && haveSameBytes(a, b);
    if (isList(a) && !areSameNumbers) yield* elementPairs(pair, a, b, this.#reader, this.#areEqual);
    if (types.isMap(a) || types.isSet(a)) yield* entryPairs(pair, a, b);
    yield* memberPairs(pair, a, b, this.#reader);
  }

  /** True only when a short comparison proves it. */
  readonly #areEqual: Equality = (a, b) => {
    if (this.#isTrial || a === UNREAD) return false;
    if (Object.is(a, b) || !isObject(a)) return Object.is(a, b);
    const trial = new Comparison([rootPlace('', a), rootPlace('', b)], this.#reader, true);
    for (let steps = 0; steps < STEPS_TO_TRY_EQUALITY && !trial.isDone; steps++) if (trial.step()) return false;
    return trial.isDone;
  };
}
