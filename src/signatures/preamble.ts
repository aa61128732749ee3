import { typedCode } from './typed-code.js';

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
