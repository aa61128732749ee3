import { types } from 'node:util';
import { countOf, formatCount } from '../../../text/count.js';
import { hiddenEntries } from '../../inspector/containers.js';
import { findMethod, hasOwn, isNative } from '../../inspector/reflect.js';
import type { Inspection } from '../inspection.js';
import { keysIn, sizeOf, valueIn } from '../intrinsics.js';
import { literalOf } from '../keys.js';
import { lazyList, PREVIEW_WIDTH, valueSlot } from '../slots.js';
import type { Slot } from '../view.js';
import { bracketed, type Parts, previewPair, type Viewer } from './viewer.js';

const LONGEST_KEY_IN_A_PATH = 1_000;

/** A Map has no index, so its keys are copied as far as anyone has looked. */
function keyFinder(collection: object): (index: number) => unknown {
  const iterator = keysIn(collection);
  const keys: unknown[] = [];
  return (index) => {
    while (keys.length <= index) keys.push(iterator.next().value);
    return keys[index];
  };
}

/** The expression for the value under `key`, which is the Map's `index`th. */
export function mapEntryPath(parent: string, key: unknown, index: number): string {
  const literal = typeof key === 'string' && key.length > LONGEST_KEY_IN_A_PATH ? undefined : literalOf(key);
  return literal ? `${parent}.get(${literal})` : `[...${parent}.values()][${index}]`;
}

function mapEntry(map: object, key: unknown, index: number, inspection: Inspection): Slot {
  return valueSlot(inspection, inspection.preview(key, PREVIEW_WIDTH), valueIn(map, key), {
    write: (value) => void Map.prototype.set.call(map, key, value),
    pathFrom: (parent) => mapEntryPath(parent, key, index),
  });
}

export const mapViewer: Viewer = {
  kind: 'map',
  matches: types.isMap,
  preview(map, at) {
    const keyAt = keyFinder(map);
    const entry = (index: number, width: number): string =>
      previewPair(keyAt(index), valueIn(map, keyAt(index)), width, at);
    const opening = `${at.type}(${formatCount(sizeOf(map))}) { `;
    return bracketed([opening, ' }'], sizeOf(map), at, entry, at.inspection.options.maxArrayLength);
  },
  open(map, inspection) {
    const keyAt = keyFinder(map);
    const size = sizeOf(map);
    const keySlot = (index: number): Slot =>
      valueSlot(inspection, `[[Key ${index}]]`, keyAt(index), {
        pathFrom: (parent) => `[...${parent}.keys()][${index}]`,
      });
    return {
      size: formatCount(size),
      entries: lazyList(size, (index) => mapEntry(map, keyAt(index), index, inspection)),
      // An entry opens its value, so a key that is an object needs a row of its own to be opened.
      internals: () =>
        lazyList(size, keySlot)
          .slice(0, 100)
          .filter((_, index) => Object(keyAt(index)) === keyAt(index)),
      isData: true,
    };
  },
};

export const setViewer: Viewer = {
  kind: 'set',
  matches: types.isSet,
  preview(set, at) {
    const valueAt = keyFinder(set);
    const opening = `${at.type}(${formatCount(sizeOf(set))}) { `;
    const item = (index: number, width: number): string => at.child(valueAt(index), width);
    return bracketed([opening, ' }'], sizeOf(set), at, item, at.inspection.options.maxArrayLength);
  },
  open(set, inspection) {
    const valueAt = keyFinder(set);
    const entry = (index: number): Slot =>
      valueSlot(inspection, String(index), valueAt(index), { pathFrom: (parent) => `[...${parent}][${index}]` });
    return { size: formatCount(sizeOf(set)), entries: lazyList(sizeOf(set), entry), isData: true };
  },
};

/** For a collection or an iterator whose entries only the engine can list. */
function openHidden(collection: object, inspection: Inspection): Parts {
  const { total = 0, entries } = hiddenEntries(collection) ?? {};
  if (!entries) {
    inspection.note(
      total ? `its ${countOf(total, 'entry', 'entries')} are too many to fetch` : 'its entries cannot be read',
    );
    return {};
  }
  const slotAt = (index: number) => {
    const entry = entries[index] ?? { value: undefined };
    return valueSlot(
      inspection,
      'key' in entry ? inspection.preview(entry.key, PREVIEW_WIDTH) : String(index),
      entry.value,
    );
  };
  return { size: formatCount(total), entries: lazyList(total, slotAt), isData: true };
}

export const weakCollectionViewer: Viewer = {
  kind: 'weak-map',
  matches: (value) => types.isWeakMap(value) || types.isWeakSet(value),
  preview: (_, { type }) => `${type} {…}`,
  open: (value, inspection) => ({
    ...openHidden(value, inspection),
    kind: types.isWeakMap(value) ? 'weak-map' : 'weak-set',
  }),
};

export const iteratorViewer: Viewer = {
  kind: 'iterator',
  matches(value) {
    const next = findMethod(value, 'next');
    return next !== undefined && isNative(next) && !hasOwn(value, 'next');
  },
  preview: (_, { type }) => `${type} {…}`,
  open(iterator, inspection) {
    if (types.isMapIterator(iterator) || types.isSetIterator(iterator)) return openHidden(iterator, inspection);
    inspection.note('what it has left is unknown, since looking would advance it');
    return { isData: true };
  },
};
