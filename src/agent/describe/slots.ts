import { attempt, type Reading, valueReading } from '../inspector/guard.js';
import { isAccessor, isObject, ownDescriptor } from '../inspector/reflect.js';
import { readAccessor, readRiskyStack } from './getters.js';
import type { Inspection } from './inspection.js';
import { type Key, keyName, keyPath } from './keys.js';
import type { Lines, Slot, SlotList } from './view.js';

export const PREVIEW_WIDTH = 120;

type SlotParts = Pick<Slot, 'name' | 'property' | 'write' | 'pathFrom'> &
  Partial<Pick<Slot, 'owner' | 'flags'>> & {
    read(): Reading;
    /** Reads with no guard. */
    force?(): unknown;
    /** Shown in place of the preview, such as `(no getter)`. */
    label?: string;
  };

/** Undefined for a member that threw or was not read. */
export function resultOf(reading: Reading | undefined): unknown {
  return reading?.state === 'value' ? reading.value : undefined;
}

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

/** One object along a value's chain, as a source of members. */
export interface Level {
  holder: object;
  /** What getters see as `this`. */
  receiver: unknown;
  /** What assignments go to, when that is a proxy around the receiver. */
  assignee?: unknown;
  owner: string | null;
  /** How many prototypes up from the receiver. */
  depth: number;
  flags: string[];
  /** True when the receiver is a prototype, whose getters expect an instance. */
  lacksInstance?: boolean;
  /** What leads from the viewed value to the receiver, such as `.prototype`. */
  step?: string;
}

export function ownLevel(holder: object): Level {
  return { holder, receiver: holder, owner: null, depth: 0, flags: [] };
}

function descriptorFlags(level: Level, key: Key, descriptor: PropertyDescriptor | undefined): string[] {
  const flags = level.flags.slice();
  if (descriptor?.get) flags.push('get');
  if (descriptor?.set) flags.push('set');
  if (descriptor?.writable === false) flags.push('read-only');
  if (descriptor?.enumerable === false) flags.push('non-enumerable');
  if (typeof key === 'symbol') flags.push('symbol');
  return flags;
}

function refusal(receiver: unknown, descriptor: PropertyDescriptor | undefined): string {
  if (!isObject(receiver)) return 'a primitive cannot be changed';
  if (isAccessor(descriptor) && !descriptor?.set) return 'it has a getter and no setter';
  if (descriptor?.writable === false) return descriptor.configurable ? 'it is read-only' : 'it is read-only or frozen';
  return 'the object refused the assignment';
}

function readProperty(
  level: Level,
  key: Key,
  descriptor: PropertyDescriptor | undefined,
  inspection: Inspection,
): Reading {
  if (!descriptor) return { state: 'uninitialized' };
  if (!descriptor.get) return valueReading(descriptor.value);
  if (level.lacksInstance) return { state: 'not-run', reason: 'needs an instance' };
  return readAccessor(descriptor.get, level.holder, key, level.receiver, inspection);
}

export function propertySlot(level: Level, key: Key, inspection: Inspection): Slot {
  const { holder, receiver, assignee = receiver, owner, depth, step = '' } = level;
  const stack = readRiskyStack(holder, key, inspection);
  const descriptor = stack ? undefined : ownDescriptor(holder, key);
  return makeSlot(inspection, {
    name: keyName(key),
    owner,
    flags: descriptorFlags(level, key, descriptor),
    property: { key, holder, receiver, descriptor },
    label: descriptor?.set && !descriptor.get ? '(no getter)' : undefined,
    read: () => stack ?? readProperty(level, key, descriptor, inspection),
    force: stack || descriptor?.get ? () => Reflect.get(holder, key, receiver) : undefined,
    write(value) {
      if (!isObject(assignee) || !Reflect.set(assignee, key, value)) {
        throw new TypeError(`Cannot set ${keyName(key)}: ${refusal(receiver, descriptor)}`);
      }
    },
    pathFrom: (parent) => keyPath(parent + step, key, holder, depth),
  });
}
