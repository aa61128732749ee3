import { type Callable, isNative, sourceText } from '../engine/reflect.js';
import { splitLines } from '../text/row.js';
import type { Source } from './info.js';
import { placeOf } from './place.js';
import { unwrap } from './unwrap.js';

/** Undefined for a native function. */
export function sourceOf(fn: Callable): Source | undefined {
  const { target } = unwrap(fn);
  if (isNative(target)) return undefined;
  const location = placeOf(target)?.location;
  return { location, firstLine: location?.line ?? 1, lines: splitLines(sourceText(target)) };
}
