import type { Row } from './row.js';
import { padEnd, padStart, spaces, truncate, widthOf, widthOfText } from './width.js';

/** A longer name stands out of line, so that it does not push the others aside. */
export const WIDEST_ALIGNED_NAME = 28;

/** The same where a value needs the room. */
export const WIDEST_NAME_BESIDE_DATA = 14;

type Alignment = 'left' | 'right';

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

/** Puts items in rows, in order, as many to a row as `width` has cells for. */
export function flow<Item>(items: Item[], cellsOf: (item: Item) => number, width: number): Item[][] {
  const rows: Item[][] = [];
  let used = 0;
  for (const item of items) {
    const cells = cellsOf(item);
    if (rows.length === 0 || used + cells > width) {
      rows.push([]);
      used = 0;
    }
    rows.at(-1)?.push(item);
    used += cells;
  }
  return rows;
}

/** Puts entries side by side, `gap` cells apart, in as many rows as they need. None is broken. */
export function packed(entries: Row[], width: number, gap: number): Row[] {
  const rows = flow(entries, (entry) => widthOf(entry) + gap, width + gap);
  return rows.map((row) =>
    row.flatMap((entry, index) => (index > 0 ? [spaces(gap), ...entry] : truncate(entry, width))),
  );
}

const GAP = 2;
const COLUMN = 18;

/** Rows of items that each start at a column. A long item spans several. */
export function inColumns<Item>(items: Item[], cellsOf: (item: Item) => number, width: number) {
  const lengths = items.map(cellsOf).sort((a, b) => a - b);
  const typical = (lengths[Math.floor(lengths.length * 0.75)] ?? 0) + GAP;
  const wanted = typical <= width / 3 ? typical : COLUMN;
  const column = Math.floor((width + GAP) / Math.max(1, Math.floor((width + GAP) / wanted)));
  const padded = (cells: number): number => Math.ceil((cells + GAP) / column) * column;
  return { rows: flow(items, (item) => padded(cellsOf(item)), width + GAP), padded };
}

/** Whether at least two items of this length fit in a row of a list. */
export function isShortItem(text: string, width: number): boolean {
  return text.length <= width / 2 - 6;
}

/** The items of a list along rows and in columns, each row behind the index of its first: `[20]  4   9  16`. */
export function itemRows(texts: string[], width: number): { lead: string; text: string; count: number }[] {
  const widest = texts.reduce((most, text) => Math.max(most, widthOfText(text)), 0);
  const leadWidth = String(texts.length - 1).length + 2;
  const fitting = Math.max(1, Math.floor((width - leadWidth) / (widest + GAP)));
  // A round number is easier to count along.
  const across = fitting > 10 ? fitting - (fitting % 5) : fitting;
  const areNumbers = texts.every((text) => /^(-?\d|NaN|null)/.test(text));
  const padded = (text: string): string => {
    const padding = ' '.repeat(widest - widthOfText(text));
    return areNumbers ? `  ${padding}${text}` : `  ${text}${padding}`;
  };
  return Array.from({ length: Math.ceil(texts.length / across) }, (_, row) => {
    const items = texts.slice(row * across, (row + 1) * across);
    return {
      lead: `[${row * across}]`.padStart(leadWidth),
      text: items.map(padded).join('').trimEnd(),
      count: items.length,
    };
  });
}

/** Puts `lead` before the first row, and as much space before the others. */
export function hang(lead: Row, rows: Row[]): Row[] {
  return rows.map((row, index) => [...(index === 0 ? lead : [spaces(widthOf(lead))]), ...row]);
}

/** The blocks that have any rows, with an empty row between them. */
export function separated(blocks: Row[][]): Row[] {
  return blocks.filter((rows) => rows.length > 0).flatMap((rows, index) => (index > 0 ? [[], ...rows] : rows));
}
