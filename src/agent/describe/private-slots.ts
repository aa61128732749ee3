import { type Reading, valueReading } from '../inspector/guard.js';
import { type PrivateName, privateNamesOf } from '../inspector/private-names.js';
import { privateGetter, readPrivate, readPrivateNamesakes, writePrivate } from '../inspector/privates.js';
import type { Callable } from '../inspector/reflect.js';
import { hasInspector } from '../inspector/session.js';
import { nameOfFunction } from './chain.js';
import type { Inspection } from './inspection.js';
import { makeSlot } from './slots.js';
import type { Slot } from './view.js';

/** A `#` member, with a getter and its setter counted as one. */
export interface PrivateMember {
  name: string;
  kinds: PrivateName['kind'][];
  type: Callable;
  isStatic: boolean;
}

export function privateMembersOf(type: Callable, isStatic: boolean): PrivateMember[] {
  const declared = privateNamesOf(type).filter((member) => member.isStatic === isStatic);
  return [...new Set(declared.map(({ name }) => name))].map((name) => {
    const kinds = declared.filter((member) => member.name === name).map(({ kind }) => kind);
    return { name, kinds, type, isStatic };
  });
}

const UNREADABLE: Reading = { state: 'not-run', reason: 'cannot be read without running code' };

function isAccessor({ kinds }: PrivateMember): boolean {
  return kinds.includes('get') || kinds.includes('set');
}

function readMember(
  holder: object,
  member: PrivateMember,
  namesakes: PrivateMember[],
  inspection: Inspection,
): Reading {
  if (!hasInspector()) return { state: 'not-run', reason: 'no inspector to read it' };
  if (isAccessor(member)) {
    if (!member.kinds.includes('get')) return valueReading(undefined);
    const getter = namesakes.filter(isAccessor).length === 1 && privateGetter(holder, member.name);
    return getter ? inspection.call(getter, holder) : UNREADABLE;
  }
  if (namesakes.length === 1) {
    const read = readPrivate(holder, member.name);
    return read ? valueReading(read.value) : { state: 'uninitialized' };
  }
  const inOrder = ['field', 'method'].flatMap((kind) => namesakes.filter(({ kinds }) => kinds[0] === kind));
  const values = readPrivateNamesakes(holder, member.name);
  return values?.length === inOrder.length ? valueReading(values[inOrder.indexOf(member)]) : UNREADABLE;
}

function privateFlags(member: PrivateMember): string[] {
  return ['private', ...(member.isStatic ? ['static'] : []), ...(isAccessor(member) ? member.kinds.toSorted() : [])];
}

/** The slot of one of `members`, which are all that the holder has, base class first. */
export function privateSlot(
  holder: object,
  member: PrivateMember,
  members: PrivateMember[],
  inspection: Inspection,
): Slot {
  const { name, kinds, type, isStatic } = member;
  const namesakes = members.filter((other) => other.name === name);
  const parts = {
    name,
    owner: isStatic || (kinds[0] === 'field' && namesakes.length === 1) ? null : nameOfFunction(type),
    flags: privateFlags(member),
    property: { key: name, holder, receiver: holder },
    read: () => readMember(holder, member, namesakes, inspection),
  };
  // No expression can say which class's member it means.
  if (namesakes.length > 1) return makeSlot(inspection, parts);
  return makeSlot(inspection, {
    ...parts,
    force: kinds.includes('get') ? () => forceGetter(holder, name) : undefined,
    write(value) {
      const reason = kinds.includes('field') || kinds.includes('set') ? 'it was refused' : 'it has no setter';
      if (!writePrivate(holder, name, value)) throw new TypeError(`Cannot set ${name}: ${reason}`);
    },
    pathFrom: (parent) => `${parent}.${name}`,
  });
}

function forceGetter(holder: object, name: string): unknown {
  const getter = privateGetter(holder, name);
  if (getter) return Reflect.apply(getter, holder, []);
  const read = readPrivate(holder, name);
  if (!read) throw new Error(`the getter of ${name} threw`);
  return read.value;
}

/** A `#` member that a class declares for its instances, seen from the class. */
export function declaredPrivateSlot(member: PrivateMember, inspection: Inspection): Slot {
  return makeSlot(inspection, {
    name: member.name,
    owner: nameOfFunction(member.type),
    flags: ['instance', ...privateFlags(member)],
    label: `(a ${isAccessor(member) ? 'property' : member.kinds[0]} of each instance)`,
    read: () => ({ state: 'not-run', reason: 'needs an instance' }),
  });
}
