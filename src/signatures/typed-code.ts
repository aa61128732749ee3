import { announceScript } from '../engine/announced-scripts.js';
import type { RawSourceMap } from '../modules/compiler.js';

// This loads with the first input, so it only keeps what it is given.

export interface TypedCode {
  /** As typed. */
  source: string;
  /** As handed to V8. It has the lines of `source` or, with a map, of the compiler's output. */
  compiled: string;
  map?: RawSourceMap | undefined;
}

/** Every input by the name of its script, oldest first. */
export const typedCode = new Map<string, TypedCode>();

/** Keeps an input that is about to run, so that the comments, types and lines of its functions can be found later. */
export function rememberTypedCode(name: string, code: TypedCode): void {
  typedCode.set(name, code);
  announceScript(name, code.compiled);
}
