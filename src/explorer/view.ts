import { type Row, span } from '../text/row.js';
import { spaces, truncate, wrap } from '../text/width.js';
import { footerRow, headerRow, statusParts } from './bars.js';
import { compose, type Regions } from './chrome.js';
import { detailRows } from './detail-rows.js';
import { geometryOf, inside } from './geometry.js';
import { helpRows } from './help-rows.js';
import { listRows } from './list-rows.js';
import { clamp } from './moves.js';
import type { Detail, Source } from './source.js';
import { itemCount, placeOf, type Size, type State, showsTable } from './state.js';
import { tableRows } from './table-rows.js';

const MOST_MESSAGE_LINES = 3;

function unreadable({ message }: Error): Detail {
  const text = { lines: [`Cannot be read: ${message}`], isCut: false };
  return { name: '', text, facts: [], canOpen: false, canRun: false, canEdit: false };
}

/** Text for a pane's edge. */
function edge(text: string, room: Size, style: 'strong' | 'dim'): Row[] {
  return text ? [[spaces(1), ...truncate([span(text, style)], room.columns - 2), spaces(1)]] : [];
}

/** As many of the last parts as fit in a pane's lower edge. */
function foot(parts: string[], room: Size): Row[] {
  const text = parts.join(' · ');
  return parts.length > 1 && text.length + 2 > room.columns ? foot(parts.slice(1), room) : edge(text, room, 'dim');
}

function scrolled(rows: Row[], wanted: number, room: Size, hints: string[]) {
  const scroll = clamp(wanted, 0, rows.length - room.rows);
  const end = scroll + room.rows;
  const parts = rows.length > room.rows ? [`${scroll + 1}-${end} of ${rows.length}`, ...hints] : [];
  return { scroll, shown: rows.slice(scroll, end), foot: foot(parts, room) };
}

/** A message takes the place of the hints, stands above a question, and grows upwards. */
function overlayMessage(rows: Row[], { message, question, size }: State): Row[] {
  if (!message) return rows;
  const text = [spaces(1), span(message.text, message.isError ? 'error' : undefined)];
  const kept = question ? rows.slice(-1) : [];
  const most = Math.min(MOST_MESSAGE_LINES, rows.length - kept.length);
  const lines = wrap(truncate(text, size.columns * most - 10), size.columns, 1).slice(0, most);
  return [...rows.slice(0, rows.length - kept.length - lines.length), ...lines, ...kept];
}

/** The window's rows, and the state with its scrolling limited to what there is to show. */
export async function present(before: State, source: Source): Promise<{ state: State; rows: Row[] }> {
  const { overlay } = before;
  let { page, scroll } = before;
  const geometry = geometryOf(before);
  const room = inside(geometry, geometry.main);
  const regions: Regions = { header: [headerRow(before)] };

  if (!overlay) {
    const main = showsTable(page)
      ? await tableRows(page, room, source)
      : { page, rows: await listRows(page, room, source) };
    page = main.page;
    Object.assign(regions, {
      main: main.rows,
      mainTitle: edge(page.outline.title, room, 'strong'),
      mainFoot: foot(statusParts(page), room),
    });
  }
  const detail = itemCount(page.outline) > 0 ? await source.detail(placeOf(page)).catch(unreadable) : undefined;
  const pane = overlay ? 'main' : 'detail';
  const outer = geometry[pane];
  if (outer) {
    const paneRoom = inside(geometry, outer);
    const rows = overlay === 'help' ? helpRows(room.columns) : detail && detailRows(detail, paneRoom, !!overlay);
    const window = scrolled(rows ?? [], scroll, paneRoom, overlay ? [] : ['J K scroll', 'z zoom']);
    scroll = window.scroll;
    regions[pane] = window.shown;
    regions[`${pane}Title`] = edge(overlay === 'help' ? 'keys' : (detail?.name ?? ''), paneRoom, 'strong');
    regions[`${pane}Foot`] = window.foot;
  }
  regions.footer = [footerRow(before, detail)];
  return { state: { ...before, page, scroll }, rows: overlayMessage(compose(geometry, regions), before) };
}
