import { inspect } from 'node:util';
import { formatCount } from '../../../text/count.js';
import { escapeControls, escapeInvisible } from '../../../text/escape.js';
import { splitLines } from '../../../text/row.js';
import { widthOfText } from '../../../text/width.js';
import type { InspectionOptions } from '../inspection.js';
import { shorten } from '../keys.js';
import { lazyLines, linesOf } from '../slots.js';
import type { Lines } from '../view.js';

const LONGEST_SPLIT_STRING = 1_000_000;
const LONGEST_LINE = 1_000;
const PIECE_OF_HUGE_STRING = 100;
/** Printing a bigint in decimal takes time that grows faster than its length. */
const LARGEST_PRINTED_BIGINT = 1n << 30_000n;
/** The mark of a cut, and printable ASCII less the quote and the backslash. */
const NEEDS_NO_ESCAPE = /^[ -&(-[\]-~…]*$/;

function literal(text: string): string {
  if (NEEDS_NO_ESCAPE.test(text)) return `'${text}'`;
  return escapeInvisible(inspect(text, { colors: false, breakLength: Infinity, maxStringLength: null }));
}

/** Cuts text to about `width` characters, and says how long it is unless that would crowd out a short text. */
export function cutText(text: string, width: number, show: (start: string) => string = escapeControls): string {
  const whole = text.length <= width && show(text);
  if (whole !== false && whole.length <= width) return whole;
  const ending = width < 40 && text.length < 200 ? '' : ` (${formatCount(text.length)} characters)`;
  const room = Math.max(10, width - ending.length);
  const start = (kept: number): string => show(`${text.slice(0, kept).replace(/[\ud800-\udbff]$/, '')}…`);
  let kept = Math.min(room, text.length);
  // An escape makes at most six characters of one.
  while (kept > 1 && start(kept).length > room) kept -= Math.ceil((start(kept).length - room) / 6);
  return kept >= text.length - 1 ? show(text) : start(kept) + ending;
}

/** Rounding keeps a whole number and all the digits before a point, so that an id or a year is never changed. */
function previewNumber(value: number, { digits, numericSeparator }: Partial<InspectionOptions>): string {
  const wholeDigits = Math.abs(value) < 1e21 ? String(Math.trunc(Math.abs(value))).length : 1;
  const isRounded = digits !== undefined && Number.isFinite(value) && !Number.isSafeInteger(value);
  const shown = isRounded ? Number(value.toPrecision(Math.max(digits, wholeDigits))) : value;
  if (numericSeparator && !String(shown).includes('e')) return inspect(shown, { colors: false, numericSeparator });
  return Object.is(shown, -0) ? '-0' : String(shown);
}

export function previewPrimitive(value: unknown, width: number, options: Partial<InspectionOptions> = {}): string {
  if (typeof value === 'string') {
    const { maxStringLength = Infinity } = options;
    if (value.length <= maxStringLength || width < maxStringLength) return cutText(value, width, literal);
    return `${literal(`${value.slice(0, maxStringLength)}…`)} (${formatCount(value.length)} characters)`;
  }
  if (typeof value === 'symbol') return escapeInvisible(shorten(value.toString()));
  if (typeof value === 'number') return previewNumber(value, options);
  if (typeof value !== 'bigint') return String(value);
  if (value < LARGEST_PRINTED_BIGINT && value > -LARGEST_PRINTED_BIGINT) return cutText(`${value}n`, width);
  return `(a bigint of about ${formatCount(Math.round(value.toString(16).length * Math.log10(16)))} digits)`;
}

/** The start of a string as at most `most` literals of `width`, joined by `+`, and how many characters they hold. */
export function literalRows(text: string, width: number, most: number): { rows: string[]; length: number } {
  const literals: string[] = [];
  let length = 0;
  while (length < text.length && literals.length < most) {
    const ahead = text.slice(length, length + width - 4);
    let piece = ahead.slice(0, ahead.indexOf('\n') + 1 || undefined);
    while (piece.length > 2 && widthOfText(literal(piece)) > width - 2) piece = piece.slice(0, -2);
    const isBroken = !piece.endsWith('\n') && length + piece.length < text.length;
    const afterSpace = piece.lastIndexOf(' ') + 1;
    if (isBroken)
      piece = afterSpace > piece.length / 2 ? piece.slice(0, afterSpace) : piece.replace(/(?<=.)[\ud800-\udbff]$/s, '');
    literals.push(literal(piece));
    length += piece.length;
  }
  return { rows: literals.map((row, index) => (index < literals.length - 1 ? `${row} +` : row)), length };
}

/** A string by line. Finding the lines of a huge one would mean reading it all, so that comes in equal pieces. */
export function linesOfString(text: string): Lines {
  const piece = (whole: string, size: number) => (index: number) => whole.slice(index * size, (index + 1) * size);
  if (text.length > LONGEST_SPLIT_STRING) {
    return lazyLines(Math.ceil(text.length / PIECE_OF_HUGE_STRING), piece(text, PIECE_OF_HUGE_STRING));
  }
  const pieces = (line: string): string[] =>
    Array.from({ length: Math.ceil(line.length / LONGEST_LINE) || 1 }, (_, index) => piece(line, LONGEST_LINE)(index));
  return linesOf(splitLines(text).flatMap(pieces));
}
