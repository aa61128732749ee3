import { FRAME } from '../panel/panel.js';
import type { Size } from '../terminal/terminal.js';
import { currentSection, hasTable, type State } from './state.js';

/** The outer sizes of the panes, which stand between a line of breadcrumbs and a line of hints. */
export interface Geometry {
  direction: 'row' | 'column';
  /** False in a window too small to spare the room. */
  isFramed: boolean;
  main: Size;
  detail?: Size;
}

const BARS = 2;
const NARROWEST_SIDE_BY_SIDE = 80;
const LOWEST_STACKED = 12;
/** The cells before each item, for the cursor and the mark of a change. */
export const GUTTER = 2;

function isFramedAt({ columns, rows }: Size): boolean {
  return columns >= 30 && rows >= 8;
}

/** Tables and text get the whole width. */
function needsWidth({ page }: State): boolean {
  return hasTable(page) || page.outline.sections[0]?.kind === 'text';
}

export function geometryOf(state: State): Geometry {
  const { size } = state;
  const { columns } = size;
  const rows = Math.max(1, size.rows - BARS);
  const alone: Geometry = { direction: 'column', isFramed: isFramedAt(size), main: { columns, rows } };
  // The detail of a line of text would only repeat it.
  if (state.overlay || !alone.isFramed || currentSection(state.page)?.kind === 'text') return alone;
  const isWide = needsWidth(state);
  if (columns >= NARROWEST_SIDE_BY_SIDE && !isWide) {
    const left = Math.ceil(columns * 0.54);
    return { ...alone, direction: 'row', main: { columns: left, rows }, detail: { columns: columns - left, rows } };
  }
  if (rows < LOWEST_STACKED) return alone;
  const lower = Math.max(5, Math.floor(rows * (isWide ? 0.25 : 0.4)));
  return { ...alone, main: { columns, rows: rows - lower }, detail: { columns, rows: lower } };
}

/** The room inside a pane's frame. */
export function inside({ isFramed }: Geometry, pane: Size): Size {
  return isFramed ? { columns: pane.columns - FRAME.columns, rows: pane.rows - FRAME.rows } : pane;
}

export function mainRoom(state: State): Size {
  const geometry = geometryOf(state);
  return inside(geometry, geometry.main);
}

export function textWidth(size: Size): number {
  return Math.max(2, size.columns - GUTTER - (isFramedAt(size) ? FRAME.columns : 0));
}
