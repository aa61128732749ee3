import { functionLocation } from '../engine/functions.js';
import { type Callable, sourceText } from '../engine/reflect.js';
import { positionOf, type ScriptPosition } from '../engine/scripts.js';
import type { Location } from '../report.js';
import { shortPath } from '../text/path.js';
import { splitLines } from '../text/row.js';
import { parseFunction } from './from-source.js';
import { type Point, Text } from './text.js';
import { typedCode } from './typed-code.js';
import { typedScript, type Unit, unitOf } from './unit.js';

/** Where a function was written. */
export interface Place {
  location: Location;
  /** The text of that file. Node's own scripts go without, since fetching them is slow. */
  text: Text | undefined;
  /** Where the function starts in it. */
  start: number;
  /** For a function found through a source map: an offset in its head, which may have been compiled to anything. */
  anchor?: number;
  /** Why a source map was not followed. */
  problem?: string | undefined;
}

const positions = new WeakMap<Callable, ScriptPosition | undefined>();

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

export function toLocation(file: string, { line, column }: Point): Location {
  return { file, line: line + 1, column: column + 1 };
}

/** Steps back from V8's position to the function's first token. On an earlier line, the column is not known. */
function startPoint(fn: Callable, { line, column }: Point): Point {
  const { anchor } = parseFunction(fn);
  const linesAbove = splitLines(sourceText(fn).slice(0, anchor)).length - 1;
  return { line: Math.max(0, line - linesAbove), column: linesAbove > 0 ? 0 : Math.max(0, column - anchor) };
}

function mappedPlace(fn: Callable, { map }: Unit, position: Point): Place | undefined {
  const anchor = map?.originalOf(position);
  const first = map?.originalOf(startPoint(fn, position));
  const start = first && (!anchor || (first.file === anchor.file && first.line <= anchor.line)) ? first : anchor;
  if (!start) return undefined;
  const offsetOf = ({ line, column }: Point): number => start.text.offsetAt(line, column);
  const location = toLocation(start.file, start);
  return { location, text: start.text, start: offsetOf(start), anchor: offsetOf(anchor ?? start) };
}

/** Rewriting an input keeps its lines and may shift its columns. */
function findTyped(source: string, text: Text, { line, column }: Point): number | undefined {
  const [firstLine = ''] = splitLines(source);
  const [from, to] = [text.offsetAt(line), text.offsetAt(line + 1)];
  const distance = (offset: number): number => Math.abs(offset - from - column);
  let nearest: number | undefined;
  for (
    let at = text.content.indexOf(firstLine, from);
    at >= 0 && at < to;
    at = text.content.indexOf(firstLine, at + 1)
  ) {
    if (nearest === undefined || distance(at) < distance(nearest)) nearest = at;
  }
  return nearest;
}

function plainPlace(fn: Callable, unit: Unit, position: Point): Place {
  const { file, map } = unit;
  const problem =
    unit.problem ?? (map?.hasLostOriginal ? `the sources that ${shortPath(file)} maps to are missing` : undefined);
  const point = startPoint(fn, position);
  const source = sourceText(fn);
  let start: number | undefined;
  if (typedCode.has(file)) start = unit.text && findTyped(source, unit.text, point);
  else if (!file.startsWith('node:')) start = unit.find(source, position);
  const text = start === undefined ? undefined : unit.text;
  return { location: toLocation(file, text?.pointAt(start ?? 0) ?? point), text, start: start ?? 0, problem };
}

/** Undefined for native code, and for code in a script with no name. */
export function placeOf(fn: Callable): Place | undefined {
  if (!positions.has(fn)) positions.set(fn, findPosition(fn));
  const position = positions.get(fn);
  if (!position) return undefined;
  const unit = unitOf(position.script);
  return mappedPlace(fn, unit, position) ?? plainPlace(fn, unit, position);
}
