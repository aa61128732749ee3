import { isNumeral } from './numbers.js';

// Programs such as df, kubectl, R and pandas print a table with its columns lined up. A cell may then hold a space
// or be empty, and only its position on the line tells its column.

/** The positions on a line that a column takes up, from `start` to just before `end`. */
export interface Extent {
  start: number;
  end: number;
}

function extentsIn(text: string, pattern: RegExp, offset = 0): Extent[] {
  return Array.from(text.matchAll(pattern), ({ 0: found, index }) => ({
    start: offset + index,
    end: offset + index + found.length,
  }));
}

/** The index of the only column that some text reaches into, or -1. */
function columnOf({ start, end }: Extent, columns: Extent[]): number {
  const index = columns.findIndex((column) => column.end > start);
  const reaches = (column: Extent | undefined): boolean => column !== undefined && column.start < end;
  return reaches(columns[index]) && !reaches(columns[index + 1]) ? index : -1;
}

/** A line's cells. Undefined if it has text between two columns or across them, or a gap inside a cell. */
export function alignedCells(line: string, columns: Extent[]): string[] | undefined {
  const cells = columns.map(() => '');
  for (const phrase of extentsIn(line, /\S+(?: \S+)*/g)) {
    const isWhole = columnOf(phrase, columns) >= 0;
    let last = -1;
    for (const part of isWhole ? [phrase] : extentsIn(line.slice(phrase.start, phrase.end), /\S+/g, phrase.start)) {
      const index = columnOf(part, columns);
      if (index < 0 || (cells[index] && index !== last)) return undefined;
      cells[index] += (index === last ? ' ' : '') + line.slice(part.start, part.end);
      last = index;
    }
  }
  return cells.map((cell) => /^"([^"]*)"$/.exec(cell)?.[1] ?? cell);
}

/** At most `count` cells: the first words of a line, and then all that is left of it. */
export function wordsThenRest(line: string, count: number): string[] {
  const cells: string[] = [];
  for (const { 0: word, index } of line.matchAll(/\S+/g)) {
    if (cells.length === count - 1) return [...cells, line.slice(index).trimEnd()];
    cells.push(word);
  }
  return cells;
}

/** The columns between the positions that are blank in every line, if the lines make sense as such a table. */
export function alignedColumns(lines: string[], hasHeader: boolean): Extent[] | undefined {
  const used: string[] = [];
  for (const line of lines) for (let at = 0; at < line.length; at++) used[at] = used[at]?.trim() || line.charAt(at);
  const [top = '', ...body] = lines;
  const fills = (line: string, { start, end }: Extent): boolean => line.slice(start, end).trim() !== '';
  const hasData = (extent: Extent): boolean => body.some((line) => fills(line, extent));
  const columns: Extent[] = [];
  /** A space may be at one position in every line by chance, as in "Last name" or between a date and its time. */
  function continues(last: Extent, next: Extent): boolean {
    if (next.start > last.end + 1) return next.start > top.length;
    if (!hasData(last) || !hasData(next)) return true;
    // The first column may be the rows' names, with nothing above them.
    return fills(top, last) ? !fills(top, next) : columns.length > 1 || !body.every((line) => fills(line, last));
  }
  for (const extent of extentsIn(used.join(''), /\S+/g)) {
    const last = columns.at(-1);
    if (last && hasHeader && continues(last, extent)) last.end = extent.end;
    else columns.push(extent);
  }
  const isSeveralNumbers = (cell: string): boolean => cell.includes(' ') && cell.split(' ').every(isNumeral);
  const fits = (line: string): boolean => alignedCells(line, columns)?.some(isSeveralNumbers) === false;
  const named = columns.filter((column) => fills(top, column)).length;
  return named >= Math.max(2, columns.length - 1) && lines.every(fits) ? columns : undefined;
}
