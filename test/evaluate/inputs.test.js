import { describe, expect, test } from 'vitest';
import { isIncomplete } from '../../src/agent/evaluate/parse.js';
import { agentOn } from '../support/agent.js';
import { executable } from '../support/home.js';
import { pipe, runNode } from '../support/run.js';
import { openPrompt } from '../support/screen.js';
import { newPrompt } from './support.js';

test.each([
  ['let a = 1', { value: 1, name: 'a', hasValue: true, endsWithSemicolon: false }],
  ['let a = await 1; // quiet', { value: 1, name: 'a', endsWithSemicolon: true }],
  ['let a: number = 1; /* quiet */', { value: 1, name: 'a', endsWithSemicolon: true }],
  ['let a: number = 1', { endsWithSemicolon: false }],
  ['1 // not quiet;', { endsWithSemicolon: false }],
  ['const { a, b = 2 } = { a: 1 }', { value: { a: 1, b: 2 }, name: undefined }],
  ['var o = {}; o.p = 3', { value: 3, name: 'o.p' }],
  ['Math["PI"]', { name: 'Math["PI"]' }],
  ['[1].length', { value: 1, name: undefined }],
  ['undefined', { hasValue: true }],
  ['for (const n of [1]) n', { hasValue: false }],
  ['interface A { b: 1 }', { hasValue: false }],
  ['// only this', { hasValue: false }],
  ['if (await 1) { "yes" } else "no"', { value: 'yes', hasValue: true }],
  ['{ a: 1 }', { value: { a: 1 } }],
  ['{ a: await 1 }.a', { value: 1 }],
  ['{ a: 1 as number }', { value: { a: 1 } }],
  ['{ a: 1 };', { value: 1 }],
  ['{ let a = 2; a }', { value: 2 }],
  ['var await = 3; await', { value: 3 }],
  ['export const a = 4', { value: 4, name: 'a' }],
  ['var f = 1, T = 2; f < T > (0)', { value: true }],
  ['var f = 1, T = 2; [f<T, 1<2>(0)].join()', { value: 'true,true' }],
  ['new Set<number>([1, 1]).size', { value: 1 }],
  [
    'var id = (x) => x; [id<Date>(2), id<Array<1>>(3), id<1, 2>(4), id<1>`5`, 1 < 2 > (0)].join()',
    { value: '2,3,4,5,true' },
  ],
  ['{ n: 1, m: Math.abs<1 | 2>(await -2) }', { value: { n: 1, m: 2 } }],
  ['enum E { A, B }; E.B', { value: 1 }],
])('%s', async (code, expected) => {
  expect(await newPrompt().enter(code)).toMatchObject({ state: 'value', ...expected });
});

test.each([
  'f(',
  '{ a: 1,',
  '{ a: 1 as number,',
  '`a',
  '/* a',
  '"a\\',
  'try {}',
  'a.',
  'if (a)',
  'interface A {',
  'let a:',
  'await f(',
])('%s goes on', (code) => expect(isIncomplete(code)).toBe(true));

test.each(['', 'f()', '"a', '/a', 'f(]', '1 +* 2', 'a!', 'try {} x', '@a class'])('%s does not go on', (code) =>
  expect(isIncomplete(code)).toBe(false),
);

test('neither a result nor a thrown value has its code run', async () => {
  const { enter, answer } = newPrompt();
  const hostile =
    'Object.defineProperties(new Error(), { then: spy, stack: spy, splice: spy, message: spy, code: spy })';
  await enter('var runs = 0, spy = { get() { runs++ } }');
  for (const lead of ['', 'await 0; ']) {
    for (const form of ['', 'throw ', 'const kept = ']) await enter(`${lead}${form}${hostile}`);
  }
  expect(await answer('runs')).toBe(0);
});

test('the signal ends the wait for an await', async () => {
  const { scope, answer } = newPrompt();
  const { agent } = agentOn(scope);
  const controller = new AbortController();
  const outcome = agent.watched(controller).evaluation.run('const early = 1; const late = await new Promise(() => {})');
  controller.abort();
  await expect(outcome).rejects.toMatchObject({ reason: 'interrupted' });
  expect(await answer('[early, typeof late].join()')).toBe('1,undefined');
});

