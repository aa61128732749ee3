import { type Reading, valueReading } from '../engine/guard.js';
import { isAccessor, isObject, ownDescriptor } from '../engine/reflect.js';
import { readAccessor, readRiskyStack } from './getters.js';
import { type Key, keyName, keyPath } from './keys.js';
import type { Look } from './look.js';
import { makeSlot } from './slots.js';
import type { Slot } from './view.js';

/** One object along a value's chain, as a source of members. */
export interface Place {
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
  /** Runs before each of its getters is read. */
  readAhead?(): void;
}

export function ownPlace(holder: object): Place {
  return { holder, receiver: holder, owner: null, depth: 0, flags: [] };
}

function flagsOf(place: Place, key: Key, descriptor: PropertyDescriptor | undefined): string[] {
  const flags = place.flags.slice();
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

function readProperty(place: Place, key: Key, descriptor: PropertyDescriptor | undefined, look: Look): Reading {
  if (!descriptor) return { state: 'uninitialized' };
  if (!descriptor.get) return valueReading(descriptor.value);
  if (place.lacksInstance) return { state: 'not-run', reason: 'needs an instance' };
  place.readAhead?.();
  return readAccessor(descriptor.get, place.holder, key, place.receiver, look);
}

export function propertySlot(place: Place, key: Key, look: Look): Slot {
  const { holder, receiver, assignee = receiver, owner, depth, step = '' } = place;
  const stack = readRiskyStack(holder, key, look);
  const descriptor = stack ? undefined : ownDescriptor(holder, key);
  return makeSlot(look, {
    name: keyName(key),
    owner,
    flags: flagsOf(place, key, descriptor),
    property: { key, holder, receiver, descriptor },
    label: descriptor?.set && !descriptor.get ? '(no getter)' : undefined,
    read: () => stack ?? readProperty(place, key, descriptor, look),
    force: stack || descriptor?.get ? () => Reflect.get(holder, key, receiver) : undefined,
    write(value) {
      if (!isObject(assignee) || !Reflect.set(assignee, key, value)) {
        throw new TypeError(`Cannot set ${keyName(key)}: ${refusal(receiver, descriptor)}`);
      }
    },
    pathFrom: (parent) => keyPath(parent + step, key, holder, depth),
  });
}
