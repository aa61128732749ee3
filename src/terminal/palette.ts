import { type Row, type Span, type Style, textOf } from '../text/row.js';

/** The codes that switch a look on and off. Spans never nest, so nothing more is needed. */
type Look = readonly [on: number, off: number];

const BOLD: Look = [1, 22];
const DIM: Look = [2, 22];
const ITALIC: Look = [3, 23];
const INVERSE: Look = [7, 27];
const RED: Look = [31, 39];
const GREEN: Look = [32, 39];
const MAGENTA: Look = [35, 39];
const CYAN: Look = [36, 39];

// Only the terminal's own sixteen colours, less white, black and yellow, so that any theme keeps them readable.
const PALETTE: Record<Style, Look | undefined> = {
  heading: BOLD,
  strong: BOLD,
  dim: DIM,
  name: undefined,
  callable: BOLD,
  type: CYAN,
  keyword: MAGENTA,
  string: GREEN,
  number: MAGENTA,
  comment: DIM,
  warning: ITALIC,
  error: RED,
  selected: INVERSE,
};

function coloured({ text, style }: Span): string {
  const look = style && PALETTE[style];
  return look && text ? `\x1b[${look[0]}m${text}\x1b[${look[1]}m` : text;
}

export function paint(row: Row, hasColor: boolean): string {
  return hasColor ? row.map(coloured).join('') : textOf(row);
}
