import { expect, test } from 'vitest';
import { errorText, newPrompt } from '../evaluate/support.js';
import { pipe } from '../support/run.js';

const answer = async (...inputs) => (await newPrompt().answer(...inputs)).replace(/REPL\d+/g, 'REPL');

test("an error shows its message and the user's frames", async () => {
  expect(await answer('missing')).toBe('ReferenceError: missing is not defined');
  expect(await answer('function a() { throw new RangeError("far") }', '[1].map(a)')).toBe(
    'RangeError: far\n    at a (REPL:1:22)\n    at Array.map\n    at REPL:1:5',
  );
});

test('recursion is folded, and a stack quoted in the message adds no frames', async () => {
  expect(await answer('function r() { r() }', 'r()')).toMatch(/at r \(REPL:1:16\) × \d+$/);
  expect(await answer('throw new Error("a\\n    at b (/c.js:1:1)")')).toBe('Error: a\n    at b (/c.js:1:1)');
});

test('causes and aggregated errors follow, each once', async () => {
  const cycle =
    'const a = new Error("a"); a.cause = new AggregateError([a, new TypeError("t")], "g", { cause: 7 }); throw a';
  expect(await answer(cycle)).toBe('Error: a\nCaused by: AggregateError: g\nError 2 of 2: TypeError: t\nCaused by: 7');
  const endless = 'let e; for (let n = 0; n < 99; n++) e = new Error("e", { cause: e }); throw e';
  expect(await answer(endless)).toMatch(/^(.*\n){9}… and more causes$/);
});

test('a subclass goes by its name, and a code is shown', async () => {
  expect(await answer('class Late extends Error { code = "E_LATE" }; throw new Late("x")')).toBe('Late [E_LATE]: x');
});

test('a syntax error points at its place', async () => {
  expect(await answer('let a = 1\nlet b = (2;')).toMatch(
    /^SyntaxError: Unexpected token ';'\n {2}let b = \(2;\n {12}\^/,
  );
  expect(await answer('f("日本", ])')).toContain(`\n${' '.repeat(12)}^`);
  expect(await answer('let a: number = )')).toContain(`\n${' '.repeat(18)}^`);
});

test('anything can be thrown', async () => {
  expect(await answer('throw null')).toBe('Uncaught null');
  expect(await answer('throw { status: 404 }')).toBe('Uncaught { status: 404 }');
  expect(await answer('throw new Error("\\x1b[2J" + "a".repeat(1e6))')).toMatch(
    /^Error: \\x1B\[2Ja+… 996,004 more characters$/,
  );
});

test("of a hostile error's code, only what gives its message and its stack runs", () => {
  const calls = [];
  const spy = (name) => ({ get: () => calls.push(name) });
  const traps = new Proxy({}, { get: () => calls.push('trap') && undefined });
  const hostile = [
    Object.defineProperties(new Error('a'), {
      stack: spy('stack'),
      name: spy('name'),
      message: spy('message'),
      cause: spy('cause'),
      code: spy('code'),
      errors: spy('errors'),
    }),
    Object.assign(new Error(), { message: { toString: spy('message').get } }),
    Object.setPrototypeOf(new Error('a'), new Proxy({}, traps)),
    new Proxy(new Error('a'), traps),
  ];
  for (const error of hostile) expect(errorText(error)).not.toBe('');
  expect(new Set(calls)).toEqual(new Set(['message', 'stack']));
});

test(':trace shows source lines through TypeScript and causes', async () => {
  const files = {
    'load.ts': `interface Options {
  path: string;
}
export function load({ path }: Options): void {
  try {
    require('node:fs').readFileSync(path);
  } catch (cause) {
    throw new Error('cannot load', { cause });
  }
}`,
  };
  const { stdout, stderr } = await pipe(
    [':trace', 'require("./load.ts").load({ path: "gone" })', ':trace', ':trace 1'],
    { files },
  );
  expect(stderr).toMatch(/Nothing has been thrown[\s\S]*load\.ts:8:11[\s\S]*not an Error/);
  expect(stdout).toMatch(/load\.ts:8\n[\s\S]*▸ 8 +throw new Error[\s\S]*Caused by: Error: ENOENT[\s\S]*▸ 6 +require/);
  expect(stdout + stderr).not.toMatch(/node:internal|bundle/);
});

test('a syntax error in a required file names its place', async () => {
  const { stderr } = await pipe(['require("./broken.cjs")'], { files: { 'broken.cjs': 'let a;\nlet b = );' } });
  expect(stderr).toMatch(/^SyntaxError: Unexpected token '\)'\n {4}at broken\.cjs:2:9\n/);
});

test('a message is shown without its colours', async () => {
  expect(await answer('throw new Error("Expected: \\x1b[1;32m101\\x1b[39m")')).toMatch(/^Error: Expected: 101$/m);
});
