import { alignDecimals } from '../panel/table-rows.js';
import { type Row, type Style, span } from '../text/row.js';
import { padEnd, padStart, spaces, truncate, widthOf, widthOfText } from '../text/width.js';
import { GUTTER } from './geometry.js';
import { withGutter } from './gutter.js';
import { clamp } from './moves.js';
import type { Cells, Source } from './source.js';
import { currentSection, type Page, type Size } from './state.js';

type Cell = Cells['rows'][number]['cells'][number];

const WIDEST_COLUMN = 32;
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
  return aligned([span(texts[y] ?? '', STYLES[cell?.attribute.type ?? ''])], width, isNumeric(cell));
}

/** Reads the columns of the rows in the window as they are needed. */
function columnReader(page: Page, rows: { start: number; end: number }, widest: number, source: Source) {
  const { handle, grid } = page.outline;
  const read = new Map<number, Column>();
  return async (wanted: number): Promise<Column | undefined> => {
    if (read.has(wanted) || wanted < 0 || wanted >= (grid?.columns ?? 0)) return read.get(wanted);
    const start = wanted - (wanted % COLUMNS_AT_ONCE);
    const block = await source.cells(handle, rows, {
      start,
      end: Math.min(start + COLUMNS_AT_ONCE, grid?.columns ?? 0),
    });
    for (const [offset, name] of block.columns.entries()) {
      const number = start + offset;
      const cells = block.rows.map((row) => row.cells[offset] ?? null);
      const previews = cells.map((cell) => cell?.attribute.preview ?? '');
      const padded = alignDecimals(previews);
      const texts = padded.every(({ length }) => length <= widest) ? padded : previews;
      const widths = texts.map(widthOfText);
      const width = Math.min(widest, Math.max(page.columnWidths[number] ?? 1, widthOfText(name), ...widths));
      read.set(number, { number, name, cells, texts, width });
    }
    return read.get(wanted);
  };
}

/** The columns in the window: from `left` if the selected one then fits, and otherwise ending with it. */
async function visibleColumns(page: Page, room: number, columnAt: ReturnType<typeof columnReader>): Promise<Column[]> {
  const selected = Math.max(0, page.column);
  const columns: Column[] = [];
  let used = 0;
  for (let number = selected; number >= Math.min(page.left, selected); number--) {
    const column = await columnAt(number);
    if (!column || (columns.length > 0 && used + GUTTER + column.width > room)) break;
    columns.unshift(column);
    used += GUTTER + column.width;
  }
  for (let number = selected + 1; used < room; number++) {
    const column = await columnAt(number);
    // Part of a number would be misread, and part of a text is still of use.
    if (!column || (used + GUTTER + column.width > room && (column.cells.some(isNumeric) || room - used < 10))) break;
    columns.push({ ...column, width: Math.min(column.width, room - used - GUTTER) });
    used += GUTTER + column.width;
  }
  return columns;
}

/** A header and the rows in the window, and the page with the columns that were scrolled to. */
export async function tableRows(page: Page, room: Size, source: Source): Promise<{ page: Page; rows: Row[] }> {
  const { outline, cursor, top } = page;
  const { start: first = 0, total = 0 } = currentSection(page) ?? {};
  const hasHeader = room.rows > 1;
  const range = { start: first + top, end: first + Math.min(total, top + room.rows - (hasHeader ? 1 : 0)) };
  const labels = (await source.cells(outline.handle, range, { start: 0, end: 0 })).rows.map(({ label }) => label);
  const widestLabel = Math.max(String((outline.grid?.rows ?? 1) - 1).length, ...labels.map(widthOfText));
  const labelWidth = Math.min(widestLabel, Math.floor(room.columns / 3));
  // The header's last two cells tell of more columns.
  const width = room.columns - GUTTER - labelWidth - 2;
  const columns = await visibleColumns(
    page,
    width,
    columnReader(page, range, clamp(width - GUTTER, 1, WIDEST_COLUMN), source),
  );
  const left = columns[0]?.number ?? 0;

  const names = columns.flatMap(({ name, width, cells }) => [
    spaces(GUTTER),
    ...aligned([span(name, 'heading')], width, cells.some(isNumeric)),
  ]);
  const header = [...aligned([span(left > 0 ? '←' : '', 'dim')], GUTTER + labelWidth, true), ...names];
  if (left + columns.length < (outline.grid?.columns ?? 0)) {
    header.push(spaces(room.columns - widthOf(header) - 1), span('→', 'dim'));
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
  return { page: { ...page, left, columnWidths: measured }, rows: hasHeader ? [header, ...rows] : rows };
}
