import { mainRoom } from './geometry.js';
import { currentSection, itemCount, numberedSections, type State, showsTable, withPage } from './state.js';

/** The lines kept in sight beyond the cursor. */
const MARGIN = 2;

export function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(value, highest));
}

/** The lines that scroll: a table's header stays. */
function windowHeight(state: State): number {
  const { rows } = mainRoom(state);
  return showsTable(state.page) && rows > 1 ? rows - 1 : rows;
}

/** Puts the cursor on something that exists, and scrolls no further than is needed to show it. */
export function settle(unsettled: State): State {
  const { outline } = unsettled.page;
  const cursor = clamp(unsettled.page.cursor, 0, itemCount(outline) - 1);
  const column = clamp(unsettled.page.column, -1, (outline.grid?.columns ?? 1) - 1);
  const state = withPage(unsettled, { cursor, column });
  const section = currentSection(state.page);
  if (!section || state.overlay) return state;
  const isTable = showsTable(state.page);
  const line = cursor - section.start + (isTable ? 0 : section.line + 1);
  const lines = isTable ? section.total : itemCount(outline) + outline.sections.length;
  const height = windowHeight(state);
  const margin = Math.min(MARGIN, Math.floor((height - 1) / 2));
  const top = clamp(state.page.top, line + margin + 1 - height, line - margin);
  return withPage(state, { top: clamp(top, 0, lines - height) });
}

/** A table keeps the cursor among its rows. */
function moveTo(state: State, cursor: number): State {
  const section = showsTable(state.page) ? currentSection(state.page) : undefined;
  const within = section ? clamp(cursor, section.start, section.start + section.total - 1) : cursor;
  return { ...withPage(state, { cursor: within }), scroll: 0 };
}

export function scrollBy(state: State, lines: number): State {
  return { ...state, scroll: Math.max(0, state.scroll + lines) };
}

export function moveBy(state: State, lines: number): State {
  return state.overlay ? scrollBy(state, lines) : moveTo(state, state.page.cursor + lines);
}

/** Moves the window along with the cursor. */
export function pageBy(state: State, pages: number): State {
  const lines = Math.sign(pages) * Math.ceil(Math.abs(pages) * windowHeight(state));
  return moveBy(state.overlay ? state : withPage(state, { top: state.page.top + lines }), lines);
}

export function moveToFirst(state: State): State {
  return state.overlay ? { ...state, scroll: 0 } : moveTo(state, 0);
}

/** Stops first at the end of long data, which is what is usually wanted of a million entries and their methods. */
export function moveToLast(state: State): State {
  if (state.overlay) return scrollBy(state, Number.MAX_SAFE_INTEGER);
  const section = currentSection(state.page);
  const isLongData = section && section.kind !== 'methods' && section.total > windowHeight(state);
  const last = isLongData ? section.start + section.total - 1 : 0;
  return moveTo(state, state.page.cursor < last ? last : itemCount(state.page.outline) - 1);
}

/** Wraps around. A section that was out of sight comes to the top of the window. */
export function moveBySection(state: State, direction: 1 | -1): State {
  const { outline, cursor, top } = state.page;
  const sections = numberedSections(outline);
  const target = sections.at((sections.findLastIndex(({ start }) => start <= cursor) + direction) % sections.length);
  if (!target) return state;
  const isInSight = target.line >= top && target.line + MARGIN < top + windowHeight(state) - 1;
  return { ...withPage(state, { cursor: target.start, top: isInSight ? top : target.line }), scroll: 0 };
}

export function moveToColumn(state: State, column: number): State {
  return { ...withPage(state, { column }), scroll: 0 };
}
