import { type DecimalMark, nonFiniteIn, numberIn } from './numbers.js';

/** What a column's cells could be read as. Rows are given by index. */
export interface Survey {
  /** The decimal marks with which every cell is a number. */
  marks: DecimalMark[];
  /** The first number with a point or a comma in it, whose value depends on the mark. */
  marked: number | undefined;
  /** The first cell that keeps the column from being numbers, when most of its cells are. */
  obstacle: number | undefined;
}

const SHORT_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
/** After this many more words than numbers, a column is plainly text. */
const PLAINLY_TEXT = 100;

/** A plus on every sign of a column of integers marks phone numbers or codes. */
function losesPlus(cells: string[]): boolean {
  return cells.some((cell) => cell[0] === '+') && !cells.some((cell) => /^[-−]|[.,]/.test(cell));
}

export function surveyOf(cells: string[], isMissing: (cell: string) => boolean, allowed: DecimalMark[]): Survey {
  let marks = allowed;
  let [numbers, words] = [0, 0];
  let marked: number | undefined;
  let obstacle: number | undefined;
  for (let row = 0; row < cells.length && words < numbers + PLAINLY_TEXT; row++) {
    const cell = cells[row] as string;
    if (isMissing(cell)) continue;
    if (SHORT_INTEGER.test(cell)) {
      numbers++;
      continue;
    }
    const fitting = marks.filter((mark) => numberIn(cell, mark) !== undefined);
    if (fitting.length > 0) {
      numbers++;
      marks = fitting;
      if (marked === undefined && /[.,]/.test(cell)) marked = row;
    } else if (nonFiniteIn(cell) === undefined) {
      words++;
      obstacle ??= row;
    }
  }
  const isNumeric = numbers > 0 && words === 0 && !losesPlus(cells);
  return { marks: isNumeric ? marks : [], marked, obstacle: numbers >= words ? obstacle : undefined };
}
