import type { Source } from '../../protocol/code.js';
import type { Location } from '../../protocol/report.js';
import { splitLines } from '../../text/row.js';
import { type Point, Text } from '../../text/source-text.js';
import { functionPosition } from '../inspector/functions.js';
import { type Callable, isNative, sourceText } from '../inspector/reflect.js';
import { anchorOf } from './from-source.js';
import { type Unit, unitOf } from './unit.js';
import { unwrap } from './unwrap.js';

/** Where a function was written. */
export interface Definition {
  location: Location;
  /** The script that V8 compiled it in. */
  unit: Unit;
  /** The text that it was written in. Node's own scripts go without, since fetching them is slow. */
  text: Text | undefined;
  /** Where the function starts in that text. */
  start: number;
  /** Present when the running code is a translation of that text. */
  translation?: {
    /** An offset in the function's head. */
    anchor: number;
    /** An offset on its last line, if that is known. */
    end(): number | undefined;
  };
}

export function toLocation(file: string, { line, column }: Point): Location {
  return { file, line: line + 1, column: column + 1 };
}

function translatedDefinition(fn: Callable, unit: Unit, position: Point): Definition | undefined {
  const compiledStart = firstPoint(fn, position);
  const anchor = unit.originalOf(position);
  const first = unit.originalOf(compiledStart);
  const start = first && (!anchor || (first.file === anchor.file && first.line <= anchor.line)) ? first : anchor;
  if (!start) return undefined;
  const { file, text } = start;
  const offsetOf = ({ line, column }: Point): number => text.offsetAt(line, column);
  const end = (): number | undefined => {
    const last = unit.originalOf(lastPoint(fn, compiledStart));
    return last?.file === file && last.line >= start.line ? offsetOf(last) : undefined;
  };
  const translation = { anchor: offsetOf(anchor ?? start), end };
  return { location: toLocation(file, start), unit, text, start: offsetOf(start), translation };
}

function plainDefinition(fn: Callable, unit: Unit, position: Point): Definition {
  const found = unit.find(sourceText(fn), position);
  const point = found?.text.pointAt(found.start) ?? firstPoint(fn, position);
  return { location: toLocation(unit.file, point), unit, text: found?.text, start: found?.start ?? 0 };
}

/** Undefined for native code, and for code in a script with no name. */
export function definitionOf(fn: Callable): Definition | undefined {
  const position = functionPosition(fn);
  if (!position) return undefined;
  const unit = unitOf(position.script);
  return (
    (unit.mayBeTranslation ? translatedDefinition(fn, unit, position) : undefined) ??
    plainDefinition(fn, unit, position)
  );
}

/** Steps back from V8's position to the function's first token. On an earlier line, the column is not known. */
function firstPoint(fn: Callable, { line, column }: Point): Point {
  const anchor = anchorOf(fn);
  const linesAbove = splitLines(sourceText(fn).slice(0, anchor)).length - 1;
  return { line: Math.max(0, line - linesAbove), column: linesAbove > 0 ? 0 : Math.max(0, column - anchor) };
}

/** The last character of a function that starts at `first`. */
function lastPoint(fn: Callable, first: Point): Point {
  const source = sourceText(fn);
  const { line, column } = new Text(source).pointAt(source.length - 1);
  return { line: first.line + line, column: line > 0 ? column : first.column + column };
}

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
function writtenLines(fn: Callable, { text, start, location, translation }: Definition): string[] | undefined {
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
  const definition = definitionOf(target);
  const written = definition && writtenLines(target, definition);
  if (written) return { location: definition.location, firstLine: definition.location.line, lines: dedent(written) };

  const position = functionPosition(target);
  const location = definition && position && toLocation(definition.unit.file, firstPoint(target, position));
  const lines = splitLines(sourceText(target));
  // A function's own text lacks the indentation of its first line, which its last line shares.
  if (lines.length > 1) lines[0] = indentOf(lines.at(-1) ?? '') + lines[0];
  return { location, firstLine: location?.line ?? 1, lines: dedent(lines) };
}
