import type { Callable } from '../engine/reflect.js';
import type { Location } from '../report.js';
import type { SignatureReader } from './info.js';
import { placeOf } from './place.js';
import { Reader } from './reader.js';
import { unwrap } from './unwrap.js';

export { linesOfFile, originalLocation } from './frames.js';
export type { Doc, FunctionInfo, SignatureReader, Site, Source } from './info.js';
export { sourceOf } from './source.js';

/** With `packages` false, installed packages' declarations are left unread and nothing ever loads. */
export function createReader(options: { packages: boolean }): SignatureReader {
  return new Reader(options);
}

/** Where a function or class was written, through source maps. */
export function locationOf(fn: Callable): Location | undefined {
  return placeOf(unwrap(fn).target)?.location;
}
