import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPlain } from '../../src/evaluate/plain.js';
import { newPrompt } from './support.js';

test.each(['Math', 'a.b.c', 'new Date()', "new URL('https://example.test/?a=1; await')", '[1, f(2.5)]', "'a'.at(0)"])(
  '%s is plain',
  (code) => expect(readPlain(code)).toBeDefined(),
);

test.each(['f(g()', 'a)(b()', 'if (a) f()', 'await f()', "import('x')", 'a[0]', '(a)', 'null', 'f(a = 1)', 'f(a.#b)'])(
  '%s is left to the parser',
  (code) => expect(readPlain(code)).toBeUndefined(),
);

const WORDS = "f f a a.b 1 's' ( ( ) ) () [ ] , . new delete typeof if for of let var async await this true".split(' ');
const inputs = fc.array(fc.constantFrom(...WORDS, ' '), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));

async function outcomeOf(code) {
  const { enter } = newPrompt();
  const { state, name, hasValue, value, error } = await enter('var a = { b: 2 }; function f(x) { return x }', code);
  return {
    state,
    name,
    hasValue,
    value: typeof value === 'object' ? typeof value : String(value),
    error: error?.message,
  };
}

test('plain code gives what it gives when a comment sends it through the parser', async () => {
  const plain = [...new Set(fc.sample(inputs, { seed: 7, numRuns: 8000 }))].filter(readPlain).slice(0, 200);
  expect(plain).toHaveLength(200);
  for (const code of plain) expect(await outcomeOf(code), code).toEqual(await outcomeOf(`${code} /**/`));
});
