import { inspect } from 'node:util';
import { formatCount } from '../../text/count.js';
import { escapeControls } from '../../text/escape.js';
import { splitLines } from '../../text/row.js';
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
  return escapeControls(inspect(text, { colors: false, breakLength: Infinity, maxStringLength: null }));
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

export function previewPrimitive(value: unknown, width: number): string {
  if (typeof value === 'string') return cutText(value, width, literal);
  if (typeof value === 'symbol') return escapeControls(shorten(value.toString()));
  if (typeof value !== 'bigint') return Object.is(value, -0) ? '-0' : String(value);
  if (value < LARGEST_PRINTED_BIGINT && value > -LARGEST_PRINTED_BIGINT) return cutText(`${value}n`, width);
  return `(a bigint of about ${formatCount(Math.round(value.toString(16).length * Math.log10(16)))} digits)`;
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
