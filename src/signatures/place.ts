import { functionPosition } from '../engine/functions.js';
import { type Callable, sourceText } from '../engine/reflect.js';
import type { Location } from '../report.js';
import type { Point, Text } from '../text/source-text.js';
import { firstPoint, lastPoint } from './position.js';
import { type Unit, unitOf } from './unit.js';

/** Where a function was written. */
export interface Place {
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

function translatedPlace(fn: Callable, unit: Unit, position: Point): Place | undefined {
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

function plainPlace(fn: Callable, unit: Unit, position: Point): Place {
  const found = unit.find(sourceText(fn), position);
  const point = found?.text.pointAt(found.start) ?? firstPoint(fn, position);
  return { location: toLocation(unit.file, point), unit, text: found?.text, start: found?.start ?? 0 };
}

/** Undefined for native code, and for code in a script with no name. */
export function placeOf(fn: Callable): Place | undefined {
  const position = functionPosition(fn);
  if (!position) return undefined;
  const unit = unitOf(position.script);
  return (unit.mayBeTranslation ? translatedPlace(fn, unit, position) : undefined) ?? plainPlace(fn, unit, position);
}
