import { type Callable, functionName } from '../engine/reflect.js';
import type { Location } from '../report.js';
import type { SignatureReader, Source } from './info.js';

export type { AttributeInfo, Doc, FunctionInfo, SignatureReader, Site, Source } from './info.js';

/** With `packages` false, installed packages' declarations are left unread and nothing ever loads. */
export function createReader(_options: { packages: boolean }): SignatureReader {
  return {
    functionInfo: (fn, site) => ({
      signatures: [{ text: `${String(site?.key ?? functionName(fn))}(…)`, params: [], from: 'arity' }],
      docs: [undefined],
      location: undefined,
      isDeprecated: false,
    }),
    attributeInfo: () => undefined,
    isLoading: false,
    loaded: async () => {},
    waitUntilLoaded() {},
    notes: [],
  };
}

/** Where a function or class was written, through source maps. */
export function locationOf(_fn: Callable): Location | undefined {
  return undefined;
}

/** Undefined for a native function. */
export function sourceOf(_fn: Callable): Source | undefined {
  return undefined;
}
