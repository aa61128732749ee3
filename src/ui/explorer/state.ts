import type { DocPage } from '../../protocol/code.js';
import type { Arrangement, Outline, Section, Selection, Unfolding } from '../../protocol/pages.js';
import type { ColumnSummary } from '../../protocol/statistics.js';
import type { Size } from '../terminal/terminal.js';
import type { LineInput } from './line-input.js';

/** One opened value, and where the user is in it. */
export interface Page extends Omit<Arrangement, 'width'> {
  outline: Outline;
  /** The selected item. */
  cursor: number;
  /** The first line in the window. */
  top: number;
  /** Shows the entries as a table when they make one. */
  prefersTable: boolean;
  /** The selected column of a table. -1 selects the whole row. */
  column: number;
  /** Keeps the first column in the window while the others scroll. */
  pinsFirst: boolean;
  /** The first of the columns that scroll. */
  left: number;
  /** The widest that each column has been, so that scrolling does not make the table jitter. */
  columnWidths: Record<number, number>;
}

export interface Question extends LineInput {
  kind: 'filter' | 'goto' | 'edit' | 'store' | 'storeRows' | 'where' | 'find' | 'type';
  label: string;
  /** The answers that Tab goes round. */
  offers?: string[];
  /** The variable that the user has been warned would be replaced. */
  warnedOf?: string;
}

export interface State {
  size: Size;
  page: Page;
  /** The pages that Back returns to, the first value first. */
  trail: Page[];
  /** What fills the window in place of the list. */
  overlay?: 'help' | 'detail';
  /** The types that were opened from the zoomed detail, each from the one before. The last stands in its place. */
  types?: DocPage[];
  /** The first line shown of the detail pane or the overlay. */
  scroll: number;
  question?: Question;
  /** Stands until the next key. */
  message?: { text: string; isError: boolean };
  /** Stands in the message's place. */
  summary?: ColumnSummary;
  /** What `n` looks for. */
  query?: string;
  /** Present while the value is watched: the time from one refresh to the next. */
  watchMs?: number;
  /** Is done before the next key is taken. */
  effect?: Effect;
  isDone: boolean;
}

/** Work that needs the value or the terminal. effects.ts does it. */
export type Effect =
  | { type: 'open' | 'back' | 'arrange' | 'update' | 'refresh' | 'run' | 'copy' | 'openEditor' | 'showTable' }
  | { type: 'askEdit' | 'askType' | 'askStore' | 'askStoreRows' | 'summarise' }
  | ({ type: 'unfold' } & Unfolding)
  | { type: 'findNext'; direction: 1 | -1 }
  | { type: 'sort'; isDescending: boolean }
  /** The answer to a question. */
  | { type: Exclude<Question['kind'], 'filter'>; text: string };

export const WATCH_MS = 250;

export function pageOf(outline: Outline, all: boolean): Page {
  return {
    outline,
    all,
    filter: '',
    cursor: 0,
    top: 0,
    prefersTable: true,
    forcesTable: false,
    column: 0,
    pinsFirst: outline.grid?.kind !== 'matrix',
    left: 0,
    columnWidths: {},
  };
}

export function withPage(state: State, changes: Partial<Page>): State {
  return { ...state, page: { ...state.page, ...changes } };
}

export function withMessage(state: State, text: string, isError = false): State {
  return { ...state, message: { text, isError } };
}

/** A section with the number of its first item, and the line of its heading. */
export type NumberedSection = Section & { start: number; line: number };

export function numberedSections({ sections }: Outline): NumberedSection[] {
  let next = 0;
  return sections.map((section, headings) => {
    const start = next;
    next += section.total;
    return { ...section, start, line: start + headings };
  });
}

export function itemCount({ sections }: Outline): number {
  return sections.reduce((sum, { total }) => sum + total, 0);
}

/** Undefined when nothing is listed. */
export function currentSection({ outline, cursor }: Page): NumberedSection | undefined {
  return numberedSections(outline).findLast(({ start }) => start <= cursor);
}

export function isTree({ total, members }: Section): boolean {
  return total > members;
}

/** True when the entries are a table, wherever the cursor is. A row that is open in place makes them a list. */
export function hasTable({ prefersTable, outline: { grid, sections } }: Page): boolean {
  return (
    prefersTable && grid !== undefined && !sections.some((section) => section.kind === 'entries' && isTree(section))
  );
}

export function showsTable(page: Page): boolean {
  return hasTable(page) && currentSection(page)?.kind === 'entries';
}

export function selectionOf(page: Page): Selection {
  const row = { handle: page.outline.handle, index: page.cursor };
  return showsTable(page) && page.column >= 0 ? { ...row, column: page.column } : row;
}
