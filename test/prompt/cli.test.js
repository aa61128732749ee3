import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { environmentFor, executable, makeHome, root } from '../support/home.js';
import { pipe, run } from '../support/run.js';

test('--version and --help', async () => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  expect(await run(['-v'])).toEqual({ stdout: `${version}\n`, stderr: '', exit: 0 });
  expect((await run(['--help'])).stdout).toMatch(/^Usage:[\s\S]*--require MODULE/);
});

test.each([
  [['--colour'], 'unknown flag --colour'],
  [['-e'], '-e needs a value'],
  [['--json'], '--json works only with -e'],
  [['--all=1', '-e', '1'], '--all takes no value'],
])('%j exits with 2', async (args, message) => {
  expect(await run(args)).toEqual({ stdout: '', stderr: expect.stringContaining(message), exit: 2 });
});

test('-e runs after the modules and files of the command line, and exits despite a timer', async () => {
  const files = { 'a.cjs': 'globalThis.a = 1', 'b.mjs': 'globalThis.b = await 20', 'c.json': '300' };
  const code = '-1; setInterval(() => {}, 1000); a + b + c + path.sep.length + require("./c.json");';
  const { stdout, exit } = await run(['-r', './a.cjs', '--import', './b.mjs', '-e', code, 'c.json'], { files });
  expect([stdout, exit]).toEqual([expect.stringMatching(/\b622\b/), 0]);
});

test('--json prints the report alone', async () => {
  const { stdout } = await run(['--json', '-e', '({ depth: 3 })']);
  expect(JSON.parse(stdout)).toMatchObject({ version: 1, attributes: [{ name: 'depth', preview: '3' }] });
});

test.each([
  [['-e', 'null.x'], /TypeError/],
  [['-e', 'Promise.reject(new Error("nobody caught it")); 1'], /nobody caught it/],
  [['-e', 'await new Promise(() => {})'], /can never settle/],
  [['-r', './absent.cjs', '-e', '1'], /absent\.cjs/],
])('%j exits with 1', async (args, message) => {
  expect(await run(args)).toMatchObject({ stderr: expect.stringMatching(message), exit: 1 });
});

test('piped lines run in order, with no banner or prompt', async () => {
  const lines = [
    'await new Promise((done) => setTimeout(done, 20, 1))',
    '_ + (',
    '1)',
    '',
    '_ * 10;',
    '_',
    '.exit',
    '99',
  ];
  expect(await pipe(lines)).toEqual({ stdout: '1\n2\n20\n', stderr: '', exit: 0 });
});

test('a failure sets _error and the exit code, and the later lines still run', async () => {
  const { stdout, stderr, exit } = await pipe(['throw 7', '_error', ':hlep', 'npm install left-pad', '[1,']);
  expect([stdout, exit]).toEqual(['7\n', 1]);
  expect(stderr).toMatch(/7\n.*Did you mean :help\?\nRun npm in your shell.*\nSyntaxError/);
});

test('a continued line is never a command, and a spaced ? is never a question', async () => {
  const lines = ['const set = 4, no = null;', 'no ?', '1', ':set', 'no ??', '5'];
  expect((await pipe(lines)).stdout).toBe('4\n5\n');
});

test('the prompt outlives the globals that the user replaces', async () => {
  const lines = [
    'AbortController = setImmediate = Array.prototype.push = Promise.prototype.then = null;',
    'await 2',
    '_ + 1',
  ];
  expect(await pipe(lines)).toEqual({ stdout: '2\n3\n', stderr: '', exit: 0 });
});

test('_ can become a variable', async () => {
  const { stdout } = await pipe(['_ = 3;', '8', '_']);
  expect(stdout).toBe('Expression assignment to _ now disabled.\n8\n3\n');
});

test("the user's own handler takes late errors", async () => {
  const lines = [
    'process.on("uncaughtException", (error) => console.log("mine", error));',
    'await new Promise((done) => setTimeout(() => { setTimeout(done); throw 5 }));',
  ];
  expect(await pipe(lines)).toEqual({ stdout: 'mine 5\n', stderr: '', exit: 0 });
});

test('.load, .save and .break', async () => {
  const home = makeHome({ 'start.js': 'const base = await 2\nbase\n  .toFixed(1)\n' });
  const { stdout } = await pipe(['.load start.js', '[', '.break', 'base * 2', '.save out.js'], { home });
  expect(stdout).toBe("'2.0'\n4\nSession saved to: out.js\n");
  expect(readFileSync(join(home, 'out.js'), 'utf8')).toMatch(/^const base[\s\S]*base \* 2$/);
});

test('a closed output pipe ends it quietly', async () => {
  const home = makeHome();
  const child = spawn(process.execPath, [executable], { cwd: home, env: environmentFor(home) });
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  child.stdin.on('error', () => {}).write('1\n');
  await once(child.stdout, 'data');
  await once(child.stdout.destroy(), 'close');
  child.stdin.write('2\n3\n');
  expect([await once(child, 'close'), stderr]).toEqual([[0, null], '']);
});

