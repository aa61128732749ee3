import { types } from 'node:util';
import type { Below } from '../../protocol/values.js';
import { flow, isShortItem, itemRows } from '../../text/columns.js';
import { formatCount } from '../../text/count.js';
import { rowsOf, span, textOf } from '../../text/row.js';
import { truncate, widthOfText, wrap } from '../../text/width.js';
import { isCallable, isObject } from '../inspector/reflect.js';
import { isObscure } from './brief.js';
import { labelOf, targetOf, typeOf } from './chain.js';
import { contentsOf } from './contents.js';
import type { Inspection } from './inspection.js';
import { previewWithin, wholePreview } from './preview.js';
import { isMadeForShowing, selfViewOf } from './self-view.js';
import { listOf, resultOf, valueSlot } from './slots.js';
import type { Slot, SlotList } from './view.js';
import { headingOf } from './viewers/error.js';
import { countOfItems } from './viewers/list.js';
import { literalRows } from './viewers/primitive.js';
import { viewerFor } from './viewers/table.js';

// A value that is too long for its row opens downwards: the row then names its type, and its members stand beneath.

const INDENT = 2;
const NARROWEST_ROW = 24;
/** The least that an item takes, with its gap. */
const CELLS_OF_AN_ITEM = 3;
/** For a value that cannot be shown whole. */
const ROWS_FOR_A_PART = { least: 3, most: 30 };
/** For a value that has no members to open, and runs on beneath its row. */
const LONGEST_WRAPPED = 2_000;
/** About the first 100 bytes of a buffer that is too long for that. */
const FIRST_BYTES_WIDTH = 330;
const SIZED_KINDS = new Set(['array', 'typed-array', 'map', 'set', 'pairs']);
const LIST_KINDS = new Set(['array', 'typed-array', 'set']);
const OPENED_KINDS = new Set([...SIZED_KINDS, 'object', 'promise']);

/** A member, on its row or opened beneath it. */
export interface Branch {
  slot: Slot;
  value: unknown;
  ancestors: unknown[];
  /** Where its name starts, and the cells that its row has from there. */
  indent: number;
  width: number;
  /** Its preview, when that leaves nothing out. */
  whole: string | undefined;
  /** True for what an instance keeps for its own use, other than a collection. It stays on its row. */
  isMachinery?: boolean;
  opening?: Opening;
}

interface Opening {
  label: string;
  /** Each is finished text, or the members that share it. */
  rows: (Below | Branch[])[];
  isComplete: boolean;
}

function previewWidth({ slot, width }: Pick<Branch, 'slot' | 'width'>): number {
  return Math.max(12, width - widthOfText(slot.name) - 2);
}

export function branchOf(
  slot: Slot,
  indent: number,
  width: number,
  inspection: Inspection,
  ancestors: unknown[],
): Branch {
  const value = resultOf(slot.read());
  const room = previewWidth({ slot, width });
  const mayBeCut = isObject(value) || ['string', 'bigint', 'symbol'].includes(typeof value);
  const whole = mayBeCut ? wholePreview(value, room, inspection, ancestors) : slot.preview(room);
  return { slot, value, ancestors, indent, width, whole };
}

function moreRow(indent: number, count: number, what = ''): Below {
  return { lead: `${' '.repeat(indent)}… ${count < Infinity ? formatCount(count) : 'and'} more${what}`, text: '' };
}

/** A long text stands behind its name, or beneath a name that leaves it little room. Then its first row is empty. */
function columnFor(branch: Branch): { indent: number; width: number; lead: string[] } {
  const isBeneath = previewWidth(branch) < branch.width / 2;
  const width = isBeneath ? branch.width - INDENT : previewWidth(branch);
  return { indent: branch.indent + branch.width - width, width, lead: isBeneath ? [''] : [] };
}

function openString(branch: Branch, text: string, most: number, inspection: Inspection): Opening {
  const { indent, width, lead } = columnFor(branch);
  const start = text.slice(0, inspection.options.maxStringLength);
  const fitting = literalRows(start, width, most - lead.length + 1);
  const { rows, length } = fitting.length === text.length ? fitting : literalRows(start, width, most - lead.length);
  const [label = '', ...rest] = [...lead, ...rows];
  const more = length < text.length ? [moreRow(indent, text.length - length, ' characters')] : [];
  const below = rest.map((row) => ({ lead: ' '.repeat(indent), text: row }));
  return { label, rows: [...below, ...more], isComplete: length === start.length };
}

function wrapped(text: string, width: number, hanging: number): string[] {
  return rowsOf(text.slice(0, 20_000).trimEnd()).flatMap((row) => wrap(row, width, hanging).map(textOf));
}

function openLines([label = '', ...lines]: string[], indent: number, most: number): Opening {
  const shown = lines.length > most ? lines.slice(0, most - 1) : lines;
  const rows = shown.map((line) => ({ lead: ' '.repeat(indent), text: line }));
  const more = shown.length < lines.length ? [moreRow(indent, lines.length - shown.length, ' lines')] : [];
  return { label, rows: [...rows, ...more], isComplete: more.length === 0 };
}

