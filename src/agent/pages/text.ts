import { rowsOf, textOf } from '../../text/row.js';
import { widthOfText, wrap } from '../../text/width.js';
import { lazyLines, linesOf } from '../describe/slots.js';
import type { Lines, View } from '../describe/view.js';

/** Past this many characters, measuring each one would be felt. */
const LONGEST_MEASURED = 100_000;
const MOST_INDEXED_LINES = 3_000_000;
const SAMPLE = 2_000;

export function wrapLines(lines: string[], width: number): Lines {
  return linesOf(lines.flatMap((line) => rowsOf(line).flatMap((row) => wrap(row, width).map(textOf))));
}

/** Breaks at line ends and after `length` characters, and keeps only where each line starts. */
function breakByLength(text: string, length: number): Lines | undefined {
  const starts = [0];
  let lineEnd = 0;
  for (let start = 0; start < text.length; starts.push(start)) {
    if (starts.length > MOST_INDEXED_LINES) return undefined;
    if (lineEnd <= start) lineEnd = text.indexOf('\n', start) + 1 || text.length;
    const isInPair = (text.codePointAt(start + length - 1) ?? 0) > 0xffff;
    start = lineEnd - start <= length + 1 ? lineEnd : start + length + (isInPair ? 1 : 0);
  }
  return lazyLines(starts.length - 1, (line) =>
    text
      .slice(starts[line], starts[line + 1])
      .replace(/\r?\n$/, '')
      .replaceAll('\t', '  '),
  );
}

/** A value's text in lines that fit the window. A hex dump keeps its own lines. */
export function textLines({ value, text, kind, summary }: View, width: number): Lines | undefined {
  if (!text || kind === 'bytes') return text;
  // Such as a URL's, which the title already shows.
  const isInSummary = kind !== 'primitive' && text.total === 1 && summary.includes(text.slice(0, 1).join(''));
  if (isInSummary) return undefined;
  if (typeof value !== 'string' || value.length <= LONGEST_MEASURED) {
    return text.total > LONGEST_MEASURED ? text : wrapLines(text.slice(0, text.total), width);
  }
  const sample = value.slice(0, SAMPLE);
  const hasWideCharacters = widthOfText(sample) > sample.length;
  return breakByLength(value, Math.max(1, Math.floor(hasWideCharacters ? width / 2 : width) - 1)) ?? text;
}
