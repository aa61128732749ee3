import { functionLocation } from '../engine/functions.js';
import { type Callable, sourceText } from '../engine/reflect.js';
import { positionOf, type ScriptPosition } from '../engine/scripts.js';
import { splitLines } from '../text/row.js';
import { parseFunction } from './from-source.js';
import { type Point, Text } from './text.js';
import { typedCode } from './typed-code.js';
import { typedScript } from './unit.js';

/** Learning a new script's name turns the debugger on, so typed code is recognised by its text when it can be. */
function findPosition(fn: Callable): ScriptPosition | undefined {
  const location = functionLocation(fn);
  if (!location) return undefined;
  const point = { line: location.lineNumber, column: location.columnNumber ?? 0 };
  const source = sourceText(fn);
  const [only, another] = [...typedCode].filter(
    ([, { compiled }]) => compiled.includes(source) && new Text(compiled).startOf(source, point) !== undefined,
  );
  const script = only && !another ? typedScript(only[0]) : undefined;
  return script ? { script, ...point } : positionOf(location);
}

const positions = new WeakMap<Callable, ScriptPosition | undefined>();

/** Undefined for native code, and for code in a script with no name. */
export function compiledPosition(fn: Callable): ScriptPosition | undefined {
  if (!positions.has(fn)) positions.set(fn, findPosition(fn));
  return positions.get(fn);
}

/** Steps back from V8's position to the function's first token. On an earlier line, the column is not known. */
export function firstPoint(fn: Callable, { line, column }: Point): Point {
  const { anchor } = parseFunction(fn);
  const linesAbove = splitLines(sourceText(fn).slice(0, anchor)).length - 1;
  return { line: Math.max(0, line - linesAbove), column: linesAbove > 0 ? 0 : Math.max(0, column - anchor) };
}

/** The last character of a function that starts at `first`. */
export function lastPoint(fn: Callable, first: Point): Point {
  const source = sourceText(fn);
  const { line, column } = new Text(source).pointAt(source.length - 1);
  return { line: first.line + line, column: line > 0 ? column : first.column + column };
}
