import { type Callable, sourceText } from '../engine/reflect.js';
import { splitLines } from '../text/row.js';
import { type Point, Text } from '../text/source-text.js';
import { anchorOf } from './from-source.js';

/** Steps back from V8's position to the function's first token. On an earlier line, the column is not known. */
export function firstPoint(fn: Callable, { line, column }: Point): Point {
  const anchor = anchorOf(fn);
  const linesAbove = splitLines(sourceText(fn).slice(0, anchor)).length - 1;
  return { line: Math.max(0, line - linesAbove), column: linesAbove > 0 ? 0 : Math.max(0, column - anchor) };
}

/** The last character of a function that starts at `first`. */
export function lastPoint(fn: Callable, first: Point): Point {
  const source = sourceText(fn);
  const { line, column } = new Text(source).pointAt(source.length - 1);
  return { line: first.line + line, column: line > 0 ? column : first.column + column };
}
