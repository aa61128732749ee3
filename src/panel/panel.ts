import type { Row } from '../text/row.js';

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
