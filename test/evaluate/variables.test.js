import { describe, expect, test } from 'vitest';
import { newPrompt } from './support.js';

const REFUSED = /^TypeError: Assignment to constant variable/;
const DECLARATIONS = {
  const: (n) => `const v = { n: ${n} }`,
  let: (n) => `let v = { n: ${n} }`,
  var: (n) => `var v = { n: ${n} }`,
  class: (n) => `class v { static n = ${n} }`,
  function: (n) => `function v() {}; v.n = ${n}`,
  awaited: (n) => `const { v } = await { v: { n: ${n} } }`,
};
const keywords = Object.keys(DECLARATIONS);

describe('declaring again', () => {
  test.each(keywords.flatMap((first) => keywords.map((second) => [first, second])))('%s, then %s', async (a, b) => {
    const { answer } = newPrompt();
    expect(await answer(DECLARATIONS[a](1), 'const read = () => v.n', DECLARATIONS[b](2), 'read()')).toBe(2);
    expect(String(await answer('v = 3'))).toMatch(['const', 'awaited'].includes(b) ? REFUSED : /^3$/);
  });

  test('can use the old value, and keeps it when it fails', async () => {
    const { answer } = newPrompt();
    expect(await answer('const n = 1', 'const n = n + 1', 'let n = missing', 'const { n } = null', 'n')).toBe(2);
    expect(await answer('n++')).toMatch(REFUSED);
  });

  test('reaches the functions of an input that awaited', async () => {
    const { answer } = newPrompt();
    const first = 'await 0; function outer() { return inner() } function inner() { return 1 }';
    expect(await answer(first, 'function inner() { return 2 }', 'outer()')).toBe(2);
  });
});

describe('a constant', () => {
  test.each([
    'c = 2',
    'c += await 1',
    '[c] = [2]',
    '({ c } = { c: 2 })',
    'for (c of [2]);',
    '(function () { c-- })()',
    'older()',
    'eval("c = 2")',
  ])('survives %s', async (code) => {
    const { answer } = newPrompt();
    expect(await answer('function older() { c = 2 }', 'const c = 1', code)).toMatch(REFUSED);
    expect(await answer('c')).toBe(1);
  });

  test('does not bind a local of its name', async () => {
    const code = '(function (a) { { var c = 1 } c++; try { throw 0 } catch (d) { d = 5; return c + d } })';
    const { answer } = newPrompt();
    expect(await answer('const c = 0, d = 0', `${code}()`)).toBe(7);
    expect(await answer(`${code}.toString()`)).toBe(code.slice(1, -1));
  });
});

test('a failed initialiser leaves no variable, and hides no global', async () => {
  const { scope, answer } = newPrompt();
  expect(await answer('let a = 1, b = a.b.c', 'b')).toMatch(/^ReferenceError: b is not defined/);
  expect(await answer('const Map = missing', 'typeof Map')).toBe('function');
  expect(scope.variables().map(({ name }) => name)).toEqual(['a']);
});

test('a lexical variable and a global of its name are two things', async () => {
  const { answer } = newPrompt();
  expect(await answer('const a = 1', '"a" in globalThis')).toBe(false);
  expect(await answer('const b = (globalThis.b ??= 5) + 1', '[b, globalThis.b].join()')).toBe('6,5');
  expect(await answer('let undefined')).toMatch(/^SyntaxError: Identifier 'undefined' has already been declared/);
});

test('variables() lists what the user made, and runs no getter with a side effect', async () => {
  const { scope, enter, answer } = newPrompt({ given: 1 }, { isOwnName: (name) => name === 'ours' });
  await enter('let a = 1; var b = 2; c = 3; ours = 4; Object.defineProperty(this, "d", { get: () => a++ })');
  const states = Object.fromEntries(
    scope.variables().map(({ name, reading }) => [name, reading.value ?? reading.state]),
  );
  expect(states).toEqual({ a: 1, b: 2, c: 3, d: 'not-run' });
  expect(await answer('a')).toBe(1);
  expect(scope.names()).toEqual(expect.arrayContaining(['a', 'b', 'given', 'Math']));
  expect(scope.names().join()).not.toContain('objscope');
});

test('define() replaces a constant, and takes only a name', async () => {
  const { scope, enter, answer } = newPrompt();
  await enter('const a = 1');
  scope.define('a', 2);
  expect(await answer('a')).toBe(2);
  for (const name of ['class', 'a; b', '']) expect(() => scope.define(name, 1)).toThrow('cannot be the name');
});

test('peek() reads, and changes nothing', async () => {
  const { scope, enter, answer } = newPrompt();
  await enter('let a = 1');
  expect(scope.peek('a + 1', 5000)).toEqual({ state: 'value', value: 2 });
  for (const code of ['a++', '0), (1', 'a;']) expect(scope.peek(code, 5000).state).toBe('not-run');
  expect(await answer('a')).toBe(1);
});
