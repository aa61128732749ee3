import type { Row } from './row.js';
import { spaces, widthOf } from './width.js';

/** Puts `lead` before the first row, and as much space before the others. */
export function hang(lead: Row, rows: Row[]): Row[] {
  return rows.map((row, index) => [...(index === 0 ? lead : [spaces(widthOf(lead))]), ...row]);
}

/** The blocks that have any rows, with an empty row between them. */
export function separated(blocks: Row[][]): Row[] {
  return blocks.filter((rows) => rows.length > 0).flatMap((rows, index) => (index > 0 ? [[], ...rows] : rows));
}
