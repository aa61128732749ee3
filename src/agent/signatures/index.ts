import type { Location } from '../../protocol/report.js';
import type { Steps } from '../../protocol/steps.js';
import type { Callable } from '../inspector/reflect.js';
import { definitionOf } from './definition.js';
import { SignatureReader } from './reader.js';
import { unwrap } from './unwrap.js';

export { sourceOf } from './definition.js';
export { linesOfFile, originalLocation } from './frames.js';
export type { FunctionInfo, Site } from './info.js';
export type { SignatureReader };

/** With `packages` false, installed packages' declarations are left unread and nothing ever loads. */
export function createReader(options: { packages: boolean }): SignatureReader {
  return new SignatureReader(options);
}

/** Calls `read`, and again when the declarations that it lacked have come, if they do within `patience` milliseconds. */
export function* withDeclarations<Result>(
  read: (reader: SignatureReader) => Result,
  patience = Infinity,
): Steps<Result> {
  const reader = createReader({ packages: true });
  const result = read(reader);
  if (!reader.isLoading) return result;
  const deadline = Date.now() + patience;
  for (const _ of reader.loaded()) {
    const ms = deadline - Date.now();
    if (ms <= 0) return result;
    yield { forTypes: ms === Infinity ? {} : { ms } };
  }
  return read(reader);
}

/** Where a function or class was written, through source maps. */
export function locationOf(fn: Callable): Location | undefined {
  return definitionOf(unwrap(fn).target)?.location;
}
