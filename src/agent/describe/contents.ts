import { types } from 'node:util';
import { Refusal } from '../../protocol/steps.js';
import { formatCount } from '../../text/count.js';
import { targetOf, typeOf } from './chain.js';
import type { Inspection, InspectionOptions } from './inspection.js';
import type { Key } from './keys.js';
import { inspectionOf } from './preview.js';
import { selfDataOf, selfTextOf } from './self-view.js';
import { joinLists, lazyList, listOf, ownLevel, propertySlot } from './slots.js';
import type { SelfView, Slot, SlotList } from './view.js';
import { nodesGetters, printedKeys } from './viewers/object.js';
import { linesOfString } from './viewers/primitive.js';
import { viewerFor } from './viewers/table.js';
import type { Parts } from './viewers/viewer.js';

const MOST_FILTERED_KEYS = 5_000;

/** What an object holds, as `node` would print it: its entries, and then its own enumerable properties. */
export function contentsOf(value: object, inspection: Inspection): SlotList {
  const { entries, keys = inspection.keysOf(value) } = viewerFor(value).open(value, inspection);
  const listed = keys.length > MOST_FILTERED_KEYS ? keys : printedKeys(value, keys);
  const getters = entries ? [] : nodesGetters(value, listed, inspection);
  if (getters.length > 0) return listOf(getters);
  const properties = lazyList(listed.length, (index) =>
    propertySlot(ownLevel(value), listed[index] as Key, inspection),
  );
  return entries ? joinLists([entries, properties]) : properties;
}

/** A slot of a copy, which there is no point in assigning to. `toCopy` gives the expression for the copy. */
export function slotOfCopy(slot: Slot, toCopy: SelfView['pathFrom']): Slot {
  const { pathFrom } = slot;
  return { ...slot, write: undefined, pathFrom: toCopy && pathFrom && ((parent) => pathFrom(toCopy(parent))) };
}

/** What a value says of itself, as the parts of its view. */
export function partsOfSelf({ text, data, total, pathFrom }: SelfView, inspection: Inspection): Parts {
  if (!data) return { text: linesOfString(text ?? '') };
  const contents = contentsOf(data, inspection);
  const slice = (start: number, end: number): Slot[] =>
    contents.slice(start, end).map((slot) => slotOfCopy(slot, pathFrom));
  const isCollection = viewerFor(data).kind !== 'object' || pathFrom?.('').startsWith('Object.fromEntries');
  const size = total === Infinity || !isCollection ? undefined : formatCount(total ?? contents.total);
  return { entries: { total: contents.total, slice }, size, text: undefined };
}

/**
 * The data that a value stands for, for whatever tabulates, plots or saves it. For an array, a Map, a record or a
 * primitive that is the value, or the target of its proxy. For a library's container it is all that its viewer,
 * `toArray`, `toJSON` or iterator gives. A value that describes itself by a text, as a decimal does, gives that text.
 */
export function dataOf(value: unknown, preferences: InspectionOptions): unknown {
  const target = targetOf(value);
  if (!target || Array.isArray(target) || types.isTypedArray(target)) return target ?? value;
  const inspection = inspectionOf(value, { ...preferences, mostItems: Infinity });
  const data = selfDataOf(target, inspection)?.data ?? selfTextOf(target, inspection);
  if (data === undefined && inspection.isRootTooSlow)
    throw new Refusal(
      `This ${typeOf(target)} is too large to read under the guard. Convert it yourself, as with [...x] or x.toArray().`,
    );
  return data ?? target;
}