test('functions keep their text and names, and errors their lines and columns', async () => {
  const { answer } = newPrompt();
  const text = '(a) => {\n  /* why */ const b = a; return b.c }';
  expect(await answer(`await 0; const f = ${text}`, 'f.name + f')).toBe(`f${text}`);
  expect(await answer('await 0; let a = 1, b = f(null)')).toMatch(/at f \(REPL\d+:2:35\)\n +at REPL\d+:1:25$/);
  expect(await answer('interface A {\n}\nconst g = (a: A) => f(a)', 'g(null)')).toMatch(/at g \(REPL\d+:3:21\)/);
});

test("the compiler's own variables are not among the user's", async () => {
  const { scope, enter } = newPrompt();
  await enter('using none = null; class Marked { @((method) => method) run() {} }');
  expect(
    scope
      .variables()
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['Marked', 'none']);
});

test('a call with type arguments is not previewed as a comparison', () => {
  const { scope } = newPrompt();
  expect(scope.peek('Math.abs<Date>(-1)', 10_000).state).toBe('not-run');
  expect(scope.peek('Math.abs < Date > (-1)', 10_000).value).toBe(true);
});

test('# members can be reached from outside', async () => {
  const { answer } = newPrompt();
  await answer('class Safe { #code = 1; #add(n) { return this.#code + n } }; const safe = new Safe()');
  expect(await answer('safe.#code += 4', 'safe.#add(1)')).toBe(6);
  expect(await answer('[safe, null].map((s) => s?.#code).join()')).toBe('5,');
  expect(await answer('safe.#other')).toMatch(/^TypeError: Cannot reach #other/);
});

describe('in the built product', () => {
  test('import statements are hoisted, constant and checked', async () => {
    const files = { 'm.mjs': 'export default 1; export const b = 2; export { b as "odd name" }' };
    const { stdout, stderr } = await pipe(
      [
        'const sum = a + c + all.b; import a, { "odd name" as c } from "./m.mjs"; import * as all from "./m.mjs"; sum',
        'const later = () => import("./m.mjs"); (await later()) === all',
        'a = 2',
        'import { absent } from "./m.mjs"',
      ],
      { files },
    );
    expect(stdout).toBe('5\ntrue\n');
    expect(stderr).toMatch(/constant variable[\s\S]*does not provide an export named 'absent'/);
  });

  test('JavaScript does not load the compiler', async () => {
    const loaded = 'Object.keys(require.cache).some((file) => file.endsWith("typescript.js"))';
    const { stdout } = await pipe([
      'class A {',
      '#a };',
      'await 0;',
      'for (let i = 0; i<2; i++);',
      loaded,
      'let t: 1;',
      loaded,
    ]);
    expect(stdout).toBe('false\ntrue\n');
  });

  test('replaced built-ins do not stop it', async () => {
    const damage = 'Promise.prototype.then = Array.prototype[Symbol.iterator] = Array.prototype.map = null;';
    const { stdout } = await pipe([damage, 'const { a } = await { a: 1 }; let b = a + 1; b']);
    expect(stdout).toBe('2\n');
  });

  test('it needs no inspector', async () => {
    const permission = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    const lines = ['const a = await 1;', 'const a = a + 1;', 'a = 5', 'a', ':debug a'];
    const { stdout, stderr } = await runNode([permission, '--allow-fs-read=*', executable], { lines });
    expect(stdout).toBe('2\n');
    expect(stderr).toMatch(/constant variable[\s\S]*:debug needs the inspector/);
  });

  test('Ctrl-C stops a loop wherever it runs, and the variables survive', async () => {
    const screen = await openPrompt({ rows: 60 });
    await screen.enter('let round = 0; const spin = () => { console.log("spinning", ++round); for (;;); };');
    const loops = [
      'spin()',
      'await 0; spin()',
      'await new Promise((done) => setTimeout(done, 10)); spin()',
      'await new Promise(() => setTimeout(spin))',
      'console.log("spinning", ++round); for (;;) await 0',
    ];
    for (const [index, loop] of loops.entries()) {
      await screen.enter(loop, `spinning ${index + 1}`);
      screen.type('\x03');
      await screen.waitFor(/Interrupted\n>$/);
    }
    await screen.enter('await new Promise((done) => setTimeout(done, 1, round * 111))', /^555$/m);
  });
});