function openText(branch: Branch, text: string, most: number): Opening {
  const { indent, width, lead } = columnFor(branch);
  return openLines([...lead, ...wrapped(text, width, 0)], indent, most);
}

/** A URL, a pattern, a bigint or the like, if all of it fits. Of a buffer the start will do. */
function openPreview(branch: Branch, most: number, inspection: Inspection): Opening | undefined {
  const whole = wholePreview(branch.value, LONGEST_WRAPPED, inspection, branch.ancestors);
  const opening = whole === undefined ? undefined : openText(branch, whole, most);
  if (opening?.isComplete) return opening;
  if (!isObject(branch.value) || viewerFor(branch.value).kind !== 'bytes') return undefined;
  const start = previewWithin(branch.value, FIRST_BYTES_WIDTH, inspection, branch.ancestors);
  const { label, rows } = openText(branch, start, Infinity);
  const cut = rows.length > most ? [moreRow(columnFor(branch).indent, Infinity)] : [];
  return { label, rows: [...rows.slice(0, most - cut.length), ...cut], isComplete: false };
}

/** The members in rows, and how many of them each row holds. */
function arrange(members: Branch[], isList: boolean): { row: Below | Branch[]; count: number }[] {
  const { indent = 0, width = 0 } = members[0] ?? {};
  const texts = members.map(({ whole }) => whole ?? '');
  const isShort = ({ whole, slot }: Branch, index: number): boolean =>
    whole !== undefined && isShortItem(whole, width) && slot.name === String(index);
  if (isList && members.every(isShort)) {
    const margin = ' '.repeat(indent);
    return itemRows(texts, width).map(({ lead, text, count }) => ({ row: { lead: margin + lead, text }, count }));
  }
  const cellsOf = ({ slot, whole }: Branch): number =>
    isList || whole === undefined ? Infinity : widthOfText(slot.name + whole) + 4;
  return flow(members, cellsOf, width + 2).map((row) => ({ row, count: row.length }));
}

interface Contents {
  label: string;
  slots: SlotList;
  total: number;
  isList: boolean;
}

function openMembers(branch: Branch, contents: Contents, most: number, inspection: Inspection): Opening {
  const { label, slots, total, isList } = contents;
  const [indent, width] = [branch.indent + INDENT, branch.width - INDENT];
  const ancestors = [...branch.ancestors, branch.value];
  const wanted = Math.min(total, (isList ? inspection.options.maxArrayLength : undefined) ?? total);
  const isInstance =
    typeOf(branch.value) !== 'Object' &&
    !types.isProxy(branch.value) &&
    !inspection.selfViews.get(branch.value as object);
  const members: Branch[] = [];
  // No more are read than could fill the rows.
  for (let cells = 0; members.length < Math.min(wanted, slots.total) && cells <= most * width; ) {
    const [slot] = slots.slice(members.length, members.length + 1);
    const member = branchOf(slot as Slot, indent, width, inspection, ancestors);
    cells += (member.whole?.length ?? width) + 2;
    members.push({ ...member, isMachinery: isInstance && isObscure(member.slot) && countOfItems(member.value) === 0 });
  }
  const all = arrange(members, isList);
  const shown = all.length > most || members.length < total ? all.slice(0, most - 1) : all;
  const count = shown.reduce((sum, row) => sum + row.count, 0);
  const more = count < total ? [moreRow(indent, total - count)] : [];
  return { label, rows: [...shown.map(({ row }) => row), ...more], isComplete: count === wanted };
}

/** An error's whole message, and then its fields and causes. */
function openError(branch: Branch, error: object, most: number, inspection: Inspection): Opening {
  const slots = contentsOf(error, inspection);
  const heading = inspection.whileTimeLasts(() => headingOf(error, inspection)) ?? 'Error';
  const message = openText(branch, `[${heading}]`, most - Math.min(1, slots.total));
  const contents = { label: message.label, slots, total: slots.total, isList: false };
  const fields = openMembers(branch, contents, most - message.rows.length, inspection);
  return { ...fields, rows: [...message.rows, ...fields.rows], isComplete: message.isComplete && fields.isComplete };
}

/** What would stand beneath a branch in at most `most` rows. Undefined for a value that has nothing to open. */
function openingOf(branch: Branch, most: number, inspection: Inspection): Opening | undefined {
  const { value } = branch;
  if (typeof value === 'string') return openString(branch, value, most, inspection);
  const target = targetOf(value);
  if (!target) return openPreview(branch, most, inspection);
  const self = selfViewOf(target, inspection);
  const type = target === value ? labelOf(target) : `Proxy of ${typeOf(target)}`;
  if (self?.text && isMadeForShowing(self))
    return openLines([type, ...wrapped(self.text, branch.width - INDENT, INDENT)], branch.indent + INDENT, most);
  const data = self?.data ?? target;
  const viewer = viewerFor(data);
  if (viewer.kind === 'error') return openError(branch, data, most, inspection);
  if (!OPENED_KINDS.has(viewer.kind)) return openPreview(branch, most, inspection);
  const isPromise = viewer.kind === 'promise';
  const slots = isPromise ? listOf(viewer.open(data, inspection).internals?.() ?? []) : contentsOf(data, inspection);
  if (slots.total === 0) return undefined;
  const total = self?.total ?? slots.total;
  const size = self?.total ? formatCount(total) : SIZED_KINDS.has(viewer.kind) && viewer.open(data, inspection).size;
  const label = size && total < Infinity ? `${type}(${size})` : type;
  return openMembers(branch, { label, slots, total, isList: LIST_KINDS.has(viewer.kind) }, most, inspection);
}

