import stringWidth from 'string-width';
import { memoize } from './memo.js';
import { glyphs, type Row, type Span, textOf } from './row.js';

/** Latin, Greek and Cyrillic letters, punctuation, and the arrows and box lines that objscope draws with: one cell each. */
const ONE_CELL = ' -~\u00a0-\u00ac\u00ae-\u024f\u0370-\u0482\u2010-\u2027€™›←↑→↓▸\u2500-\u259f\u2800-\u28ff';
const ONE_CELL_EACH = new RegExp(`^[${ONE_CELL}]*$`);
/** A run of other characters, with the one before it, which a mark may join. */
const OTHERS = new RegExp(`[${ONE_CELL}]?[^${ONE_CELL}]+`, 'g');

let segmenter: Intl.Segmenter | undefined;

/** string-width takes microseconds for each character, and a frame measures each word several times. */
const widthOfOthers = memoize((run) => stringWidth(run));

export function widthOfText(text: string): number {
  return (text.match(OTHERS) ?? []).reduce((width, run) => width - run.length + widthOfOthers(run), text.length);
}

export function widthOf(row: Row): number {
  return row.reduce((sum, { text }) => sum + widthOfText(text), 0);
}

/** The longest start of the text that fits, never splitting a character. */
function startThatFits(text: string, width: number): string {
  if (ONE_CELL_EACH.test(text.slice(0, width + 1))) return text.slice(0, width);
  if (text.length <= width && widthOfText(text) <= width) return text;
  segmenter ??= new Intl.Segmenter();
  let used = 0;
  for (const { segment, index } of segmenter.segment(text)) {
    used += widthOfText(segment);
    if (used > width) return text.slice(0, index);
  }
  return text;
}

/** The part of a row that fits in `width` cells, and the rest. */
export function splitAt(row: Row, width: number): [Row, Row] {
  let room = Math.max(0, width);
  for (const [index, piece] of row.entries()) {
    const { text } = piece;
    const start = startThatFits(text, room);
    if (start.length < text.length) {
      const rest = { ...piece, text: text.slice(start.length) };
      return [
        [...row.slice(0, index), { ...piece, text: start }],
        [rest, ...row.slice(index + 1)],
      ];
    }
    room -= widthOfText(text);
  }
  return [row, []];
}

/** Cuts a row to `width` cells, ending in `…` when something was cut. */
export function truncate(row: Row, width: number): Row {
  if (width === Infinity || splitAt(row, width)[1].length === 0) return row;
  return width < 1 ? [] : [...splitAt(row, width - 1)[0], glyphs('…')];
}

export function spaces(count: number): Span {
  return { text: ' '.repeat(Math.max(0, count)), style: undefined };
}

export function padEnd(row: Row, width: number): Row {
  return [...row, spaces(width - widthOf(row))];
}

export function padStart(row: Row, width: number): Row {
  return [spaces(width - widthOf(row)), ...row];
}

/** Breaks a row into rows of at most `width` cells, after a space where there is one. Later rows are indented. */
export function wrap(row: Row, width: number, indent = 0): Row[] {
  if (width === Infinity) return [row];
  const rows: Row[] = [];
  const hanging = indent < width / 2 ? indent : 0;
  let rest = row;
  do {
    const margin = rows.length > 0 ? hanging : 0;
    // Two cells hold any character, so every turn takes at least one.
    let [start, end] = splitAt(rest, Math.max(2, width - margin));
    const text = textOf(start);
    const afterSpace = text.lastIndexOf(' ') + 1;
    if (end.length > 0 && afterSpace > text.length / 2) {
      [start, end] = splitAt(rest, widthOfText(text.slice(0, afterSpace)));
    }
    if (text === '' && end.length > 0) return [...rows, truncate(rest, width)];
    rows.push(truncate([spaces(margin), ...start], width));
    rest = end;
  } while (rest.length > 0);
  return rows;
}
