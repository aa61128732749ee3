import { nameOfFunction } from '../describe/chain.js';
import { previewOf } from '../describe/index.js';
import { prototypePath } from '../describe/keys.js';
import { lazyList, listOf } from '../describe/slots.js';
import type { Lines, Link, Slot, SlotList, View } from '../describe/view.js';
import { valueReading } from '../engine/guard.js';
import { isObject } from '../engine/reflect.js';
import type { Section } from '../explorer/source.js';
import { attributeHeading, methodHeading } from '../panel/headings.js';
import { groupBy } from '../text/groups.js';
import { textLines, wrapLines } from './text.js';

/** A section of the list, and the slots behind it. */
export interface Part {
  kind: Section['kind'];
  title: string;
  slots: SlotList;
}

/** A slot for something that is not a member. */
export function plainSlot(name: string, value: unknown, pathFrom?: Slot['pathFrom']): Slot {
  const preview = (width?: number): string => previewOf(value, width);
  return { name, owner: null, flags: [], read: () => valueReading(value), preview, pathFrom };
}

function lineSlots(lines: Lines | undefined): SlotList {
  return lazyList(lines?.total ?? 0, (line) => plainSlot('', lines?.slice(line, line + 1)[0]));
}

/** A function or a primitive is mostly not its members, so it gets a row of its own. */
function selfPart({ value, callable, text, kind }: View, name: string): Part {
  const slot = plainSlot(callable ? nameOfFunction(callable) : name, callable ?? value, (path) => path);
  const slots = callable || !(isObject(value) || text) ? [slot] : [];
  const title = kind === 'class' ? 'Constructor' : callable ? 'Signature' : 'Value';
  return { kind: 'self', title, slots: listOf(slots) };
}

function grouped(kind: Part['kind'], slots: Slot[], headingOf: (slot: Slot) => string): Part[] {
  return groupBy(slots, headingOf).map(({ heading, items }) => ({ kind, title: heading, slots: listOf(items) }));
}

function attributeParts({ kind, attributes }: View): Part[] {
  if (kind === 'class') return grouped('attributes', attributes.slice(0, attributes.total), attributeHeading);
  return [{ kind: 'attributes', title: kind === 'workspace' ? 'Variables' : 'Attributes', slots: attributes }];
}

function methodParts({ kind, callable, chain, methods: list }: View): Part[] {
  const methods = list.slice(0, list.total);
  const owner = { kind, chain, methods, name: callable && nameOfFunction(callable) };
  return grouped('methods', methods, (slot) => methodHeading(slot, owner));
}

/** A promise or a generator is mostly its internals, a proxy its target's data, and a class its methods. */
function memberParts(view: View): Part[] {
  const internals: Part = { kind: 'internals', title: 'Internals', slots: view.internals() };
  const [attributes, methods] = [attributeParts(view), methodParts(view)];
  if (view.kind === 'proxy' || view.entries) return [...attributes, internals, ...methods];
  return view.callable ? [...attributes, ...methods, internals] : [internals, ...attributes, ...methods];
}

function linkSlot({ name, prototype }: Link, index: number): Slot {
  return plainSlot(name, prototype, (path) => prototypePath(path, index + 1));
}

/** The sections of a value's list, none of them empty. */
export function partsOf(view: View, name: string, width: number): Part[] {
  const parts: Part[] = [
    selfPart(view, name),
    { kind: 'text', title: view.kind === 'bytes' ? 'Bytes' : 'Text', slots: lineSlots(textLines(view, width)) },
    { kind: 'entries', title: 'Entries', slots: view.entries ?? listOf([]) },
    ...memberParts(view),
    { kind: 'chain', title: 'Prototype chain', slots: listOf(view.chain.map(linkSlot)) },
    { kind: 'notes', title: 'Notes', slots: lineSlots(wrapLines(view.notes, Math.ceil(width / 2))) },
  ];
  return parts.filter(({ slots }) => slots.total > 0);
}