test.each([
  'Object.prototype.then = () => {};',
  'Array.prototype[Symbol.iterator] = null;',
  'var URL = "https://example.test", Buffer = [];',
  'function process() {};',
])('piped input goes on after %s', async (damage) => {
  const { stdout, ...rest } = await pipe([damage, 'await 42', 'new (class { #hidden = 7 })()', ':whos']);
  expect(stdout).toMatch(/^42\n[\s\S]*#hidden: 7/);
  expect(rest).toEqual({ stderr: '', exit: 0 });
});

test('piped code keeps its chains and its else, and a stray keyword fails alone', async () => {
  const lines = ['const n = [1, 2]', '  .map((x) => x * 21)', '  .pop()', 'if (!n) 1', 'else n + 1', '.nope', 'n + 2'];
  const { stdout, stderr, exit } = await pipe(lines);
  expect([stdout, exit]).toEqual(['42\n43\n44\n', 1]);
  expect(stderr).toMatch(/^Invalid REPL keyword \.nope.*\n$/);
});

test('no file is the main module', async () => expect((await pipe(['require.main'])).stdout).toBe('undefined\n'));

test('-e keeps its panels in order with what the code writes, and puts the streams’ getters back', async () => {
  const isNodes = "String(Object.getOwnPropertyDescriptor(process, 'stdout').get).includes('getStdout')";
  const { stdout } = await run(['-e', `({ first: 1 })\n:props [2]\nconsole.log('third'); ({ fourth: ${isNodes} })`]);
  expect(stdout).toMatch(/first: 1[\s\S]*third[\s\S]*fourth: true/);
});

test.each(['Buffer.from', 'Buffer.byteLength', 'Buffer.prototype.subarray', 'fs.writeSync'])(
  '-e answers after the code has replaced %s',
  async (name) => {
    const { stdout, stderr, exit } = await run(['--json', '-e', `${name} = null; 42`]);
    expect([JSON.parse(stdout).summary, stderr, exit]).toEqual(['42', '', 0]);
  },
);

test.each(['Buffer.prototype.toString', 'fs.readSync'])('a command loads after %s was replaced', async (name) => {
  const answer = await run(['-e', `${name} = null; 0\n:props ({ tea: 1 })`]);
  expect(answer).toEqual({ stdout: expect.stringContaining('tea: 1'), stderr: '', exit: 0 });
});

test('a mock of node:fs is seen by the code, and not by objscope', async () => {
  const mock = `for (const api of [fs.promises, fs]) for (const name in api) if (/^[a-z]/.test(name) && api[name]?.call)
    api[name] = () => 'mocked';`;
  const lines = [mock, 'fs.readFileSync()', ':methods new Map()', ':load tea.json'];
  const { stdout, ...rest } = await pipe(lines, { files: { 'tea.json': '{ "cups": 2 }' } });
  expect(stdout).toMatch(/'mocked'[\s\S]*has\(key: K\): boolean[\s\S]*cups: 2/);
  expect(rest).toEqual({ stderr: '', exit: 0 });
});

test('a file loads past a mock of util.promisify', async () => {
  const lines = ['util.promisify = () => 1;', ':load tea.json'];
  const { stdout, ...rest } = await pipe(lines, { files: { 'tea.json': '{ "cups": 2 }' } });
  expect(stdout).toContain('cups: 2');
  expect(rest).toEqual({ stderr: '', exit: 0 });
});

const DROP_CALLBACK =
  'const { stdout } = process, { write } = stdout; stdout.write = (text) => write.call(stdout, text)';

test.each([
  ['Object.freeze(process)', /^$/, 0],
  ['process.exit = () => {}; setInterval(() => {}, 1000)', /^$/, 0],
  ['process.stderr.write = () => true', /^$/, 0],
  ['process.stderr.write = () => true; setInterval(() => {}, 1000)', /^$/, 0],
  [`${DROP_CALLBACK}; setInterval(() => {}, 1000)`, /^$/, 0],
  ['process.on("exit", () => { process.exitCode = 7 })', /^$/, 7],
  ['process.on("exit", () => { throw new Error("late") })', /^Error while exiting: late\n$/, 1],
  [
    'process.stderr.write = () => { throw new Error("mock") }; void Promise.reject(1)',
    /^Error while showing an error: mock\n$/,
    1,
  ],
])('the process ends after %s', async (damage, errors, exit) => {
  const code = `${damage}; await timers.promises.setTimeout(200, 42)`;
  const expected = { stdout: expect.stringMatching(/^42$/m), stderr: expect.stringMatching(errors), exit };
  expect(await run(['-e', code])).toEqual(expected);
  expect(await pipe([code])).toEqual(expected);
});

function startOnce(code) {
  return spawn(process.execPath, [executable, '--json', '-e', code], { env: environmentFor(makeHome()) });
}

const LARGE = "Object.fromEntries(Array.from({ length: 1000 }, (_, i) => [i + 'é'.repeat(90), 'ü'.repeat(999)]))";

test.each([
  // A socket makes its descriptor non-blocking, so that a direct write finds it full.
  ['directly', 'new net.Socket({ fd: 1, readable: false })'],
  ['through a mock that never calls back', `${DROP_CALLBACK}; setInterval(() => {}, 1000)`],
])('-e writes all of a large answer to a slow reader, %s', async (_name, setUp) => {
  const child = startOnce(`${setUp}; ${LARGE}`);
  await once(child.stdout, 'readable');
  await sleep(400);
  expect(JSON.parse(await text(child.stdout)).attributes).toHaveLength(1000);
});

test.each([
  ['its answer', LARGE],
  ['the code', "for (;;) { console.log('x'.repeat(999)); await new Promise(setImmediate) }"],
])('-e ends quietly when nobody reads %s', async (_name, code) => {
  const child = startOnce(code);
  child.stdout.destroy();
  const [errors, [exit]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect({ errors, exit }).toEqual({ errors: '', exit: 0 });
});
