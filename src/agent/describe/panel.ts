import { inspect } from 'node:util';
import type { Attribute, Table } from '../../protocol/report.js';
import { METHOD_ROWS, type PanelReport, ROWS_BESIDE_A_VIEW, type Unfolded } from '../../protocol/values.js';
import { inColumns, isShortItem, itemRows, WIDEST_NAME_BESIDE_DATA } from '../../text/columns.js';
import { widthOfText } from '../../text/width.js';
import { findMethod, isCallable } from '../inspector/reflect.js';
import type { SignatureReader } from '../signatures/index.js';
import { isObscure } from './brief.js';
import { SYMBOLS_LEFT_OUT } from './grid.js';
import type { Inspection } from './inspection.js';
import { type Limits, reportOf } from './report.js';
import { isMadeForShowing, SOURCES } from './self-view.js';
import { listOf, PREVIEW_WIDTH } from './slots.js';
import { type Branch, branchOf, fold, previewOfBranch, rowsBelow, unfold } from './unfold.js';
import type { Slot, SlotList, View } from './view.js';
import { countOfItems } from './viewers/list.js';

/** Where nothing limits a panel's height, this many rows go to nested data, and to what an instance with methods holds. */
const ROWS_WITHOUT_A_WINDOW = { data: 200, instance: 30 };
/** Rounding brings a table's numbers down to about this. */
const ROUNDED_WIDTH = 9;
const INDENT = 2;

interface Listed {
  attribute: Unfolded;
  branch: Branch;
}

function listedOf(attributes: Attribute[], slots: Slot[], width: number, inspection: Inspection): Listed[] {
  const names = attributes.map(({ name }) => widthOfText(name));
  const aligned = Math.max(0, ...names.filter((length) => length <= WIDEST_NAME_BESIDE_DATA));
  return attributes.map((attribute, index) => {
    const flags = attribute.flags.length > 0 ? Math.min(attribute.flags.join().length, width / 5) + 2 : 0;
    const room = Math.floor(width - Math.max(0, aligned - (names[index] ?? 0)) - flags);
    return { attribute, branch: branchOf(slots[index] as Slot, 0, room, inspection, [inspection.root]) };
  });
}

/** The rows that these take at their tightest, before any is opened. */
function heightOf(listed: Listed[], width: number): number {
  const texts = listed.map(({ attribute }) => attribute.preview);
  const isItem = ({ attribute: { name, preview } }: Listed, index: number): boolean =>
    name === String(index) && isShortItem(preview, width);
  if (listed.every(isItem)) return itemRows(texts, width).length;
  const run = listed.filter(({ attribute }) => attribute.state !== 'not-run');
  const cellsOf = ({ attribute, branch }: Listed): number =>
    branch.whole === undefined || /^\d/.test(attribute.name)
      ? Infinity
      : widthOfText(`${attribute.name}: ${attribute.preview}`);
  return inColumns(run, cellsOf, width).rows.length + Math.min(2, listed.length - run.length);
}

function isTooWide({ columns, rows, totalColumns }: Table, width: number): boolean {
  const widths = columns.map(({ name, numeric }, column) => {
    const longest = Math.max(...rows.map((row) => row[column]?.length ?? 0));
    return Math.max(name.length, numeric ? Math.min(longest, ROUNDED_WIDTH) : longest) + 2;
  });
  return columns.length < totalColumns || widths.reduce((sum, cells) => sum + cells, 2) > width;
}

/** The rows of a panel before anything is opened, less its methods. */
function rowsTaken(
  report: PanelReport,
  members: Listed[],
  items: Listed[],
  width: number,
  hasHeading: boolean,
): number {
  const { text = [], signatures = [], doc, notes, table, asideRows = Infinity } = report;
  const noteRows = notes.reduce((sum, note) => sum + Math.ceil((note.length + 6) / (width - 4)), 0);
  const memberRows = members.length === 0 ? 0 : Number(hasHeading) + heightOf(members, width - INDENT);
  const entryRows = table && items.length === 0 ? table.rows.length + 2 : heightOf(items, width);
  return text.length + signatures.length + (doc ? 1 : 0) + noteRows + Math.min(memberRows, asideRows) + entryRows;
}

function nestedCells({ rows }: Table, width: number): string[] {
  return rows.flat().filter((cell) => cell.length > Math.min(width, PREVIEW_WIDTH) / 2 && /[}\]]$/.test(cell));
}

/** A few rows with many columns, or with nested cells, may read better as a list than as a table that is cut. */
function mayBeBetterAsList(table: Table, width: number): boolean {
  if (table.rows.length < table.totalRows) return false;
  return width === Infinity ? nestedCells(table, width).some((cell) => cell.includes('…')) : isTooWide(table, width);
}

function fitsAsList(table: Table, rows: Branch[], width: number, spare: number, inspection: Inspection): boolean {
  if (spare < 0) return false;
  return (
    unfold(rows, spare, inspection).isComplete || (nestedCells(table, width).length > 0 && rows.length <= spare / 2)
  );
}

/** A module or a function is looked at for what can be called, and anything else for what it holds. */
export function isApi({ callable, kind }: View): boolean {
  return callable !== undefined || kind === 'module';
}