/** A lower bound on the cells that a value takes, which spares laying out a huge one. */
function leastCells(value: unknown, { options }: Inspection): number {
  if (typeof value === 'string') return Math.min(value.length, options.maxStringLength ?? Infinity);
  return Math.min(countOfItems(value), options.maxArrayLength ?? Infinity) * CELLS_OF_AN_ITEM;
}

function membersOf(opening: Opening | undefined): Branch[] {
  return opening?.rows.filter((row) => Array.isArray(row)).flat() ?? [];
}

export function fold(branches: Branch[]): void {
  for (const branch of branches) branch.opening = undefined;
}

/** Opens the branches that are cut, breadth first, into at most `rows` new rows. Tells how many are left. */
export function unfold(roots: Branch[], rows: number, inspection: Inspection): { left: number; isComplete: boolean } {
  const { depth = Infinity } = inspection.options;
  const opened = new Set<unknown>();
  let [left, isComplete] = [rows, true];
  fold(roots);

  const mayOpen = ({ whole, value, ancestors, width, isMachinery }: Branch): boolean =>
    whole === undefined && !isMachinery && !opened.has(value) && ancestors.length <= depth && width >= NARROWEST_ROW;
  function open(branch: Branch, opening: Opening): void {
    branch.opening = opening;
    left -= opening.rows.length;
    if (isObject(branch.value)) opened.add(branch.value);
  }

  const functions: Branch[] = [];
  for (let level = roots; level.length > 0; ) {
    const tooLong: Branch[] = [];
    for (const branch of level) {
      if (isCallable(branch.value)) functions.push(branch);
      if (isCallable(branch.value) || !mayOpen(branch)) continue;
      const mayFit = left > 0 && leastCells(branch.value, inspection) <= (left + 1) * branch.width;
      const opening = mayFit ? openingOf(branch, left, inspection) : undefined;
      if (opening?.isComplete) open(branch, opening);
      else if (opening || !mayFit) tooLong.push(branch);
    }
    // Those that cannot be shown whole share what the others have left.
    for (const [index, branch] of tooLong.entries()) {
      isComplete = false;
      const { least, most } = ROWS_FOR_A_PART;
      const share = Math.min(left, most, Math.max(least, Math.floor(left / (tooLong.length - index))));
      const opening = share >= least && mayOpen(branch) ? openingOf(branch, share, inspection) : undefined;
      if (opening) open(branch, opening);
    }
    level = level.flatMap(({ opening }) => membersOf(opening));
  }
  // A function's properties are seldom data, so they get only the rows that are left.
  for (const branch of functions) {
    const opening = left > 0 && mayOpen(branch) ? openingOf(branch, left, inspection) : undefined;
    if (opening?.isComplete) open(branch, opening);
  }
  return { left, isComplete };
}

/** What stands behind a branch's name. */
export function previewOfBranch(branch: Branch, inspection: Inspection): string {
  const { opening, whole, value, ancestors } = branch;
  return opening?.label ?? whole ?? previewWithin(value, previewWidth(branch), inspection, ancestors);
}

/** A long name is cut, so that it does not push its value off the row. */
function memberText(member: Branch, inspection: Inspection): string {
  const behind = `: ${previewOfBranch(member, inspection)}`;
  const room = Math.max(NARROWEST_ROW, member.width - widthOfText(behind));
  return textOf(truncate([span(member.slot.name)], room)) + behind;
}

/** The rows beneath an opened branch. */
export function rowsBelow({ opening }: Branch, inspection: Inspection): Below[] {
  return (opening?.rows ?? []).flatMap((row) => {
    if (!Array.isArray(row)) return [row];
    const text = row.map((member) => memberText(member, inspection)).join(', ');
    return [{ lead: ' '.repeat(row[0]?.indent ?? 0), text }, ...row.flatMap((member) => rowsBelow(member, inspection))];
  });
}

/** Some members of the inspected value, indented and opened into about `rows` rows of `width`. */
export function memberRows(slots: Slot[], width: number, rows: number, inspection: Inspection): Below[] {
  const root = {
    slot: valueSlot(inspection, '', undefined),
    value: inspection.root,
    ancestors: [],
    indent: 0,
    width,
    whole: undefined,
  };
  const contents = { label: '', slots: listOf(slots), total: slots.length, isList: false };
  const opening = openMembers(root, contents, rows, inspection);
  const cut = membersOf(opening);
  // Opening a part of each would bury the rest.
  if (!unfold(cut, rows - opening.rows.length, inspection).isComplete) fold(cut);
  return rowsBelow({ ...root, opening }, inspection);
}
