import type { Table } from '../report.js';
import { highlightLine } from '../text/highlight.js';
import { type Row, span } from '../text/row.js';
import { padEnd, padStart, spaces, truncate, widthOf } from '../text/width.js';

const GAP = 2;
const SIGNIFICANT_DIGITS = 6;
const NARROWEST_CUT_COLUMN = 12;

/** Pads numbers on the right so that, aligned right, their decimal points line up. */
export function alignDecimals(cells: string[]): string[] {
  const fractionOf = (cell: string): number => /^-?\d+(\.\d+)$/.exec(cell)?.[1]?.length ?? 0;
  const longest = Math.max(0, ...cells.map(fractionOf));
  return cells.map((cell) => (/^-?[\d.]+$/.test(cell) ? cell + ' '.repeat(longest - fractionOf(cell)) : cell));
}

function rounded(cell: string): string {
  const [, whole = ''] = /^-?(\d+)\.\d+(e[-+]\d+)?$/.exec(cell) ?? [];
  return whole
    ? String(Number(Number(cell).toPrecision(Math.min(21, Math.max(SIGNIFICANT_DIGITS, whole.length + 1)))))
    : cell;
}

/** A column's heading and cells, all of one width. */
function columnOf(table: Table, index: number, round: (cell: string) => string, widest: number): Row[] {
  const { name = '', numeric = false } = table.columns[index] ?? {};
  const texts = table.rows.map((row) => row[index] ?? '');
  const cells = (numeric ? alignDecimals(texts.map(round)) : texts).map(highlightLine);
  const heading = [span(name, table.kind === 'matrix' ? 'dim' : 'heading')];
  const cut = [truncate(heading, widest), ...cells.map((cell) => (numeric ? cell : truncate(cell, widest)))];
  const width = Math.max(...cut.map(widthOf));
  return cut.map((cell) => (numeric ? padStart : padEnd)(cell, width));
}

function widthOfColumns(columns: Row[][]): number {
  return columns.reduce((sum, [heading = []]) => sum + widthOf(heading) + GAP, -GAP);
}

export interface TableRows {
  /** The headings, then a row for each of the table's. */
  rows: Row[];
  shownColumns: number;
  isRounded: boolean;
}

/** Lays a table out in `width`: by rounding long fractions, then by cutting long text, then by leaving columns out. */
export function tableRows(table: Table, width: number): TableRows {
  const names = ['', ...table.rowNames].map((name) => truncate([span(name, 'dim')], width / 4));
  const nameWidth = Math.max(...names.map(widthOf));
  const layOut = (round: (cell: string) => string, widest: number): Row[][] => [
    names.map((name) => padStart(name, nameWidth)),
    ...table.columns.map((_, index) => columnOf(table, index, round, widest)),
  ];
  let columns = layOut(String, Infinity);
  const isTight = widthOfColumns(columns) > width;
  for (const widest of isTight ? [Infinity, 2 * NARROWEST_CUT_COLUMN, NARROWEST_CUT_COLUMN] : []) {
    if (widthOfColumns(columns) > width) columns = layOut(rounded, widest);
  }
  while (columns.length > 2 && widthOfColumns(columns) > width) columns.pop();
  const shownColumns = columns.length - 1;
  const isChanged = (cell: string, index: number): boolean =>
    index < shownColumns && table.columns[index]?.numeric === true && rounded(cell) !== cell;
  return {
    rows: names.map((_, y) => columns.flatMap((column, x) => [spaces(x > 0 ? GAP : 0), ...(column[y] ?? [])])),
    shownColumns,
    isRounded: isTight && table.rows.some((row) => row.some(isChanged)),
  };
}