/** Opens members that come second to the methods. When they do not all fit, only collections are worth a part. */
function unfoldIfWhole(branches: Branch[], rows: number, inspection: Inspection): void {
  if (unfold(branches, rows, inspection).isComplete) return;
  fold(branches);
  const collections = branches.filter(({ value }) => countOfItems(value) > 0);
  unfold(collections, rows, inspection);
}

/** The rows for the attributes beside a value's view. The fields that `node` would print get the `free` ones too. */
function rowsAside(view: View, members: Listed[], width: number, free: number, inspection: Inspection): number {
  const least = ROWS_BESIDE_A_VIEW.attributes;
  const hasHook =
    (view.selfView && isMadeForShowing(view.selfView)) || findMethod(inspection.target as object, inspect.custom);
  const fields = members.filter(({ branch: { slot } }) => slot.owner === null && !isObscure(slot));
  if (hasHook || fields.length === 0) return least;
  // The heading, and the row that counts the others.
  const closed = 1 + heightOf(fields, width) + Number(fields.length < members.length);
  const data = fields.map(({ branch }) => branch).filter(({ value }) => !isCallable(value));
  const most = Math.min(least, 1 + heightOf(members, width)) + Math.max(0, free);
  const { left, isComplete } = unfold(data, most - closed, inspection);
  // A part of what lies behind the view would only bury it.
  if (!isComplete) fold(data);
  return Math.max(least, Math.min(most, isComplete ? most - left : closed));
}

/** A report whose nested data is opened downwards, as far as a panel of `height` rows has room. */
export function panelReport(
  whole: View,
  reader: SignatureReader,
  limits: Limits,
  height: number,
  inspection: Inspection,
): PanelReport {
  // The report and the branches must see the same slots.
  const kept = (list: SlotList, limit: number): SlotList => listOf(list.slice(0, limit), list.total);
  const entries = whole.entries && kept(whole.entries, limits.entries);
  const view = { ...whole, entries, attributes: kept(whole.attributes, limits.attributes) };
  const hasAttributesAside =
    view.selfView && view.selfView.source !== SOURCES.toString && !inspection.options.isUnguarded;
  const report: PanelReport = { ...reportOf(view, reader, limits), rowType: view.grid?.rowType };
  if (hasAttributesAside) report.asideRows = ROWS_BESIDE_A_VIEW.attributes;
  const mayBeList = report.table && mayBeBetterAsList(report.table, limits.width);
  if (report.table && !mayBeList && !hasAttributesAside) return report;

  const width = limits.width === Infinity ? PREVIEW_WIDTH : limits.width;
  const listed = (attributes: Attribute[], list: SlotList | undefined, room: number): Listed[] =>
    listedOf(attributes, list?.slice(0, attributes.length) ?? [], room, inspection);
  const result = view.kind === 'promise' ? listed(report.internals, view.internals(), width - INDENT) : [];
  const members = [...result, ...listed(report.attributes, view.attributes, width - INDENT)];
  const items =
    view.kind === 'bytes' || (report.table && !mayBeList) ? [] : listed(report.entries?.items ?? [], entries, width);

  const isRecord = view.type === 'Object' && view.methods.total === 0;
  const hasHeading = !(isRecord && inspection.options.isBare && !entries);
  const isInstance = !entries && view.type !== 'Object' && view.methods.total > 0;
  const spare =
    height === Infinity
      ? ROWS_WITHOUT_A_WINDOW[isInstance ? 'instance' : 'data']
      : height - rowsTaken(report, members, items, width, hasHeading);
  const rows = items.map(({ branch }) => branch);
  if (report.table && mayBeList) {
    if (!fitsAsList(report.table, rows, limits.width, spare, inspection)) return report;
    report.table = undefined;
    // A list shows them.
    report.notes = report.notes.filter((note) => !note.startsWith(SYMBOLS_LEFT_OUT));
  }

  // What `node` would print is data. What is private by convention, and a module's constants, come after the methods.
  const isPrinted = ({ slot }: Branch): boolean =>
    slot.flags.includes('get') || (slot.owner === null && !slot.flags.includes('non-enumerable'));
  const printed = hasAttributesAside ? [] : members.map(({ branch }) => branch).filter(isPrinted);
  const data = printed.filter(({ slot }) => isRecord || !(isApi(view) || isObscure(slot)));
  const methodRows = height === Infinity || view.methods.total === 0 ? 0 : view.methods.total + 1;
  const { left, isComplete } = unfold([...rows, ...data], spare, inspection);
  if (hasAttributesAside) {
    if (height < Infinity) report.asideRows = rowsAside(view, members, width - INDENT, left, inspection);
  } else if (!isComplete && methodRows > 0 && !entries) {
    // Data that cannot be shown whole anyway leaves some rows to the methods.
    unfold(data, spare - Math.min(methodRows, Math.floor(height / 3)), inspection);
  } else if (height < Infinity) {
    const others = printed.filter((branch) => !data.includes(branch));
    unfoldIfWhole(others, left - (isApi(view) ? methodRows : Math.min(methodRows, METHOD_ROWS)), inspection);
  }

  for (const { attribute, branch } of [...items, ...members]) {
    if (branch.opening) attribute.below = rowsBelow(branch, inspection);
    if (branch.opening || (attribute.state === 'value' && limits.width < Infinity))
      attribute.preview = previewOfBranch(branch, inspection);
  }
  return report;
}
