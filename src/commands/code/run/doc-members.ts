import { isNodesInheritedStatic } from '../../../describe/brief.js';
import { nameOfFunction } from '../../../describe/chain.js';
import { attributeOf, methodOf, type Slot, type SlotList, type View } from '../../../describe/index.js';
import { FUNCTION_KEYS } from '../../../describe/viewers/function.js';
import { isCallable } from '../../../engine/reflect.js';
import { firstSentence } from '../../../panel/member-rows.js';
import { signatureRow } from '../../../panel/signature-row.js';
import type { SignatureReader } from '../../../signatures/index.js';
import { separated } from '../../../text/blocks.js';
import { countOf, formatCount } from '../../../text/count.js';
import { type Group, groupBy } from '../../../text/groups.js';
import { highlightLine } from '../../../text/highlight.js';
import { type Row, span } from '../../../text/row.js';
import { spaces, truncate } from '../../../text/width.js';

const MOST_LISTED = 1000;

/** A member's declaration, and under it the first sentence of its doc. */
function entryRows(declaration: Row, doc: string | undefined, width: number): Row[] {
  const rows = [[spaces(2), ...declaration], ...(doc ? [[spaces(6), span(firstSentence(doc), 'dim')]] : [])];
  return rows.map((row) => truncate(row, width));
}

function methodRows(slot: Slot, reader: SignatureReader, width: number): Row[] {
  const { name, signatures, doc, flags } = methodOf(slot, reader);
  const [first, ...others] = signatures;
  const remarks = [
    others.length > 0 && `+${countOf(others.length, 'overload')}`,
    flags.includes('deprecated') && 'deprecated',
  ];
  const after = remarks.map((remark) => (remark ? `  ${remark}` : '')).join('');
  const lead = flags.includes('static') ? 'static ' : '';
  const signature = first ? signatureRow(first, width - 2 - lead.length - after.length) : [span(name)];
  return entryRows([span(lead, 'keyword'), ...signature, span(after, 'dim')], doc, width);
}

function attributeRows(slot: Slot, reader: SignatureReader, width: number): Row[] {
  const { name, property, flags } = slot;
  const info = property && reader.attributeInfo(property);
  const type = info?.type ?? attributeOf(slot).type;
  const lead = span(flags.includes('static') ? 'static ' : '', 'keyword');
  return entryRows([lead, span(name), ...highlightLine(`: ${type}`)], info?.doc?.description, width);
}

function headingOf(noun: string, { owner, flags }: Slot, nearest: string | undefined): string {
  const title = flags.includes('instance') ? `Instance ${noun.toLowerCase()}` : noun;
  return owner === null || (flags.includes('instance') && owner === nearest) ? title : `${title} from ${owner}`;
}

function sections(list: SlotList, groups: Group<Slot>[], rowsOf: (slot: Slot) => Row[]): Row[][] {
  const blocks = groups.map(({ heading, items }): Row[] => [[span(heading, 'heading')], ...items.flatMap(rowsOf)]);
  const rest = list.total - MOST_LISTED;
  return [...blocks, rest > 0 ? [[span(`… ${formatCount(rest)} more`, 'dim')]] : []];
}

/** The members of a class, an instance or a module, by the class that defines them. */
export function memberRows({ value, attributes, methods }: View, reader: SignatureReader, width: number): Row[] {
  const isWorthListing = ({ property, flags }: Slot): boolean =>
    typeof property?.key === 'string' &&
    !(typeof value === 'function' && FUNCTION_KEYS.includes(property.key) && !flags.includes('instance'));
  const className = isCallable(value) ? nameOfFunction(value) : undefined;
  const grouped = (noun: string, slots: Slot[]): Group<Slot>[] =>
    groupBy(
      slots.filter((slot) => !isNodesInheritedStatic(slot)),
      (slot) => headingOf(noun, slot, className),
    );
  return separated([
    ...sections(attributes, grouped('Attributes', attributes.slice(0, MOST_LISTED).filter(isWorthListing)), (slot) =>
      attributeRows(slot, reader, width),
    ),
    ...sections(methods, grouped('Methods', methods.slice(0, MOST_LISTED)), (slot) => methodRows(slot, reader, width)),
  ]);
}
