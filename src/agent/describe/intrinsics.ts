import { types } from 'node:util';
import { type Callable, ownDescriptor } from '../inspector/reflect.js';

// The built-ins of objscope's own realm work on the user's values, and nobody can have replaced them.

export const TypedArrayPrototype = Reflect.getPrototypeOf(Uint8Array.prototype) as object;

/** Runs a built-in getter on a value, around any override. */
export function intrinsic<Result>(prototype: object, key: string | symbol, value: unknown): Result {
  return Reflect.apply(ownDescriptor(prototype, key)?.get as Callable, value, []) as Result;
}

export function lengthOf(list: object): number {
  return Array.isArray(list) ? list.length : intrinsic(TypedArrayPrototype, 'length', list);
}

export function sizeOf(collection: object): number {
  return intrinsic(types.isMap(collection) ? Map.prototype : Set.prototype, 'size', collection);
}

/** A Map's keys or a Set's values. */
export function keysIn(collection: object): IterableIterator<unknown> {
  return types.isMap(collection) ? Map.prototype.keys.call(collection) : Set.prototype.keys.call(collection);
}

export function valueIn(map: object, key: unknown): unknown {
  return Map.prototype.get.call(map, key);
}

/** The bytes of a buffer or of a view of one, not copied. Undefined when they are detached or out of bounds. */
export function bytesOf(value: object): Uint8Array | undefined {
  try {
    if (types.isAnyArrayBuffer(value)) {
      const prototype = types.isArrayBuffer(value) ? ArrayBuffer.prototype : SharedArrayBuffer.prototype;
      return new Uint8Array(value, 0, intrinsic(prototype, 'byteLength', value));
    }
    const prototype = types.isDataView(value) ? DataView.prototype : TypedArrayPrototype;
    const part = <Part>(key: string): Part => intrinsic<Part>(prototype, key, value);
    return new Uint8Array(part<ArrayBuffer>('buffer'), part('byteOffset'), part('byteLength'));
  } catch {
    return undefined;
  }
}

const FLAGS = {
  d: 'hasIndices',
  g: 'global',
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  v: 'unicodeSets',
  y: 'sticky',
};

/** The built-in `flags` getter would ask the value for each flag, and so run a subclass's getters. */
export function flagsOf(pattern: unknown): string {
  const set = Object.entries(FLAGS).filter(([, key]) => intrinsic(RegExp.prototype, key, pattern));
  return set.map(([letter]) => letter).join('');
}
