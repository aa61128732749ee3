import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { executable, makeProject, root } from '../support/home.js';
import { runNode } from '../support/run.js';

const SURFACE = ['addViewer', 'breakpoint', 'describe', 'explore', 'extendRepl', 'format', 'members', 'startRepl'];

/** Runs a CommonJS program that fails by throwing, and resolves to what it printed. */
async function outputOf(program, nodeArgs = []) {
  const home = makeProject({ 'main.cjs': `const assert = require('node:assert');\n${program}` });
  const { stdout, stderr, exit } = await runNode([...nodeArgs, 'main.cjs'], { home });
  expect({ stderr, exit }).toEqual({ stderr: '', exit: 0 });
  return stdout.trimEnd();
}

test('import and require give the same functions, and no others', async () => {
  const output = await outputOf(`import('objscope').then((imported) => {
    assert.deepStrictEqual({ ...imported }, { ...require('objscope') });
    console.log(Object.keys(imported).join());
  })`);
  expect(output).toBe(SURFACE.join());
});

test('files inside the package cannot be imported', async () => {
  const output = await outputOf(`try { require('objscope/dist/realm.cjs') } catch (error) { console.log(error.code) }`);
  expect(output).toBe('ERR_PACKAGE_PATH_NOT_EXPORTED');
});

test('importing changes nothing and compiles no bundle, and describing loads neither ink nor TypeScript', async () => {
  const output = await outputOf(`
    const session = new (require('node:inspector').Session)();
    const scripts = [];
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => scripts.push(params.url));
    session.post('Debugger.enable');
    const heavy = () => scripts.flatMap((url) => /\\w+(?=\\.bundle\\.js$)|typescript(?=\\.js$)/.exec(url) ?? []).join();
    const state = () => [Reflect.ownKeys(globalThis), process.eventNames(), Object.keys(require.extensions), { ...process.env },
      process.getActiveResourcesInfo(), Error.prepareStackTrace, Error.stackTraceLimit];
    const before = state();
    const { format } = require('objscope');
    assert.deepStrictEqual(state(), before);
    const afterImport = heavy();
    format(new URL('https://example.test/'));
    console.log(JSON.stringify([afterImport, heavy()]));`);
  expect(JSON.parse(output)).toEqual(['', 'core,agent']);
});

test("results and promises are of the user's realm", async () => {
  await outputOf(`
    const { describe, members, explore } = require('objscope');
    const value = new (class Tin { #lid = {}; tea = []; open(wide = true) {} })();
    for (const report of [describe(value), describe([{ a: 1 }, { a: 2 }]), describe(Math.max), describe(new Error('no'))]) {
      assert.deepStrictEqual(report, JSON.parse(JSON.stringify(report)));
    }
    const found = members(value, { name: 'tea' });
    assert.deepStrictEqual(found, [{ key: 'tea', kind: 'attribute', owner: null, flags: [], value: [], state: 'value' }]);
    assert.strictEqual(found[0].value, value.tea);
    assert.ok(explore(1) instanceof Promise);`);
});

test('a wrong argument is a TypeError that names it and points at the call', async () => {
  const calls = {
    'describe(1, "all")': 'describe: options must be an object, and is "all"',
    'describe(1, null)': 'describe: options must be an object, and is null',
    'describe(1, { all: 1 })': 'describe: options.all must be true or false, and is 1',
    'format(1, { width: -4 })': 'format: options.width must be a whole number above 0, and is -4',
    'members({}, { kind: "field" })': `members: filter.kind must be 'attribute' or 'method', and is "field"`,
    'members({}, { name: [] })': 'members: filter.name must be a string or a RegExp, and is an object of another kind',
    'members({}, () => true)': 'members: filter must be an object, and is a function',
    'explore(1, { input: "stdin" })': 'explore: options.input must be a readable stream, and is "stdin"',
    'startRepl({ context: 7 })': 'startRepl: options.context must be an object, and is 7',
    'extendRepl()': 'extendRepl: server must be a REPLServer, and is undefined',
  };
  const output = await outputOf(`(async () => {
    for (const call of [${Object.keys(calls).map((call) => `() => require('objscope').${call}`)}]) {
      try { await call() } catch (error) {
        assert.strictEqual(Object.getPrototypeOf(error), TypeError.prototype);
        assert.match(error.stack, /^TypeError: .*\\n.*main\\.cjs/);
        console.log(error.message);
      }
    }
  })()`);
  expect(output.split('\n')).toEqual(Object.values(calls));
});

