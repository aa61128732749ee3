import type { Detail } from '../../protocol/pages.js';
import { countOf } from '../../text/count.js';
import { splitLines } from '../../text/row.js';
import { attributeOf, viewOf } from '../describe/index.js';
import { isIndex, literalOf } from '../describe/keys.js';
import { joinLists, resultOf } from '../describe/slots.js';
import type { Slot, View, ViewOptions } from '../describe/view.js';
import { type Callable, constructorOf, isCallable, isObject } from '../inspector/reflect.js';
import { locationOf, type SignatureReader, sourceOf } from '../signatures/index.js';

const MOST_MEMBERS = 40;
const MOST_SOURCE_LINES = 400;
const LONGEST_SOURCE_LINE = 2_000;
const LONGEST_TEXT = 4_000;
const LONGEST_LITERAL = 1_000;
/** These are told by the descriptor's line. */
const DESCRIPTOR_FLAGS = ['get', 'set', 'read-only', 'non-enumerable', 'symbol'];

function descriptorText({ get, set, writable, enumerable, configurable }: PropertyDescriptor): string {
  const access = get || set ? [get && 'getter', set && 'setter'] : [writable ? 'writable' : 'read-only'];
  const others = [`${enumerable ? '' : 'non-'}enumerable`, `${configurable ? '' : 'non-'}configurable`];
  return [...access, ...others].filter(Boolean).join(', ');
}

function factsOf({ owner, property, flags }: Slot): Detail['facts'] {
  const descriptor = property?.descriptor;
  const facts: Detail['facts'] = [
    ['owner', owner ?? (property ? 'own' : '')],
    ['descriptor', descriptor ? descriptorText(descriptor) : ''],
    ['flags', flags.filter((flag) => !descriptor || !DESCRIPTOR_FLAGS.includes(flag)).join(', ')],
  ];
  return facts.filter(([, text]) => text !== '');
}

function codeOf(fn: Callable | undefined): Pick<Detail, 'code' | 'location'> {
  const source = fn && sourceOf(fn);
  if (!source) return {};
  const cut = (line: string): string =>
    line.length > LONGEST_SOURCE_LINE ? `${line.slice(0, LONGEST_SOURCE_LINE)}…` : line;
  const lines = source.lines.slice(0, MOST_SOURCE_LINES).map(cut);
  return { code: { ...source, lines, totalLines: source.lines.length }, location: source.location };
}

export function textDetail(text: string): Detail['text'] {
  return { lines: splitLines(text.slice(0, LONGEST_TEXT)), isCut: text.length > LONGEST_TEXT };
}

function objectDetail(view: View): Pick<Detail, 'members' | 'text' | 'location'> {
  const data = joinLists([...(view.entries ? [view.entries] : []), ...(view.selfView?.data ? [] : [view.attributes])]);
  const slots = data.total > 0 ? data : view.methods;
  const items = slots.slice(0, MOST_MEMBERS).map((slot) => attributeOf(slot));
  const type = constructorOf(view.value as object) ?? view.chain[0]?.type;
  const location = view.file ? { file: view.file, line: 1, column: 1 } : type && locationOf(type);
  if (!view.text) return { members: { items, total: slots.total }, location };
  return { text: { lines: view.text.slice(0, MOST_MEMBERS), isCut: view.text.total > MOST_MEMBERS }, location };
}

/** What the detail pane says of a slot, but for what depends on where the slot was found. */
export function detailOf(
  slot: Slot,
  reader: SignatureReader,
  options: ViewOptions,
): Omit<Detail, 'canOpen' | 'canEdit'> {
  const { name, property } = slot;
  const reading = slot.read();
  const value = resultOf(reading);
  const common = { name, canRun: slot.run !== undefined };
  if (isCallable(value)) {
    const { open, locate } = reader.functionInfo(value, property);
    return { ...common, facts: factsOf(slot), callable: open(), ...codeOf(value), location: locate() };
  }
  const accessorCode = codeOf(property?.descriptor?.get ?? property?.descriptor?.set);
  const callable = common.canRun && property ? reader.declaredMethod(property)?.open() : undefined;
  if (callable) return { ...common, facts: factsOf(slot), callable, ...accessorCode };
  const attribute = attributeOf(slot, LONGEST_LITERAL);
  const declared = property && !isIndex(property.key) ? reader.attributeInfo(property) : undefined;
  const view = isObject(value) ? viewOf(value, { ...options, fold: 'builtin' }) : undefined;
  const isString = typeof value === 'string';
  const size = isString ? countOf(value.length, 'character') : view?.size;
  const types: Detail['facts'] = [
    ['type', reading.state === 'value' ? [view?.type ?? attribute.type, size].filter(Boolean).join(', ') : ''],
    ['shown by', view?.selfView?.source ?? ''],
    ['declared', declared?.type ?? ''],
  ];
  const isLong = isString && (value.length > LONGEST_LITERAL / 2 || value.includes('\n'));
  return {
    ...common,
    attribute,
    facts: [...types.filter(([, text]) => text !== ''), ...factsOf(slot)],
    doc: declared?.doc,
    text: isLong ? textDetail(value) : undefined,
    literal: reading.state === 'value' && !(isString && value.length > LONGEST_LITERAL) ? literalOf(value) : undefined,
    ...(view && objectDetail(view)),
    ...accessorCode,
  };
}
