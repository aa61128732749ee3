import { announceScript } from '../inspector/typed-scripts.js';
import type { RawSourceMap } from '../loader/compiler.js';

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

const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g;
const OVERLOAD = /^(export )?(async )?function\b.*;$/s;

/** The inputs just before this one that were only a doc comment or an overload, and so belong to its function. */
export function preambleOf(name: string): string {
  if (!typedCode.has(name)) return '';
  const inputs = [...typedCode];
  const earlier = inputs
    .slice(
      0,
      inputs.findLastIndex(([other]) => other === name),
    )
    .map(([, code]) => code);
  const lastWhole = earlier.findLastIndex(({ source, map }) => {
    const code = source.replace(COMMENTS, '').trim();
    return code !== '' && !(map && !/[^;]/.test(map.mappings) && OVERLOAD.test(code));
  });
  return earlier
    .slice(lastWhole + 1)
    .map(({ source }) => `${source}\n`)
    .join('');
}
