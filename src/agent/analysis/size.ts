import { types } from 'node:util';
import type { Bytes } from '../../protocol/analysis.js';
import { viewOf } from '../describe/index.js';
import { bytesOf, keysIn, lengthOf, sizeOf, valueIn } from '../describe/intrinsics.js';
import { isList, spread } from '../describe/viewers/list.js';
import { innermostTarget } from '../inspector/containers.js';
import { hasOwn, isCallable, isObject, ownValue, prototypesOf, sourceText } from '../inspector/reflect.js';
import type { Reader } from './reader.js';

// The Size and Bytes of :whos. Both come from samples, so their cost does not grow with the value.

const MOST_ROWS_CHECKED = 500;
const MOST_DIMENSIONS = 4;

/** The lengths that these lists all share, level by level. */
function sharedLengths(lists: unknown[], depth: number): number[] {
  if (depth === MOST_DIMENSIONS || lists.length === 0 || !lists.every(isList)) return [];
  const length = lengthOf(lists[0] as object);
  if (lists.some((list) => lengthOf(list) !== length)) return [];
  const indices = spread(length, Math.max(2, Math.floor(MOST_ROWS_CHECKED / lists.length)));
  if (!isList(ownValue(lists[0] as object, 0))) return [length];
  const items = lists.flatMap((list) => indices.map((index) => ownValue(list, index)));
  return [length, ...sharedLengths(items, depth + 1)];
}

/** A table of records has its columns as a second dimension. */
function listShape(list: object): number[] {
  const lengths = sharedLengths([list], 0);
  const grid = lengths.length === 1 && isObject(ownValue(list, 0)) ? viewOf(list).grid : undefined;
  return grid ? [...lengths, grid.totalColumns] : lengths;
}

/** A list's lengths, the count of a collection's entries or an object's keys, or a string's length. Empty for the rest. */
export function shapeOf(value: unknown, reader: Reader): number[] {
  if (typeof value === 'string') return [value.length];
  const object = isObject(value) && innermostTarget(value);
  if (!object || isCallable(object)) return [];
  if (isList(object)) return listShape(object);
  if (types.isMap(object) || types.isSet(object)) return [sizeOf(object)];
  if (types.isAnyArrayBuffer(object) || types.isDataView(object)) return [bytesOf(object)?.length ?? 0];
  const described = prototypesOf(object).length > 1 ? viewOf(object).selfView : undefined;
  if (described?.total !== undefined) return Number.isFinite(described.total) ? [described.total] : [];
  if (isList(described?.data)) return listShape(described.data);
  const members = reader.keysOf(object).length + reader.privateFieldsOf(object).length;
  return members > 0 ? [members] : [];
}

// Sizes in a 64-bit V8.
const WORD = 8;
const HEADER = 3 * WORD;
const SET_ENTRY = 3 * WORD;
const MAP_ENTRY = 4 * WORD;

const SAMPLES_BY_DEPTH = [32, 12, 8];
const MOST_OBJECTS = 300;
const MOST_PRIVATE_READS = 10;

/** An object that was sampled, standing for `scale` of its parent's children. */
interface Sample {
  object: object;
  parent: Sample | undefined;
  depth: number;
  scale: number;
  /** Met more than once, so it stands for itself alone. */
  isShared: boolean;
  bytes: number;
}

interface Contents {
  /** The object's own bytes, without what it refers to. */
  bytes: number;
  children: unknown[];
  /** How many children each of those stands for. */
  scale: number;
}

function isBinary(value: unknown): value is object {
  return types.isAnyArrayBuffer(value) || types.isArrayBufferView(value);
}

/** What a primitive takes besides the word that refers to it. */
function primitiveBytes(value: unknown): number {
  if (typeof value === 'string') return 2 * WORD + value.length;
  if (typeof value === 'number') return (value | 0) === value ? 0 : 2 * WORD;
  return typeof value === 'bigint' || typeof value === 'symbol' ? HEADER : 0;
}

function collectionContents(collection: object, most: number): Contents {
  const keys: unknown[] = [];
  for (const key of keysIn(collection)) if (keys.push(key) === most) break;
  const [size, isMap] = [sizeOf(collection), types.isMap(collection)];
  const children = isMap ? keys.flatMap((key) => [key, valueIn(collection, key)]) : keys;
  return { bytes: HEADER + size * (isMap ? MAP_ENTRY : SET_ENTRY), children, scale: size / keys.length };
}

function contentsOf(object: object, most: number, reader: Reader): Contents {
  if (isBinary(object)) return { bytes: HEADER + (bytesOf(object)?.length ?? 0), children: [], scale: 1 };
  if (isCallable(object)) return { bytes: 8 * WORD + sourceText(object).length, children: [], scale: 1 };
  if (types.isMap(object) || types.isSet(object)) return collectionContents(object, most);
  const keys = Array.isArray(object) ? undefined : reader.keysOf(object).filter((key) => key !== 'stack');
  const total = keys?.length ?? lengthOf(object);
  const sampled = spread(total, most).map((index) => keys?.[index] ?? index);
  const filled = sampled.filter((key) => hasOwn(object, key));
  const values = filled.map((key) => ownValue(object, key));
  // An array of nothing but numbers holds them in its own words.
  const children = !keys && values.every((value) => typeof value === 'number') ? [] : values;
  const scale = total / (sampled.length || 1);
  return { bytes: HEADER + filled.length * scale * WORD, children, scale };
}

function estimate(root: object, reader: Reader): Bytes {
  const first = { object: root, parent: undefined, depth: 0, scale: 1, isShared: false, bytes: 0 };
  const samples = new Map<object, Sample>([[root, first]]);
  let accuracy: Bytes['accuracy'] = 'estimate';
  let privateReads = 0;
  function add(parent: Sample, child: unknown, scale: number): void {
    const known = isObject(child) && samples.get(child);
    if (known) known.isShared = true;
    else if (!isObject(child)) parent.bytes += primitiveBytes(child) * scale;
    else if (samples.size >= MOST_OBJECTS) accuracy = 'at-least';
    else samples.set(child, { object: child, parent, depth: parent.depth + 1, scale, isShared: false, bytes: 0 });
  }
  for (const sample of samples.values()) {
    const object = innermostTarget(sample.object);
    if (!object) continue;
    const { bytes, children, scale } = contentsOf(object, SAMPLES_BY_DEPTH[sample.depth] ?? 4, reader);
    const fields = reader.privateFieldsOf(object);
    sample.bytes = bytes + fields.length * WORD;
    for (const child of children) add(sample, child, scale);
    for (const name of fields)
      if (privateReads++ < MOST_PRIVATE_READS) add(sample, reader.readPrivate(object, name), 1);
  }
  const weightOf = ({ parent, scale, isShared }: Sample): number =>
    parent && !isShared ? scale * weightOf(parent) : 1;
  return { count: [...samples.values()].reduce((sum, sample) => sum + sample.bytes * weightOf(sample), 0), accuracy };
}

/** The memory that a value takes with all that it holds: exact for binary data, and otherwise from a bounded sample. */
export function bytesIn(value: unknown, reader: Reader): Bytes {
  if (isBinary(value)) return { count: bytesOf(value)?.length ?? 0, accuracy: 'exact' };
  return isObject(value) ? estimate(value, reader) : { count: WORD + primitiveBytes(value), accuracy: 'estimate' };
}
