import type { Row } from './row.js';
import { padEnd, padStart, spaces, truncate, widthOf } from './width.js';

/** A longer name stands out of line, so that it does not push the others aside. */
export const WIDEST_ALIGNED_NAME = 28;

export type Alignment = 'left' | 'right';

/** Lines cells up in columns two spaces apart. No column grows past `widest`. */
export function alignColumns(table: Row[][], alignments: Alignment[] = [], widest = Infinity): Row[] {
  const cut = table.map((cells) => cells.map((cell) => truncate(cell, widest)));
  const widths: number[] = [];
  for (const cells of cut) {
    for (const [column, cell] of cells.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(cell));
  }
  return cut.map((cells) =>
    cells.flatMap((cell, column) => {
      const width = widths[column] ?? 0;
      const gap = spaces(column === 0 ? 0 : 2);
      if (alignments[column] === 'right') return [gap, ...padStart(cell, width)];
      return [gap, ...(column === cells.length - 1 ? cell : padEnd(cell, width))];
    }),
  );
}
