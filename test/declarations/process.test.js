import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeHome, root } from '../support/home.js';
import { pipe, run, runNode } from '../support/run.js';
import { installed } from './support.js';

const bell = installed('bell', {
  'index.js': 'exports.ring = (a) => {}',
  'index.d.ts': 'export function ring(times: number): void',
});
const RING = 'ring(times: number): void';
const COUNT_WORKERS = { 'count.cjs': `process.on('worker', () => console.log('a worker started'))` };

const showBell = (home, env) => run(['-r', './count.cjs', '-e', 'require("bell")'], { home, env });

describe('the cache', () => {
  async function warmHome() {
    const home = makeHome({ ...bell, ...COUNT_WORKERS });
    expect((await showBell(home)).stdout).toContain(RING);
    const folder = join(home, '.cache', 'objscope', 'declarations');
    return { home, cacheFile: join(folder, readdirSync(folder)[0]) };
  }
  const pipeBell = (home) => pipe(['require("./count.cjs");', 'require("bell")', 'await 0'], { home });

  test('spares a later run the worker, until a file changes', async () => {
    const { home } = await warmHome();
    const cached = await pipeBell(home);
    expect(cached.stdout).toContain(RING);
    expect(cached.stdout).not.toContain('a worker started');
    writeFileSync(join(home, 'node_modules/bell/index.d.ts'), 'export function ring(tones: string): void');
    const changed = await pipeBell(home);
    expect(changed.stdout).toContain('ring(tones: string): void');
    expect(changed.stdout).toContain('a worker started');
  });

  test.each([
    ['cut short', (text) => text.slice(0, 100)],
    ['changed into other JSON', (text) => text.replace('"times"', '"wrong"')],
  ])('is replaced when it was %s', async (_, damage) => {
    const { home, cacheFile } = await warmHome();
    const whole = readFileSync(cacheFile, 'utf8');
    writeFileSync(cacheFile, damage(whole));
    expect(await showBell(home)).toMatchObject({ stdout: expect.stringContaining(RING), stderr: '' });
    expect(readFileSync(cacheFile, 'utf8')).toBe(whole);
  });

  test('is done without when it cannot be written', async () => {
    const home = makeHome({ ...bell, ...COUNT_WORKERS, '.cache': 'a file where the folder should be' });
    expect(await showBell(home)).toMatchObject({ stdout: expect.stringContaining(RING), stderr: '', exit: 0 });
  });
});

test('the user’s preloads do not run in the worker', async () => {
  const preload = `require('fs').appendFileSync(__dirname + '/log', 'ran\\n')`;
  const home = makeHome({ ...bell, ...COUNT_WORKERS, 'preload.cjs': preload });
  const { stdout } = await showBell(home, { NODE_OPTIONS: '--require ./preload.cjs' });
  expect(stdout).toContain(RING);
  expect(readFileSync(join(home, 'log'), 'utf8')).toBe('ran\n');
});

test('the worker ends when it is idle', async () => {
  const watch = `const ended = new Promise((resolve) => process.on('worker', (w) => w.on('exit', () => resolve('ended'))));`;
  const { stdout } = await pipe(
    [watch, 'const alive = setInterval(() => {}, 1000);', 'require("bell")', 'await ended', 'clearInterval(alive)'],
    { files: bell },
  );
  expect(stdout).toContain("'ended'");
});

test('ES modules: renamed, default, wrapped and re-exported functions, and classes', async () => {
  const files = installed(
    'loom',
    {
      'index.js': `export { default as dye } from './dye.js'; export { default as spin } from './spin.js';
        function w(a) {} class L { thread(a) {} } export { w as weave, L as Loom }; export default (a) => {};`,
      'dye.js': 'export default function (a) {}',
      'spin.js': `import { wrap } from './wrap.js'; export default wrap((a) => {});`,
      'wrap.js': 'export const wrap = (fn) => (...args) => fn(...args);',
      'index.d.ts': `export function dye(colour: string): void; export function spin(turns: number): void;
        export function weave(rows: number): void; export class Loom { thread(yarn: string): void }
        export default function setUp(width: number): void;`,
    },
    { type: 'module', exports: './index.js' },
  );
  const lines = [
    'import setUp, { dye, spin, weave, Loom } from "loom";',
    'setUp',
    'dye',
    'spin',
    'weave',
    'new Loom()',
  ];
  const { stdout } = await pipe(lines, { files });
  for (const list of ['width: number', 'colour: string', 'turns: number', 'rows: number', 'yarn: string']) {
    expect(stdout).toContain(`(${list}): void`);
  }
});

test('matching built-ins loads none of Node’s lazy parts, and warns of nothing', async () => {
  const lines = [
    'const loadedBefore = [...process.moduleLoadList];',
    ':methods setImmediate(() => {})',
    'require("os").hostname',
    'process.moduleLoadList.filter((name) => !loadedBefore.includes(name)).join("; ")',
  ];
  const { stdout, stderr } = await pipe(lines, { env: { NODE_OPTIONS: '--pending-deprecation' } });
  expect(stdout).toContain('hasRef(): boolean');
  expect(stdout).toContain('hostname(): string');
  expect(stdout).not.toMatch(
    /NativeModule \S*(undici|webstreams|crypto\/webcrypto|perf_hooks|parse_args|punycode|http)/,
  );
  expect(stderr).toBe('');
});

test('a built-in replaced before the first look has no declaration', async () => {
  const lines = [
    'Math.sign = function sign(mine) {};',
    'fs.access = util.promisify(fs.access);',
    'Math.sign',
    'fs.access',
  ];
  const { stdout } = await pipe(lines);
  expect(stdout).toContain('sign(mine)');
  expect(stdout).not.toContain('PathLike');
});

test('the library blocks for the types, with built-ins replaced, and leaves nothing that holds the process open', async () => {
  const script = `
    const { describe } = require(process.argv[1]);
    const bell = require('bell');
    Array.prototype.map = JSON.parse = Map.prototype.get = () => { throw new Error('replaced') };
    const { methods } = describe(bell, { declarations: true });
    require('fs').writeSync(1, methods[0].signatures[0].text + ' [' + process.getActiveResourcesInfo() + ']');`;
  const result = await runNode(['-e', script, join(root, 'dist', 'index.cjs')], { files: bell });
  expect(result).toEqual({ stdout: expect.stringContaining(RING), stderr: '', exit: 0 });
  expect(result.stdout).not.toMatch(/MessagePort|Timeout|Worker/);
});
