import type { Cells } from './cells.js';
import { type DecimalMark, nonFiniteIn, numberIn } from './numbers.js';

export interface Found {
  cell: string;
  row: number;
}

/** What a column's cells could be read as. */
export interface Survey {
  /** The decimal marks with which every cell is a number. */
  marks: DecimalMark[];
  isBoolean: boolean;
  /** The first number with a point or a comma in it, whose value depends on the mark. */
  marked: Found | undefined;
  /** The first cell that keeps the column from being numbers, when most of its cells are. */
  obstacle: Found | undefined;
}

export interface Rules {
  marks: DecimalMark[];
  isMissing(cell: string): boolean;
}

const SHORT_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
const BOOLEAN = /^(?:true|false)$/i;
/** After this many more words than numbers, a column is plainly text. */
const PLAINLY_TEXT = 100;

/** Integers whose only sign is a plus are phone numbers or codes. */
function losesPlus(cells: Cells): boolean {
  return cells.has(/\+\d+$/m) && !cells.has(/^[-−]|[.,eE]/m);
}

export async function surveyOf(cells: Cells, rules: Rules, pause: () => Promise<void>): Promise<Survey> {
  let { marks } = rules;
  let [row, numbers, words, booleans] = [-1, 0, 0, 0];
  let marked: Found | undefined;
  let obstacle: Found | undefined;

  function count(cell: string): void {
    row++;
    if (rules.isMissing(cell)) return;
    const isInteger = SHORT_INTEGER.test(cell);
    const fitting = isInteger ? marks : marks.filter((mark) => numberIn(cell, mark) !== undefined);
    if (fitting.length > 0) {
      numbers++;
      marks = fitting;
      if (!isInteger && !marked && /[.,]/.test(cell)) marked = { cell, row };
    } else if (nonFiniteIn(cell) === undefined) {
      words++;
      if (BOOLEAN.test(cell)) booleans++;
      obstacle ??= { cell, row };
    }
  }
  for (const block of cells.blocks()) {
    block.forEach(count);
    if (words - booleans > numbers + PLAINLY_TEXT) break;
    await pause();
  }
  return {
    marks: numbers > 0 && words === 0 && !losesPlus(cells) ? marks : [],
    isBoolean: booleans > 0 && booleans === words && numbers === 0 && !cells.has(/nan|inf/i),
    marked,
    obstacle: numbers >= words ? obstacle : undefined,
  };
}
