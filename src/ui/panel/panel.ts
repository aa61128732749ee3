import type { Row } from '../../text/row.js';
import { spaces, widthOf } from '../../text/width.js';

/** Rows with a frame around them on a terminal, and without one elsewhere. */
export interface Panel {
  title: Row;
  /** Stands at the right end of the top edge, when there is room. */
  corner?: Row;
  rows: Row[];
  /** Stands in the bottom edge. */
  footer?: Row;
}

/** The cells that the frame and its padding take from the width, and the lines it takes from the height. */
export const FRAME = { columns: 4, rows: 2 };

/** The width inside the frame at which the top and bottom edges have room for their texts. */
export function edgeWidth({ title, corner, footer = [] }: Omit<Panel, 'rows'>): number {
  return Math.max(widthOf(title) + (corner ? widthOf(corner) + 4 : 0), widthOf(footer)) + 2;
}

export function plainRows({ title, corner, rows, footer }: Panel): Row[] {
  return [corner ? [...title, spaces(2), ...corner] : title, ...rows, ...(footer ? [footer] : [])];
}
