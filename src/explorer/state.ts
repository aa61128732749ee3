import type { LineInput } from './line-input.js';
import type { Outline, Place, Section } from './source.js';

/** One opened value, and where the user is in it. */
export interface Page {
  outline: Outline;
  all: boolean;
  filter: string;
  /** The selected item. */
  cursor: number;
  /** The first line in the window. */
  top: number;
  /** Shows the entries as a table when they make one. */
  prefersTable: boolean;
  forcesTable: boolean;
  /** The selected column of a table. -1 selects the whole row. */
  column: number;
  /** The first column in the window. */
  left: number;
  /** The widest that each column has been, so that scrolling does not make the table jitter. */
  columnWidths: Record<number, number>;
}

export interface Question extends LineInput {
  kind: 'filter' | 'goto' | 'edit' | 'store';
  label: string;
  /** The variable that the user has been warned would be replaced. */
  warnedOf?: string;
}

export interface Size {
  columns: number;
  rows: number;
}

export interface State {
  size: Size;
  page: Page;
  /** The pages that Back returns to, the first value first. */
  trail: Page[];
  /** What fills the window in place of the list. */
  overlay?: 'help' | 'detail';
  /** The first line shown of the detail pane or the overlay. */
  scroll: number;
  question?: Question;
  /** Stands until the next key. */
  message?: { text: string; isError: boolean };
  isDone: boolean;
}

/** Work that needs the value or the terminal. effects.ts does it. */
export type Effect =
  | { type: 'open' | 'back' | 'arrange' | 'refresh' | 'run' | 'copy' | 'openEditor' | 'askEdit' | 'askStore' }
  | { type: 'goto' | 'edit' | 'store'; text: string };

/** What a key leads to. */
export type Step = State & { effect?: Effect };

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
export type PlacedSection = Section & { start: number; line: number };

export function placeSections({ sections }: Outline): PlacedSection[] {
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
export function currentSection({ outline, cursor }: Page): PlacedSection | undefined {
  return placeSections(outline).findLast(({ start }) => start <= cursor);
}

export function showsTable(page: Page): boolean {
  return page.prefersTable && page.outline.grid !== undefined && currentSection(page)?.kind === 'entries';
}

export function placeOf(page: Page): Place {
  const place = { handle: page.outline.handle, index: page.cursor };
  return showsTable(page) && page.column >= 0 ? { ...place, column: page.column } : place;
}
