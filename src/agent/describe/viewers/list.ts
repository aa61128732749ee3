import { types } from 'node:util';
import { formatCount } from '../../../text/count.js';
import { nonIndexKeys } from '../../inspector/containers.js';
import { ownDescriptor } from '../../inspector/reflect.js';
import type { Inspection } from '../inspection.js';
import { bytesOf, lengthOf, sizeOf } from '../intrinsics.js';
import { isIndex, type Key, keyName } from '../keys.js';
import { ownLevel, propertySlot } from '../property-slot.js';
import { lazyList, makeSlot } from '../slots.js';
import type { Slot, SlotList } from '../view.js';
import { previewProperty } from './object.js';
import { bracketed, type Previewing, type Viewer } from './viewer.js';

/** Listing an array's keys makes a string of every index, so past this length the engine is asked for the others. */
const LONGEST_LISTED = 2_000;
const PROBES = 64;
const MOST_SPARSE_ELEMENTS = 100_000;

export function isList(value: unknown): value is object {
  return !types.isProxy(value) && (Array.isArray(value) || types.isTypedArray(value));
}

/** How many items a list, a Map or a Set holds, and 0 for anything else. */
export function countOfItems(value: unknown): number {
  if (types.isMap(value) || types.isSet(value)) return sizeOf(value);
  return isList(value) ? lengthOf(value) : 0;
}

export function extraKeys(list: object, length: number, inspection: Inspection): Key[] {
  if (length <= LONGEST_LISTED) return inspection.keysOf(list).filter((key) => !isIndex(key));
  const keys = nonIndexKeys(list) as Key[] | undefined;
  if (!keys) inspection.note('keys other than its indices could not be listed');
  return keys ?? [...(Object.hasOwn(list, 'length') ? ['length'] : []), ...Object.getOwnPropertySymbols(list)];
}

/** Evenly spread indices, the first and the last among them. */
export function spread(length: number, count: number): number[] {
  if (length <= count) return Array.from({ length }, (_, index) => index);
  return Array.from({ length: count }, (_, step) => Math.round((step * (length - 1)) / (count - 1)));
}

/** The filled indices of an array that is mostly holes, and otherwise undefined. */
function sparseIndices(list: object, length: number, inspection: Inspection): Key[] | undefined {
  const probes = spread(length, PROBES);
  const filled = probes.filter((index) => Object.hasOwn(list, index)).length;
  const inner = Math.max(0, filled - 2);
  if (filled * 2 >= probes.length || (inner / PROBES) * length > MOST_SPARSE_ELEMENTS) return undefined;
  return inspection.keysOf(list).filter(isIndex);
}

function elementSlot(list: object, index: Key, inspection: Inspection): Slot {
  const slot = propertySlot(
    { ...ownLevel(list), assignee: types.isProxy(inspection.root) ? inspection.root : list },
    index,
    inspection,
  );
  return slot.property?.descriptor ? slot : makeSlot(inspection, { ...slot, label: '(empty)' });
}

function elementsOf(list: object, inspection: Inspection): SlotList {
  const length = lengthOf(list);
  const sparse = sparseIndices(list, length, inspection);
  if (sparse) inspection.note(`sparse: ${formatCount(sparse.length)} of its ${formatCount(length)} places are filled`);
  return lazyList(sparse?.length ?? length, (index) => elementSlot(list, sparse?.[index] ?? String(index), inspection));
}

function previewList(list: object, at: Previewing): string {
  const length = lengthOf(list);
  const sparse = at.isDeep || length <= 10 ? undefined : sparseIndices(list, length, at.inspection);
  const count = sparse?.length ?? length;
  const { maxArrayLength = Infinity } = at.inspection.options;
  // Such as the `index` and `groups` of a match.
  const extra = at.isWhole && length < Math.min(at.width, maxArrayLength) ? extraKeys(list, length, at.inspection) : [];
  const named = extra.filter((key) => ownDescriptor(list, key)?.enumerable);
  const item = (index: number, width: number): string => {
    const key = index < count ? sparse?.[index] : named[index - count];
    return `${key ? `${keyName(key)}: ` : ''}${previewProperty(list, key ?? String(index), width, at)}`;
  };
  const items = (opening: string): string => bracketed([opening, ']'], count + named.length, at, item, maxArrayLength);
  const label = `${at.type}(${formatCount(length)})`;
  if (at.isDeep && length > 0) return label;
  return items(at.type === 'Array' && !sparse ? '[' : `${label} [`);
}

export const arrayViewer: Viewer<unknown[]> = {
  kind: 'array',
  matches: Array.isArray,
  preview: previewList,
  open(array, inspection) {
    const entries = elementsOf(array, inspection);
    const keys = extraKeys(array, entries.total, inspection);
    return { size: formatCount(array.length), entries, keys, routineKeys: ['length'], isData: true };
  },
};

export const typedArrayViewer: Viewer = {
  kind: 'typed-array',
  matches: types.isTypedArray,
  preview: previewList,
  open(array, inspection) {
    if (!bytesOf(array)) inspection.note('its buffer is detached');
    const entries = elementsOf(array, inspection);
    return {
      size: formatCount(entries.total),
      entries,
      keys: extraKeys(array, entries.total, inspection),
      isData: true,
    };
  },
};
