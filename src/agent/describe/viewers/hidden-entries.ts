import { types } from 'node:util';
import { countOf, formatCount } from '../../../text/count.js';
import { hiddenEntries } from '../../inspector/containers.js';
import { findDescriptor, hasOwn, isCallable, isNative } from '../../inspector/reflect.js';
import type { Inspection } from '../inspection.js';
import { lazyList, valueSlot } from '../slots.js';
import { KEY_WIDTH } from './collection.js';
import type { Parts, Viewer } from './viewer.js';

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
      'key' in entry ? inspection.preview(entry.key, KEY_WIDTH) : String(index),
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
    const next: unknown = findDescriptor(value, 'next')?.value;
    return isCallable(next) && isNative(next) && !hasOwn(value, 'next');
  },
  preview: (_, { type }) => `${type} {…}`,
  open(iterator, inspection) {
    if (types.isMapIterator(iterator) || types.isSetIterator(iterator)) return openHidden(iterator, inspection);
    inspection.note('what it has left is unknown, since looking would advance it');
    return { isData: true };
  },
};

function deref(reference: object): { target: unknown } | undefined {
  try {
    return { target: WeakRef.prototype.deref.call(reference) };
  } catch {
    return undefined;
  }
}

export const weakRefViewer: Viewer = {
  kind: 'weak-ref',
  matches: (value) => findDescriptor(value, 'deref') !== undefined && deref(value) !== undefined,
  preview(reference, { type, width, child }) {
    const target = deref(reference)?.target;
    return `${type} { ${target === undefined ? '(collected)' : child(target, width - type.length - 5)} }`;
  },
  open(reference, inspection) {
    const target = deref(reference)?.target;
    const label = target === undefined ? '(collected)' : undefined;
    return {
      isData: true,
      internals: () => [valueSlot(inspection, '[[Target]]', target, { label, pathFrom: (ref) => `${ref}.deref()` })],
    };
  },
};
