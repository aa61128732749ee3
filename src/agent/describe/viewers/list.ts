import { types } from 'node:util';
import { formatCount } from '../../../text/count.js';
import { nonIndexKeys } from '../../inspector/containers.js';
import { ownDescriptor, prototypesOf } from '../../inspector/reflect.js';
import type { Inspection } from '../inspection.js';
import { bytesOf, lengthOf, sizeOf } from '../intrinsics.js';
import { isIndex, type Key, keyName } from '../keys.js';
import { lazyLines, lazyList, makeSlot, ownLevel, propertySlot } from '../slots.js';
import type { Lines, Slot, SlotList } from '../view.js';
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

const BYTES_IN_A_LINE = 16;

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

function hexDump(bytes: Uint8Array): Lines {
  const digits = Math.max(4, bytes.length.toString(16).length);
  const hexWidth = Math.min(bytes.length, BYTES_IN_A_LINE) * 3;
  return lazyLines(Math.ceil(bytes.length / BYTES_IN_A_LINE), (line) => {
    const offset = line * BYTES_IN_A_LINE;
    const row = bytes.subarray(offset, offset + BYTES_IN_A_LINE);
    const text = String.fromCharCode(...row).replace(/[^ -~]/g, '.');
    return `${offset.toString(16).padStart(digits, '0')}  ${hex(row).padEnd(hexWidth)} ${text}`;
  });
}

/** Buffer, ArrayBuffer, SharedArrayBuffer and DataView. */
export const bytesViewer: Viewer = {
  kind: 'bytes',
  matches: (value) =>
    types.isAnyArrayBuffer(value) ||
    types.isDataView(value) ||
    (types.isUint8Array(value) && prototypesOf(value).includes(Buffer.prototype)),
  preview(value, { type, width, isDeep }) {
    const bytes = bytesOf(value);
    const label = `${type}(${bytes ? formatCount(bytes.length) : 'detached'})`;
    const shown = bytes?.subarray(0, isDeep ? 0 : Math.max(0, (width - label.length - 4) / 3));
    if (!bytes || !shown?.length) return label;
    return `${label} <${hex(shown)}${shown.length < bytes.length ? ' …' : ''}>`;
  },
  open(value, inspection) {
    const bytes = bytesOf(value);
    if (!bytes) inspection.note('its buffer is detached');
    const elements = types.isTypedArray(value) ? typedArrayViewer.open(value, inspection) : {};
    return { ...elements, size: formatCount(bytes?.length ?? 0), text: bytes && hexDump(bytes), isData: true };
  },
};
