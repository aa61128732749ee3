import { attributeHeading, groupBy, methodHeading } from '../../text/groups.js';
import { rowsOf, textOf } from '../../text/row.js';
import { widthOfText, wrap } from '../../text/width.js';
import { nameOfFunction } from '../describe/chain.js';
import { previewOf } from '../describe/index.js';
import { prototypePath } from '../describe/keys.js';
import { lazyLines, lazyList, linesOf, listOf } from '../describe/slots.js';
import type { Lines, Link, Slot, SlotList, View } from '../describe/view.js';
import { valueReading } from '../inspector/guard.js';
import { isObject } from '../inspector/reflect.js';
import { Part } from './part.js';

/** Past this many characters, measuring each one would be felt. */
const LONGEST_MEASURED = 100_000;
const MOST_INDEXED_LINES = 3_000_000;
const SAMPLE = 2_000;

function wrapLines(lines: string[], width: number): Lines {
  return linesOf(lines.flatMap((line) => rowsOf(line).flatMap((row) => wrap(row, width).map(textOf))));
}

/** Breaks at line ends and after `length` characters, and keeps only where each line starts. */
function breakByLength(text: string, length: number): Lines | undefined {
  const starts = [0];
  let lineEnd = 0;
  for (let start = 0; start < text.length; starts.push(start)) {
    if (starts.length > MOST_INDEXED_LINES) return undefined;
    if (lineEnd <= start) lineEnd = text.indexOf('\n', start) + 1 || text.length;
    const isInPair = (text.codePointAt(start + length - 1) ?? 0) > 0xffff;
    start = lineEnd - start <= length + 1 ? lineEnd : start + length + (isInPair ? 1 : 0);
  }
  return lazyLines(starts.length - 1, (line) =>
    text
      .slice(starts[line], starts[line + 1])
      .replace(/\r?\n$/, '')
      .replaceAll('\t', '  '),
  );
}

/** A value's text in lines that fit the window. A hex dump keeps its own lines. */
function textLines({ value, text, kind, summary }: View, width: number): Lines | undefined {
  if (!text || kind === 'bytes') return text;
  // Such as a URL's, which the title already shows.
  const isInSummary = kind !== 'primitive' && text.total === 1 && summary.includes(text.slice(0, 1).join(''));
  if (isInSummary) return undefined;
  if (typeof value !== 'string' || value.length <= LONGEST_MEASURED) {
    return text.total > LONGEST_MEASURED ? text : wrapLines(text.slice(0, text.total), width);
  }
  const sample = value.slice(0, SAMPLE);
  const hasWideCharacters = widthOfText(sample) > sample.length;
  return breakByLength(value, Math.max(1, Math.floor(hasWideCharacters ? width / 2 : width) - 1)) ?? text;
}

type SectionSlots = Pick<Part, 'kind' | 'title' | 'slots'>;

/** A slot for something that is not a member. */
export function plainSlot(name: string, value: unknown, pathFrom?: Slot['pathFrom']): Slot {
  const preview = (width?: number): string => previewOf(value, width);
  return { name, owner: null, flags: [], read: () => valueReading(value), preview, pathFrom };
}

function lineSlots(lines: Lines | undefined): SlotList {
  return lazyList(lines?.total ?? 0, (line) => plainSlot('', lines?.slice(line, line + 1)[0]));
}

/** A function or a primitive is mostly not its members, so it gets a row of its own. */
function selfSection({ value, callable, text, kind }: View, name: string): SectionSlots {
  const slot = plainSlot(callable ? nameOfFunction(callable) : name, callable ?? value, (path) => path);
  const slots = callable || !(isObject(value) || text) ? [slot] : [];
  const title = kind === 'class' ? 'Constructor' : callable ? 'Signature' : 'Value';
  return { kind: 'self', title, slots: listOf(slots) };
}

function grouped(kind: SectionSlots['kind'], slots: Slot[], headingOf: (slot: Slot) => string): SectionSlots[] {
  return groupBy(slots, headingOf).map(({ heading, items }) => ({ kind, title: heading, slots: listOf(items) }));
}

function attributeSections({ kind, attributes }: View): SectionSlots[] {
  if (kind === 'class') return grouped('attributes', attributes.slice(0, attributes.total), attributeHeading);
  return [{ kind: 'attributes', title: kind === 'workspace' ? 'Variables' : 'Attributes', slots: attributes }];
}

function methodSections({ kind, callable, chain, methods: list }: View): SectionSlots[] {
  const methods = list.slice(0, list.total);
  const owner = { kind, chain, methods, name: callable && nameOfFunction(callable) };
  return grouped('methods', methods, (slot) => methodHeading(slot, owner));
}

/** A promise or a generator is mostly its internals, a proxy its target's data, and a class its methods. */
function memberSections(view: View): SectionSlots[] {
  const internals: SectionSlots = { kind: 'internals', title: 'Internals', slots: view.internals() };
  const [attributes, methods] = [attributeSections(view), methodSections(view)];
  if (view.kind === 'proxy' || view.entries) return [...attributes, internals, ...methods];
  return view.callable ? [...attributes, ...methods, internals] : [internals, ...attributes, ...methods];
}

function linkSlot({ name, prototype }: Link, index: number): Slot {
  return plainSlot(name, prototype, (path) => prototypePath(path, index + 1));
}

/** The sections of a value's list, none of them empty. */
export function sectionsOf(view: View, name: string, width: number): Part[] {
  const sections: SectionSlots[] = [
    selfSection(view, name),
    { kind: 'text', title: view.kind === 'bytes' ? 'Bytes' : 'Text', slots: lineSlots(textLines(view, width)) },
    { kind: 'entries', title: 'Entries', slots: view.entries ?? listOf([]) },
    ...memberSections(view),
    { kind: 'chain', title: 'Prototype chain', slots: listOf(view.chain.map(linkSlot)) },
    { kind: 'notes', title: 'Notes', slots: lineSlots(wrapLines(view.notes, Math.ceil(width / 2))) },
  ];
  return sections.filter(({ slots }) => slots.total > 0).map((section) => new Part(view, section));
}
