import { types } from 'node:util';
import type { DescribeOptions, LiveMember, MemberFilter } from '../../options.js';
import type { Steps } from '../../protocol/steps.js';
import type { PanelReport, Preferences } from '../../protocol/values.js';
import { createReader, type SignatureReader, withDeclarations } from '../signatures/index.js';
import { withLazyMethods } from './lazy-methods.js';
import { viewOf } from './open.js';
import { panelReport } from './panel.js';
import { inspectionOf } from './preview.js';
import { FULL_LIMITS, reportOf } from './report.js';
import { resultOf } from './slots.js';
import type { Slot } from './view.js';

export { addViewer } from './added-viewers.js';
export { locationOfLink, typeOf } from './chain.js';
export { dataOf } from './contents.js';
export { withLazyMethods } from './lazy-methods.js';
export { viewOf } from './open.js';
export { previewOf } from './preview.js';
export { attributeOf, FULL_LIMITS, methodOf, reportOf } from './report.js';
export type { Link, Slot, SlotList, View } from './view.js';

/**
 * The report on a value. Given a `width`, it is for a panel, with nested data opened downwards. It pauses only for
 * packages' declarations.
 */
export function* describe(
  value: unknown,
  options: DescribeOptions = {},
  width?: number,
  preferences: Preferences = { showsPrivate: options.private ?? true },
): Steps<PanelReport> {
  const inspection = inspectionOf(value, preferences);
  const view = viewOf(value, { fold: options.all ? 'none' : 'shared' }, inspection);
  const read = (reader: SignatureReader): PanelReport =>
    width === undefined
      ? reportOf(withLazyMethods(view, reader), reader)
      : panelReport(withLazyMethods(view, reader), reader, { ...FULL_LIMITS, width }, Infinity, inspection);
  return options.declarations ? yield* withDeclarations(read) : read(createReader({ packages: false }));
}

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
  const view = viewOf(value, { preferences: { showsPrivate: filter.private ?? true } });
  const lists = { attribute: view.attributes, method: view.methods };
  return (filter.kind ? [filter.kind] : (['attribute', 'method'] as const)).flatMap((kind) =>
    lists[kind]
      .slice(0, Infinity)
      .filter((slot) => passes(slot, filter))
      .map((slot): LiveMember => {
        const { name, owner, flags, property } = slot;
        const reading = slot.read();
        return { key: property?.key ?? name, kind, owner, flags, value: resultOf(reading), state: reading.state };
      }),
  );
}
