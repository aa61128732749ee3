import { types } from 'node:util';
import type { Bytes } from '../../protocol/analysis.js';
import { bytesOf, keysIn, lengthOf, sizeOf, valueIn } from '../describe/intrinsics.js';
import { spread } from '../describe/viewers/list.js';
import { innermostTarget } from '../inspector/containers.js';
import { hasOwn, isCallable, isObject, ownValue, sourceText } from '../inspector/reflect.js';
import type { Reader } from './reader.js';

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
