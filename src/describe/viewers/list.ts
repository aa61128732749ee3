import { types } from 'node:util';
import { nonIndexKeys } from '../../engine/containers.js';
import { formatCount } from '../../text/count.js';
import { bytesOf, lengthOf } from '../intrinsics.js';
import { isIndex, type Key } from '../keys.js';
import type { Look } from '../look.js';
import { ownPlace, propertySlot } from '../property-slot.js';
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

export function extraKeys(list: object, length: number, look: Look): Key[] {
  if (length <= LONGEST_LISTED) return look.keysOf(list).filter((key) => !isIndex(key));
  const keys = nonIndexKeys(list) as Key[] | undefined;
  if (!keys) look.note('keys other than its indices could not be listed');
  return keys ?? [...(Object.hasOwn(list, 'length') ? ['length'] : []), ...Object.getOwnPropertySymbols(list)];
}

/** Evenly spread indices, the first and the last among them. */
export function spread(length: number, count: number): number[] {
  if (length <= count) return Array.from({ length }, (_, index) => index);
  return Array.from({ length: count }, (_, step) => Math.round((step * (length - 1)) / (count - 1)));
}

/** The filled indices of an array that is mostly holes, and otherwise undefined. */
function sparseIndices(list: object, length: number, look: Look): Key[] | undefined {
  const probes = spread(length, PROBES);
  const filled = probes.filter((index) => Object.hasOwn(list, index)).length;
  const inner = Math.max(0, filled - 2);
  if (filled * 2 >= probes.length || (inner / PROBES) * length > MOST_SPARSE_ELEMENTS) return undefined;
  return look.keysOf(list).filter(isIndex);
}

function elementSlot(list: object, index: Key, look: Look): Slot {
  const slot = propertySlot({ ...ownPlace(list), assignee: types.isProxy(look.root) ? look.root : list }, index, look);
  return slot.property?.descriptor ? slot : makeSlot(look, { ...slot, label: '(empty)' });
}

function elementsOf(list: object, look: Look): SlotList {
  const length = lengthOf(list);
  const sparse = sparseIndices(list, length, look);
  if (sparse) look.note(`sparse: ${formatCount(sparse.length)} of its ${formatCount(length)} places are filled`);
  return lazyList(sparse?.length ?? length, (index) => elementSlot(list, sparse?.[index] ?? String(index), look));
}

function previewList(list: object, at: Previewing): string {
  const length = lengthOf(list);
  const sparse = at.isDeep || length <= 10 ? undefined : sparseIndices(list, length, at.look);
  const items = (opening: string): string =>
    bracketed([opening, ']'], sparse?.length ?? length, at, (index, width) => {
      const key = sparse?.[index];
      return `${key ? `${String(key)}: ` : ''}${previewProperty(list, key ?? String(index), width, at)}`;
    });
  const label = `${at.type}(${formatCount(length)})`;
  if (at.isDeep && length > 0) return label;
  return items(at.type === 'Array' && !sparse ? '[' : `${label} [`);
}

export const arrayViewer: Viewer<unknown[]> = {
  kind: 'array',
  matches: Array.isArray,
  preview: previewList,
  open(array, look) {
    const entries = elementsOf(array, look);
    const keys = extraKeys(array, entries.total, look);
    return { size: formatCount(array.length), entries, keys, routineKeys: ['length'], isData: true };
  },
};

export const typedArrayViewer: Viewer = {
  kind: 'typed-array',
  matches: types.isTypedArray,
  preview: previewList,
  open(array, look) {
    if (!bytesOf(array)) look.note('its buffer is detached');
    const entries = elementsOf(array, look);
    return { size: formatCount(entries.total), entries, keys: extraKeys(array, entries.total, look), isData: true };
  },
};
