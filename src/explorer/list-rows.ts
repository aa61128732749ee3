import { methodRow } from '../panel/member-rows.js';
import { type Row, span } from '../text/row.js';
import { padEnd, truncate } from '../text/width.js';
import { tightAttributeRow } from './attribute-row.js';
import { GUTTER } from './geometry.js';
import { withGutter } from './gutter.js';
import type { Item, Source } from './source.js';
import { type Page, type PlacedSection, placeSections, type Size } from './state.js';

function contentOf(item: Item, { nameWidth, kind }: PlacedSection, width: number): Row {
  if (item.kind === 'method') return methodRow(item.method, width, Math.floor(width / 2));
  if (item.kind === 'attribute')
    return tightAttributeRow(item.attribute, Math.min(nameWidth, Math.floor(width / 2)), width);
  return [span(item.text, kind === 'chain' ? 'type' : kind === 'notes' ? 'warning' : undefined)];
}

/** A scroll shows the same items one line away, so their rows are kept. */
const drawn = new WeakMap<Item, { width: number; row: Row }>();

function rowOf(item: Item, section: PlacedSection, width: number): Row {
  const kept = drawn.get(item);
  const row = kept?.width === width ? kept.row : padEnd(truncate(contentOf(item, section, width), width), width);
  drawn.set(item, { width, row });
  return row;
}

function emptyRow({ filter, outline }: Page): Row {
  if (!filter) return [span('Nothing to list', 'dim')];
  return [span(outline.progress === undefined ? `Nothing matches ${filter}` : 'Searching…', 'dim')];
}

/** The headings and items in the window. */
export async function listRows(page: Page, room: Size, source: Source): Promise<Row[]> {
  const { outline, top, cursor } = page;
  const width = room.columns - GUTTER;
  const rows: Row[] = [];
  for (const section of placeSections(outline)) {
    if (section.line >= top) rows.push([span(section.title, 'heading')]);
    const skipped = Math.max(0, top - section.line - 1);
    const count = Math.min(section.total - skipped, room.rows - rows.length);
    const start = section.start + skipped;
    const items = count > 0 ? await source.items(outline.handle, { start, end: start + count }) : [];
    for (const [offset, item] of items.entries()) {
      rows.push(withGutter(rowOf(item, section, width), start + offset === cursor, item.change));
    }
  }
  return rows.length > 0 ? rows : [emptyRow(page)];
}
