import { functionPosition } from '../engine/functions.js';
import { type Callable, isNative, sourceText } from '../engine/reflect.js';
import { splitLines } from '../text/row.js';
import type { Source } from './info.js';
import { type Place, placeOf, toLocation } from './place.js';
import { firstPoint } from './position.js';
import { unwrap } from './unwrap.js';

/** More than this before a function on its line is minified code, and not the start of its statement. */
const LONGEST_LEAD = 100;

function indentOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? '';
}

function dedent(lines: string[]): string[] {
  const least = lines.reduce((min, line) => (line.trim() ? Math.min(min, indentOf(line).length) : min), Infinity);
  return lines.map((line) => line.slice(least));
}

/** The lines as written, from the start of the first. Undefined when a translation's end is not known. */
function writtenLines(fn: Callable, { text, start, location, translation }: Place): string[] | undefined {
  if (!text) return undefined;
  const from = location.column > LONGEST_LEAD ? start : start - location.column + 1;
  const end = translation ? translation.end() : start + sourceText(fn).length;
  if (end === undefined) return undefined;
  const { line } = text.pointAt(end);
  const lineEnd = text.offsetAt(line + 1);
  const upTo = translation || lineEnd - end <= LONGEST_LEAD ? lineEnd : end;
  return splitLines(text.content.slice(from, upTo).trimEnd()).slice(0, line - location.line + 2);
}

/** Undefined for a native function. */
export function sourceOf(fn: Callable): Source | undefined {
  const { target } = unwrap(fn);
  if (isNative(target)) return undefined;
  const place = placeOf(target);
  const written = place && writtenLines(target, place);
  if (written) return { location: place.location, firstLine: place.location.line, lines: dedent(written) };

  const position = functionPosition(target);
  const location = place && position && toLocation(place.unit.file, firstPoint(target, position));
  const lines = splitLines(sourceText(target));
  // A function's own text lacks the indentation of its first line, which its last line shares.
  if (lines.length > 1) lines[0] = indentOf(lines.at(-1) ?? '') + lines[0];
  return { location, firstLine: location?.line ?? 1, lines: dedent(lines) };
}
