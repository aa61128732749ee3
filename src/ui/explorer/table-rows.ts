import type { Remote } from '../../protocol/agent.js';
import type { Cells, Pages } from '../../protocol/pages.js';
import { glyphs, type Row, type Style, span } from '../../text/row.js';
import { padEnd, padStart, spaces, truncate, widthOf, widthOfText } from '../../text/width.js';
import { alignDecimals } from '../panel/table-rows.js';
import type { Size } from '../terminal/terminal.js';
import { GUTTER } from './geometry.js';
import { withGutter } from './list-rows.js';
import { clamp } from './moves.js';
import { currentSection, type Page } from './state.js';

type Cell = Cells['rows'][number]['cells'][number];

const WIDEST_COLUMN = 32;
const NARROWEST_CUT_COLUMN = 10;
/** Columns are asked for a few at a time, since how many fit is known only once they are measured. */
const COLUMNS_AT_ONCE = 4;
const STYLES: Record<string, Style> = { string: 'string', number: 'number', bigint: 'number', boolean: 'number' };

interface Column {
  number: number;
  name: string;
  cells: Cell[];
  texts: string[];
  width: number;
}

function isNumeric(cell: Cell): boolean {
  return cell?.attribute.type === 'number' || cell?.attribute.type === 'bigint';
}

function aligned(row: Row, width: number, toRight: boolean): Row {
  return (toRight ? padStart : padEnd)(truncate(row, width), width);
}

function cellRow({ cells, texts, width }: Column, y: number): Row {
  const cell = cells[y] ?? null;
  const toRight =
    isNumeric(cell) || (/^(null|undefined)$/.test(cell?.attribute.preview ?? '') && cells.some(isNumeric));
  return aligned([span(texts[y] ?? '', STYLES[cell?.attribute.type ?? ''])], width, toRight);
}

/** Reads the columns of the rows in the window as they are needed. */
function columnReader(page: Page, rows: { start: number; end: number }, widest: number, pages: Remote<Pages>) {
  const { handle, grid } = page.outline;
  const total = grid?.columns ?? 0;
  const read = new Map<number, Column>();
  return async (wanted: number): Promise<Column | undefined> => {
    if (read.has(wanted) || wanted < 0 || wanted >= total) return read.get(wanted);
    const start = wanted - (wanted % COLUMNS_AT_ONCE);
    const block = await pages.cells(handle, rows, { start, end: Math.min(start + COLUMNS_AT_ONCE, total) });
    for (const [offset, name] of block.columns.entries()) {
      const number = start + offset;
      const cells = block.rows.map((row) => row.cells[offset] ?? null);
      const previews = cells.map((cell) => cell?.attribute.preview ?? '');
      const padded = alignDecimals(previews);
      const texts = padded.every(({ length }) => length <= widest) ? padded : previews;
      const headingWidth = widthOfText(name) + (page.sort?.column === number ? 2 : 0);
      const width = Math.min(widest, Math.max(page.columnWidths[number] ?? 1, headingWidth, ...texts.map(widthOfText)));
      read.set(number, { number, name, cells, texts, width });
    }
    return read.get(wanted);
  };
}

/** The columns in the window: any that is pinned, then from `left` if the selected one fits, or else up to it. */
async function visibleColumns(page: Page, room: number, columnAt: ReturnType<typeof columnReader>): Promise<Column[]> {
  const selected = Math.max(0, page.column);
  const [first, current] = [await columnAt(0), await columnAt(selected)];
  const spare = room - 2 * GUTTER - (current?.width ?? 0);
  const isPinned =
    page.pinsFirst &&
    selected > 0 &&
    first &&
    spare >= (first.cells.some(isNumeric) ? first.width : Math.min(first.width, NARROWEST_CUT_COLUMN));
  const pinned = isPinned ? [{ ...first, width: Math.min(first.width, spare) }] : [];
  const columns: Column[] = [];
  let used = pinned.reduce((sum, { width }) => sum + GUTTER + width, 0);
  for (let number = selected; number >= Math.max(pinned.length, Math.min(page.left, selected)); number--) {
    const column = await columnAt(number);
    if (!column || (columns.length > 0 && used + GUTTER + column.width > room)) break;
    columns.unshift(column);
    used += GUTTER + column.width;
  }
  for (let number = selected + 1; used < room; number++) {
    const column = await columnAt(number);
    if (!column) break;
    // Part of a number would be misread, and part of a text is still of use.
    const mayBeCut = !column.cells.some(isNumeric) && room - used >= NARROWEST_CUT_COLUMN;
    if (used + GUTTER + column.width > room && !mayBeCut) break;
    columns.push({ ...column, width: Math.min(column.width, room - used - GUTTER) });
    used += GUTTER + column.width;
  }
  return [...pinned, ...columns];
}

/** A header and the rows in the window, and the page with the columns that were scrolled to. */
export async function gridRows(page: Page, room: Size, pages: Remote<Pages>): Promise<{ page: Page; rows: Row[] }> {
  const { outline, cursor, top } = page;
  const { start: first = 0, total = 0 } = currentSection(page) ?? {};
  const hasHeader = room.rows > 1;
  const range = { start: first + top, end: first + Math.min(total, top + room.rows - (hasHeader ? 1 : 0)) };
  const labels = (await pages.cells(outline.handle, range, { start: 0, end: 0 })).rows.map(({ label }) => label);
  const widestLabel = Math.max(String((outline.grid?.rows ?? 1) - 1).length, ...labels.map(widthOfText));
  const labelWidth = Math.min(widestLabel, Math.floor(room.columns / 3));
  // The header's last two cells tell of more columns.
  const width = room.columns - GUTTER - labelWidth - 2;
  const columnAt = columnReader(page, range, clamp(width - GUTTER, 1, WIDEST_COLUMN), pages);
  const columns = await visibleColumns(page, width, columnAt);
  const afterGap = columns.find(({ number }, index) => number !== index)?.number;

  const names = columns.flatMap(({ number, name, width, cells }) => {
    const arrow = page.sort?.column === number ? [glyphs(page.sort.isDescending ? ' ↓' : ' ↑', 'heading')] : [];
    const heading = [...truncate([span(name, 'heading')], width - widthOf(arrow)), ...arrow];
    return [number === afterGap ? glyphs('← ') : spaces(GUTTER), ...aligned(heading, width, cells.some(isNumeric))];
  });
  const header = [spaces(GUTTER + labelWidth), ...names];
  if ((columns.at(-1)?.number ?? 0) + 1 < (outline.grid?.columns ?? 0)) {
    header.push(spaces(room.columns - widthOf(header) - 1), glyphs('→'));
  }
  const rows = labels.map((label, y) => {
    const isCurrent = range.start + y === cursor;
    const cells = columns.flatMap((column) =>
      withGutter(cellRow(column, y), isCurrent && column.number === page.column, column.cells[y]?.change),
    );
    const name = aligned([span(label, isCurrent ? 'strong' : 'dim')], labelWidth, true);
    return withGutter([...name, ...cells], isCurrent && page.column < 0, undefined);
  });
  const measured = Object.fromEntries(columns.map(({ number, width }) => [number, width]));
  return { page: { ...page, left: afterGap ?? 0, columnWidths: measured }, rows: hasHeader ? [header, ...rows] : rows };
}
