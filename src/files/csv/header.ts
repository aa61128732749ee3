import { isNumber } from './numbers.js';
import type { Row } from './rows.js';

const MOST_ROWS_ABOVE = 40;
const ROWS_COMPARED = 20;

type RowTest = (row: Row) => boolean;

function filled({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== '');
}

function isYear(cell: string): boolean {
  return /^(1[89]|2[01])\d\d$/.test(cell);
}

function isLabels(row: Row): boolean {
  return filled(row).every((cell) => isYear(cell) || !isNumber(cell));
}

function isTitle(row: Row): boolean {
  return (filled(row).length === 1 && row.cells[0] !== '') || /^# |:$/.test(row.cells[0] ?? '');
}

function holdsNumbers(rows: Row[], column: number): boolean {
  const cells = rows.map((row) => row.cells[column]).filter((cell) => !!cell) as string[];
  return cells.filter(isNumber).length * 2 > cells.length;
}

/** Whether the table starts at `rows[index]`, and the rows above it are a title, details of the export or groups. */
function startsTable(rows: Row[], index: number, isProse: RowTest): boolean {
  const [above, row, below] = [rows.slice(0, index), rows[index] as Row, rows.slice(index + 1, index + ROWS_COMPARED)];
  const width = filled(row).length;
  if (width < 2 || (below[0] && below[0].cells.length < width)) return false;
  const followsGap = row.line > (above.at(-1) as Row).line + 1;
  if (below.length === 0 && !followsGap) return false;
  if (above.every(({ cells }) => cells.length === 1)) return true;
  if (!isLabels(row)) return false;
  if (above.every(isTitle)) return !isTitle(row);
  const isOverNumbers = row.cells.some((cell, column) => cell !== '' && !isYear(cell) && holdsNumbers(below, column));
  const isUnderProse = !isProse(row) && above.every((other) => isTitle(other) || isProse(other));
  if (isUnderProse && (isOverNumbers || followsGap)) return true;
  const isWidest = above.every((other) => filled(other).length < width);
  if (followsGap && below[0]?.line === row.line + 1 && isWidest) return true;
  // A full row with a number in a column of numbers is data, so the header is above it.
  const isData = ({ cells }: Row): boolean =>
    cells.length >= row.cells.length && cells.some((cell, column) => isNumber(cell) && holdsNumbers(below, column));
  return isWidest && isOverNumbers && !above.some(isData);
}

/** The index of the table's first row. `isProse` is true for a row that was split only at the commas of a sentence. */
export function tableStart(rows: Row[], isProse: RowTest): number {
  return Math.max(
    0,
    rows.slice(0, MOST_ROWS_ABOVE).findLastIndex((_, index) => index > 0 && startsTable(rows, index, isProse)),
  );
}

/** Whether the first row holds names, and not the same sort of cells as the rows below. */
export function startsWithHeader([first, ...rest]: Row[]): boolean {
  if (!first || isLabels(first)) return true;
  if (first.cells.every(isNumber)) return false;
  const below = rest.slice(0, ROWS_COMPARED);
  const numbers = first.cells.filter(isNumber).map(Number);
  const countsUp = numbers.length > 1 && numbers.every((number, index) => number === (numbers[0] as number) + index);
  const differs = (cell: string, column: number): boolean => isNumber(cell) !== holdsNumbers(below, column);
  return countsUp || first.cells[0] === '' || first.cells.some((cell, column) => cell !== '' && differs(cell, column));
}

/** A different name for every column. Names that the file gives keep their spelling. */
export function columnNames(header: string[]): string[] {
  const taken = new Set(header);
  const seen = new Set<string>();
  return header.map((given, index) => {
    if (given !== '' && !seen.has(given)) {
      seen.add(given);
      return given;
    }
    const base = given || `column${index + 1}`;
    let name = base;
    for (let count = 2; taken.has(name); count++) name = `${base}_${count}`;
    taken.add(name);
    return name;
  });
}
