import { types } from 'node:util';
import { viewOf } from '../describe/index.js';
import { bytesOf, lengthOf, sizeOf } from '../describe/intrinsics.js';
import { isList, spread } from '../describe/viewers/list.js';
import { innermostTarget } from '../inspector/containers.js';
import { isCallable, isObject, ownValue, prototypesOf } from '../inspector/reflect.js';
import type { Reader } from './reader.js';

const MOST_ROWS_CHECKED = 500;
const MOST_DIMENSIONS = 4;

/** The lengths that these lists all share, level by level. */
function sharedLengths(lists: unknown[], depth: number): number[] {
  if (depth === MOST_DIMENSIONS || lists.length === 0 || !lists.every(isList)) return [];
  const length = lengthOf(lists[0] as object);
  if (lists.some((list) => lengthOf(list) !== length)) return [];
  const indices = spread(length, Math.max(2, Math.floor(MOST_ROWS_CHECKED / lists.length)));
  if (!isList(ownValue(lists[0] as object, 0))) return [length];
  return [
    length,
    ...sharedLengths(
      lists.flatMap((list) => indices.map((index) => ownValue(list, index))),
      depth + 1,
    ),
  ];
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