test('the executable and the library share one realm', async () => {
  const lines = [
    'const made = []; vm.createContext = ((create) => (...args) => (made.push(args), create(...args)))(vm.createContext);',
    "require('objscope').describe([]).kind + made.length",
  ];
  expect((await runNode([executable], { home: makeProject(), lines })).stdout).toBe("'array0'\n");
});

const SABOTAGE = {
  "Object's functions": `for (const name of Object.getOwnPropertyNames(Object)) if (name !== 'prototype') spoil(Object, name)`,
  "arrays' methods": `for (const name of Object.getOwnPropertyNames(Array.prototype)) spoil(Array.prototype, name)`,
  "strings' methods": `for (const name of Object.getOwnPropertyNames(String.prototype)) spoil(String.prototype, name)`,
  'JSON, Promise and Reflect': `spoil(Promise.prototype, 'then'); Promise = class {}; JSON = Reflect = undefined`,
  "Object.prototype's keys": `Object.assign(Object.prototype, { all: 'x', width: 'x', origin: 1, value: 1, toJSON: fail })`,
  'node:fs': `for (const name of ['readFileSync', 'statSync']) spoil(require('node:fs'), name)`,
};

function firstCallsAfter(sabotage) {
  return outputOf(`
    const { describe, format, members } = require('objscope');
    const { writeSync } = require('node:fs');
    const tin = new (class Tin { #lid = 'shut'; get size() { return 3 } open(wide = true) {} })();
    const fail = () => { throw 'a replaced built-in ran' };
    const spoil = (holder, key) => { if (typeof holder[key] === 'function') holder[key] = fail };
    ${sabotage};
    writeSync(1, format(tin) + '\\n' + describe(tin).type + members(tin).length);
    process.reallyExit(0);`);
}

test.each(Object.entries(SABOTAGE))('the first call works after a program has changed %s', async (_name, sabotage) => {
  expect(await firstCallsAfter(sabotage)).toMatch(/#lid: 'shut'.*size: 3.*open\(wide = true\).*Tin3$/s);
});

test("without the array iterator, which Node's inspector needs, every member is still listed", async () => {
  const output = await firstCallsAfter('spoil(Array.prototype, Symbol.iterator)');
  expect(output).toMatch(/#lid: .*size: .*open\(wide = true\).*Tin3$/s);
});

test("the prompt works after the language's globals have been redefined", async () => {
  const lines = [
    'var tin = new Map([[1, new (class Tin { #lid = 2; get size() { return 3 } })()]]);',
    'function Map() {}; function Set() {}; Object = Array = Promise = Symbol = JSON = Error = String = undefined;',
    'tin',
    'tin.get(1)',
    ':load stock.json',
  ];
  const { stdout, stderr } = await runNode([executable], { lines, files: { 'stock.json': '{ "tea": 4 }' } });
  expect(stderr).toBe('');
  expect(stdout).toMatch(/Map.*#lid: 2.*size: 3.*tea: 4/s);
});

test('it works under the permission model, with read access alone', async () => {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const permission = [flag, '--allow-fs-read=*', '--no-warnings'];
  expect(await outputOf(`console.log(require('objscope').format({ tea: 1 }))`, permission)).toContain('tea: 1');
  expect(await runNode([...permission, executable, '-e', '({ tea: 1 })'])).toEqual({
    stdout: expect.stringContaining('tea: 1'),
    stderr: '',
    exit: 0,
  });
});

test('the types serve ES modules and CommonJS', () => {
  const program = `
    import { breakpoint, describe, explore, extendRepl, format, members, startRepl, type Report } from 'objscope';
    const report: Report = describe(1, { declarations: true });
    const text: string = format(report.methods[0]?.signatures[0]?.params, { width: 80 });
    const done: Promise<void>[] = [explore(members(text, { kind: 'method' })[0]?.value), breakpoint()];
    extendRepl(startRepl({ context: { done }, input: process.stdin }));
    // @ts-expect-error
    members(1, { kind: 'field' });
    // @ts-expect-error
    import { loadCore } from 'objscope';`;
  const cwd = makeProject({ 'a.mts': program, 'b.cts': program });
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  const args = [
    tsc,
    '--strict',
    '--noEmit',
    '--module',
    'node16',
    '--lib',
    'es2023',
    '--skipLibCheck',
    'a.mts',
    'b.cts',
  ];
  expect(spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })).toMatchObject({ stdout: '', status: 0 });
});
