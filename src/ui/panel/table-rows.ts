import type { Table } from '../../protocol/report.js';
import { flow, separated } from '../../text/columns.js';
import { countOf } from '../../text/count.js';
import { highlightLine } from '../../text/highlight.js';
import { type Row, span } from '../../text/row.js';
import { padEnd, padStart, spaces, truncate, widthOf } from '../../text/width.js';
import { type Section, WEIGHTS } from './section.js';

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

/** A heading that is cut keeps its end where its start is another's too, and stays whole when that is no help. */
function cutHeading(name: string, names: string[], widest: number): string {
  if (name.length <= widest) return name;
  const half = Math.floor(widest / 2);
  const cuts = [
    (text: string) => `${text.slice(0, widest - 1)}…`,
    (text: string) => `${text.slice(0, widest - half - 1)}…${text.slice(-half)}`,
  ];
  const isDistinct = (cut: (text: string) => string): boolean =>
    names.every((other) => other === name || cut(other) !== cut(name));
  return cuts.find(isDistinct)?.(name) ?? name;
}

/** A column's heading and cells, all of one width. */
function columnOf(table: Table, index: number, round: (cell: string) => string, widest: number): Row[] {
  const { name = '', numeric = false } = table.columns[index] ?? {};
  const texts = table.rows.map((row) => row[index] ?? '');
  const cells = (numeric ? alignDecimals(texts.map(round)) : texts).map(highlightLine);
  const names = table.columns.map((column) => column.name);
  const heading = [span(cutHeading(name, names, widest), table.kind === 'matrix' ? 'dim' : 'heading')];
  const room = Math.max(widest, widthOf(heading));
  const cut = [heading, ...cells.map((cell) => (numeric ? cell : truncate(cell, room)))];
  const width = Math.max(...cut.map(widthOf));
  return cut.map((cell) => (numeric ? padStart : padEnd)(cell, width));
}

function widthOfColumns(columns: Row[][]): number {
  return columns.reduce((sum, [heading = []]) => sum + widthOf(heading) + GAP, -GAP);
}

function nameColumn({ rowNames }: Table, width: number): Row[] {
  const names = ['', ...rowNames].map((name) => truncate([span(name, 'dim')], width / 4));
  const nameWidth = Math.max(...names.map(widthOf));
  return names.map((name) => padStart(name, nameWidth));
}

function sideBySide(columns: Row[][]): Row[] {
  const rowAt = (y: number): Row => columns.flatMap((column, x) => [spaces(x > 0 ? GAP : 0), ...(column[y] ?? [])]);
  return (columns[0] ?? []).map((_, y) => rowAt(y));
}

/** The whole table with nothing cut or rounded, if it fits: the columns that have no room go on in a block beneath. */
function inBlocks(table: Table, width: number, height: number): Row[] | undefined {
  const isAllThere = table.rows.length === table.totalRows && table.columns.length === table.totalColumns;
  if (!isAllThere || 2 * table.rows.length >= height) return undefined;
  const names = nameColumn(table, width);
  const columns = table.columns.map((_, index) => columnOf(table, index, String, Infinity));
  const blocks = flow(columns, (column) => widthOfColumns([column]) + GAP, width - widthOfColumns([names]));
  const rows = separated(blocks.map((block) => sideBySide([names, ...block])));
  return blocks.length > 1 && rows.length <= height && rows.every((row) => widthOf(row) <= width) ? rows : undefined;
}

interface TableRows {
  /** The headings, then a row for each of the table's. */
  rows: Row[];
  shownColumns: number;
  isRounded: boolean;
}

/** Lays a table out in `width`: by rounding long fractions, then by cutting long text, then by leaving columns out. */
function tableRows(table: Table, width: number): TableRows {
  const names = nameColumn(table, width);
  const layOut = (round: (cell: string) => string, widest: number): Row[][] => [
    names,
    ...table.columns.map((_, index) => columnOf(table, index, round, widest)),
  ];
  let columns = layOut(String, Infinity);
  const isTight = widthOfColumns(columns) > width;
  if (isTight) {
    const widths = layOut(rounded, Infinity).map(([heading = []]) => widthOf(heading));
    const widthAt = (widest: number): number =>
      widths.reduce((sum, cells) => sum + GAP + Math.min(cells, widest), -GAP);
    let widest = Math.min(width, Math.max(...widths));
    while (widest > NARROWEST_CUT_COLUMN && widthAt(widest) > width) widest--;
    columns = layOut(rounded, widest);
  }
  while (columns.length > 2 && widthOfColumns(columns) > width) columns.pop();
  const shownColumns = columns.length - 1;
  const isChanged = (cell: string, index: number): boolean =>
    index < shownColumns && table.columns[index]?.numeric === true && rounded(cell) !== cell;
  return {
    rows: sideBySide(columns),
    shownColumns,
    isRounded: isTight && table.rows.some((row) => row.some(isChanged)),
  };
}

/** `height` is the most that a table may take to avoid being cut. */
export function tableSection(table: Table, widest: number, height: number): Section {
  const layOut = (count: number): Row[] => {
    const part = { ...table, rows: table.rows.slice(0, count), rowNames: table.rowNames.slice(0, count) };
    const { rows, shownColumns, isRounded } = tableRows(part, widest);
    const [moreRows, moreColumns] = [table.totalRows - part.rows.length, table.totalColumns - shownColumns];
    const names = table.kind === 'records' ? table.columns.slice(shownColumns).map(({ name }) => name) : [];
    const remarks = [
      moreRows > 0 && countOf(moreRows, 'more row'),
      isRounded && 'rounded',
      moreColumns > 0 && `${countOf(moreColumns, 'more column')}${names.length > 0 ? `: ${names.join(' ')}` : ''}`,
    ].filter(Boolean);
    return remarks.length > 0 ? [...rows, truncate([span(`… ${remarks.join(' · ')}`, 'dim')], widest)] : rows;
  };
  const blocks = inBlocks(table, widest, height);
  const whole = blocks ?? layOut(table.rows.length);
  return {
    height: whole.length,
    weight: WEIGHTS.content,
    width: blocks ? widest : Math.max(...whole.map(widthOf)),
    rows: (allowed) => (allowed >= whole.length ? whole : layOut(Math.max(0, allowed - 2)).slice(-allowed || Infinity)),
  };
}
