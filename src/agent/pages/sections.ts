import { groupBy } from '../../text/groups.js';
import { attributeHeading, methodHeading } from '../../text/headings.js';
import { nameOfFunction } from '../describe/chain.js';
import { previewOf } from '../describe/index.js';
import { prototypePath } from '../describe/keys.js';
import { lazyList, listOf } from '../describe/slots.js';
import type { Lines, Link, Slot, SlotList, View } from '../describe/view.js';
import { valueReading } from '../inspector/guard.js';
import { isObject } from '../inspector/reflect.js';
import { Part } from './part.js';
import { textLines, wrapLines } from './text.js';

type Section = Pick<Part, 'kind' | 'title' | 'slots'>;

/** A slot for something that is not a member. */
export function plainSlot(name: string, value: unknown, pathFrom?: Slot['pathFrom']): Slot {
  const preview = (width?: number): string => previewOf(value, width);
  return { name, owner: null, flags: [], read: () => valueReading(value), preview, pathFrom };
}

function lineSlots(lines: Lines | undefined): SlotList {
  return lazyList(lines?.total ?? 0, (line) => plainSlot('', lines?.slice(line, line + 1)[0]));
}

/** A function or a primitive is mostly not its members, so it gets a row of its own. */
function selfSection({ value, callable, text, kind }: View, name: string): Section {
  const slot = plainSlot(callable ? nameOfFunction(callable) : name, callable ?? value, (path) => path);
  const slots = callable || !(isObject(value) || text) ? [slot] : [];
  const title = kind === 'class' ? 'Constructor' : callable ? 'Signature' : 'Value';
  return { kind: 'self', title, slots: listOf(slots) };
}

function grouped(kind: Section['kind'], slots: Slot[], headingOf: (slot: Slot) => string): Section[] {
  return groupBy(slots, headingOf).map(({ heading, items }) => ({ kind, title: heading, slots: listOf(items) }));
}

function attributeSections({ kind, attributes }: View): Section[] {
  if (kind === 'class') return grouped('attributes', attributes.slice(0, attributes.total), attributeHeading);
  return [{ kind: 'attributes', title: kind === 'workspace' ? 'Variables' : 'Attributes', slots: attributes }];
}

function methodSections({ kind, callable, chain, methods: list }: View): Section[] {
  const methods = list.slice(0, list.total);
  const owner = { kind, chain, methods, name: callable && nameOfFunction(callable) };
  return grouped('methods', methods, (slot) => methodHeading(slot, owner));
}

/** A promise or a generator is mostly its internals, a proxy its target's data, and a class its methods. */
function memberSections(view: View): Section[] {
  const internals: Section = { kind: 'internals', title: 'Internals', slots: view.internals() };
  const [attributes, methods] = [attributeSections(view), methodSections(view)];
  if (view.kind === 'proxy' || view.entries) return [...attributes, internals, ...methods];
  return view.callable ? [...attributes, ...methods, internals] : [internals, ...attributes, ...methods];
}

function linkSlot({ name, prototype }: Link, index: number): Slot {
  return plainSlot(name, prototype, (path) => prototypePath(path, index + 1));
}

/** The sections of a value's list, none of them empty. */
export function sectionsOf(view: View, name: string, width: number): Part[] {
  const sections: Section[] = [
    selfSection(view, name),
    { kind: 'text', title: view.kind === 'bytes' ? 'Bytes' : 'Text', slots: lineSlots(textLines(view, width)) },
    { kind: 'entries', title: 'Entries', slots: view.entries ?? listOf([]) },
    ...memberSections(view),
    { kind: 'chain', title: 'Prototype chain', slots: listOf(view.chain.map(linkSlot)) },
    { kind: 'notes', title: 'Notes', slots: lineSlots(wrapLines(view.notes, Math.ceil(width / 2))) },
  ];
  return sections.filter(({ slots }) => slots.total > 0).map((section) => new Part(view, section));
}
