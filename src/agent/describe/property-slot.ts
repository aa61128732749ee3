import { type Reading, valueReading } from '../inspector/guard.js';
import { isAccessor, isObject, ownDescriptor } from '../inspector/reflect.js';
import { readAccessor, readRiskyStack } from './getters.js';
import type { Inspection } from './inspection.js';
import { type Key, keyName, keyPath } from './keys.js';
import { makeSlot } from './slots.js';
import type { Slot } from './view.js';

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

function flagsOf(level: Level, key: Key, descriptor: PropertyDescriptor | undefined): string[] {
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
    flags: flagsOf(level, key, descriptor),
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
