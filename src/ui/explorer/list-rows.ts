import type { Remote } from '../../protocol/agent.js';
import type { Change, Item, Pages } from '../../protocol/pages.js';
import type { Attribute } from '../../protocol/report.js';
import { glyphs, type Row, restyle, span } from '../../text/row.js';
import { padEnd, truncate, widthOf } from '../../text/width.js';
import { attributeRow, attributeWidth, methodRow } from '../panel/member-rows.js';
import type { Size } from '../terminal/terminal.js';
import { GUTTER } from './geometry.js';
import { isTree, type NumberedSection, numberedSections, type Page } from './state.js';

const VITAL_FLAGS = ['get', 'private', 'static', 'closure', 'local'];

/** The panel's row, with the lesser flags giving way to the value: the detail pane has them all. */
export function tightAttributeRow(attribute: Attribute, nameWidth: number, width: number): Row {
  if (attributeWidth(attribute, nameWidth) <= width + 2) return attributeRow(attribute, nameWidth, width);
  const flags = attribute.flags.filter((flag) => VITAL_FLAGS.includes(flag)).slice(0, 1);
  return attributeRow({ ...attribute, flags, owner: null }, nameWidth, width);
}

const MARKS: Record<Change, string> = { changed: '*', added: '+' };

/** Puts the cursor and the mark of a change before a row or a cell, so that neither depends on colour. */
export function withGutter(content: Row, isSelected: boolean, change: Change | undefined): Row {
  const row = [isSelected ? glyphs('▸') : span(' '), span(change ? MARKS[change] : ' ', change && 'error'), ...content];
  return isSelected ? restyle(row, 'selected') : row;
}

/** A line for each open member that the item stands in. Deep down, most of them give way to their number. */
function guidesOf(depth: number, width: number): Row {
  const most = Math.max(1, Math.floor(width / 6));
  return [glyphs(depth > most ? `${`…${depth}`.padEnd(2 * most - 2)}│ ` : '│ '.repeat(depth))];
}

function itemRow(item: Item, section: NumberedSection, fullWidth: number): Row {
  const { kind } = section;
  if (item.kind === 'method') return methodRow(item.method, fullWidth, Math.floor(fullWidth / 2));
  if (item.kind === 'text')
    return [span(item.text, kind === 'chain' ? 'type' : kind === 'notes' ? 'warning' : undefined)];
  const guides = guidesOf(item.depth, fullWidth);
  const width = Math.max(1, fullWidth - widthOf(guides));
  // Names that are lined up at their ends would hide which member stands in which.
  const nameWidth = isTree(section) ? 0 : Math.min(section.nameWidth, Math.floor(width / 2));
  return [...guides, ...tightAttributeRow(item.attribute, nameWidth, width)];
}

function emptyRow({ filter, outline }: Page): Row {
  if (!filter) return [span('Nothing to list', 'dim')];
  return [outline.progress === undefined ? span(`Nothing matches ${filter}`, 'dim') : glyphs('Searching…')];
}

/** The headings and items in the window. */
export async function listRows(page: Page, room: Size, pages: Remote<Pages>): Promise<Row[]> {
  const { outline, top, cursor } = page;
  const width = room.columns - GUTTER;
  const rows: Row[] = [];
  for (const section of numberedSections(outline)) {
    if (section.line >= top) rows.push([span(section.title, 'heading')]);
    const skipped = Math.max(0, top - section.line - 1);
    const count = Math.min(section.total - skipped, room.rows - rows.length);
    const start = section.start + skipped;
    const items = count > 0 ? await pages.items(outline.handle, { start, end: start + count }) : [];
    for (const [offset, item] of items.entries()) {
      const content = padEnd(truncate(itemRow(item, section, width), width), width);
      rows.push(withGutter(content, start + offset === cursor, item.change));
    }
  }
  return rows.length > 0 ? rows : [emptyRow(page)];
}
