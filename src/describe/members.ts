import { types } from 'node:util';
import type { LiveMember, MemberFilter } from '../options.js';
import { viewOf } from './open.js';
import type { Slot } from './view.js';

function hasName(slot: Slot, name: NonNullable<MemberFilter['name']>): boolean {
  const key = slot.property?.key ?? slot.name;
  if (!types.isRegExp(name)) return key === name;
  // A copy, since a global pattern remembers where it last matched.
  return new RegExp(name).test(typeof key === 'string' ? key : slot.name);
}

function passes(slot: Slot, { own, private: isPrivate, name }: MemberFilter): boolean {
  return (
    (own === undefined || own === (slot.owner === null)) &&
    (isPrivate === undefined || isPrivate === slot.flags.includes('private')) &&
    (name === undefined || hasName(slot, name))
  );
}

/** A value's attributes and methods with their live values. Getters run under the guard. */
export function members(value: unknown, filter: MemberFilter = {}): LiveMember[] {
  const view = viewOf(value, { private: filter.private });
  const lists = { attribute: view.attributes, method: view.methods };
  return (filter.kind ? [filter.kind] : (['attribute', 'method'] as const)).flatMap((kind) =>
    lists[kind]
      .slice(0, Infinity)
      .filter((slot) => passes(slot, filter))
      .map((slot): LiveMember => {
        const { name, owner, flags, property } = slot;
        const reading = slot.read();
        const live = reading.state === 'value' ? reading.value : undefined;
        return { key: property?.key ?? name, kind, owner, flags, value: live, state: reading.state };
      }),
  );
}
