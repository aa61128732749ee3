import { attempt, type Reading, valueReading } from '../inspector/guard.js';
import type { Inspection } from './inspection.js';
import type { Lines, Slot, SlotList } from './view.js';

export const PREVIEW_WIDTH = 120;

type SlotParts = Pick<Slot, 'name' | 'property' | 'write' | 'pathFrom'> &
  Partial<Pick<Slot, 'owner' | 'flags'>> & {
    read(): Reading;
    /** Reads with no guard. */
    force?(): unknown;
    /** Stands in for the preview, where words say it better than the value would. */
    label?: string;
  };

export function previewReading(reading: Reading, width: number, inspection: Inspection): string {
  if (reading.state === 'value') return inspection.preview(reading.value, width);
  if (reading.state === 'threw') return `(threw ${inspection.preview(reading.error, width - 8)})`;
  return reading.state === 'not-run' ? `(not run: ${reading.reason})` : '(not initialised)';
}

export function makeSlot(inspection: Inspection, parts: SlotParts): Slot {
  const { name, owner = null, flags = [], property, pathFrom, read, force, write, label } = parts;
  let kept: Reading | undefined;
  const slot: Slot = {
    name,
    owner,
    flags,
    property,
    pathFrom,
    read: () => (kept ??= read()),
    preview: (width = PREVIEW_WIDTH) => label ?? previewReading(slot.read(), width, inspection),
  };
  if (force) slot.run = () => (kept = attempt(force));
  if (write) slot.write = write;
  return slot;
}

export function valueSlot(inspection: Inspection, name: string, value: unknown, parts: Partial<SlotParts> = {}): Slot {
  return makeSlot(inspection, { name, read: () => valueReading(value), ...parts });
}

/** A fact in words, such as a promise's state. */
export function factSlot(inspection: Inspection, name: string, fact: string): Slot {
  return valueSlot(inspection, name, fact, { label: fact });
}

/** `total` is higher when some slots are only counted. */
export function listOf(slots: Slot[], total = slots.length): SlotList {
  return { total, slice: (start, end) => slots.slice(start, end) };
}

function range<Item>(start: number, end: number, total: number, itemAt: (index: number) => Item): Item[] {
  return Array.from({ length: Math.min(end, total) - start }, (_, offset) => itemAt(start + offset));
}

export function lazyList(total: number, slotAt: (index: number) => Slot): SlotList {
  return { total, slice: (start, end) => range(start, end, total, slotAt) };
}

export function lazyLines(total: number, lineAt: (index: number) => string): Lines {
  return { total, slice: (start, end) => range(start, end, total, lineAt) };
}

export function linesOf(lines: string[]): Lines {
  return { total: lines.length, slice: (start, end) => lines.slice(start, end) };
}

export function joinLists(lists: SlotList[]): SlotList {
  return {
    total: lists.reduce((sum, list) => sum + list.total, 0),
    slice(start, end) {
      let offset = 0;
      return lists.flatMap((list) => {
        const [from, to] = [Math.max(0, start - offset), end - offset];
        offset += list.total;
        return to > 0 ? list.slice(from, to) : [];
      });
    },
  };
}
