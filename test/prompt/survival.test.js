import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeHome, makeProject } from '../support/home.js';
import { pipe, runNode } from '../support/run.js';
import { openPrompt } from '../support/screen.js';

describe("a test library's spies", () => {
  const files = {
    'stock.csv': 'tea\n4\n',
    'node_modules/kit/package.json': '{ "name": "kit" }',
    'node_modules/kit/index.js': 'exports.go = (to) => to',
    'node_modules/kit/index.d.ts': 'export function go(to: string): string',
    'spies.cjs': `
      const names = 'child_process crypto events fs module os path timers tty url util v8 vm worker_threads'.split(' ');
      const holders = [...names.map(require), require('util').types];
      const keysOf = (holder) => Object.keys(holder).filter((key) => /^(?!init$)[a-z]|^Worker$|^Script$/.test(key));
      const calls = [];
      const spyOn = (holder, key) => {
        const real = Object.getOwnPropertyDescriptor(holder, key)?.value ?? (holder === performance && holder[key]);
        if (typeof real !== 'function') return;
        const noting = (act) => (...args) => calls.push(key) && act(...args);
        holder[key] = new Proxy(real, { apply: noting(Reflect.apply), construct: noting(Reflect.construct) });
      };
      module.exports = () => {
        for (const holder of holders) for (const key of keysOf(holder)) spyOn(holder, key);
        for (const key of ['cwd', 'uptime', 'cpuUsage', 'threadCpuUsage', 'memoryUsage', 'hrtime']) spyOn(process, key);
        spyOn(performance, 'now');
        return calls;
      };`,
  };

  test('are not called by the prompt', async () => {
    const lines = [
      'const kit = require("kit"), calls = require("./spies.cjs")();',
      'kit',
      'new (class Tin { #lid = 1; get size() { return 2 } })()',
      ':load stock.csv',
      ':find stock 4',
      ':source kit.go',
      ':whos',
      ':set private off',
      '"called " + [...new Set(calls)]',
    ];
    const { stdout } = await pipe(lines, { files });
    expect(stdout).toMatch(/go\(to: string\).*#lid: 1.*tea.*'called '\n$/s);
  });

  test('are not called by the library, and stay in place', async () => {
    const script = `const { format } = require('objscope'), kit = require('kit'), path = require('path');
      const calls = require('./spies.cjs')();
      const text = format(kit, { declarations: true });
      const before = [...new Set(calls)];
      path.join('a');
      console.log(JSON.stringify([text, before, calls.includes('join')]))`;
    const { stdout } = await runNode(['-e', script], { home: makeProject(files) });
    expect(JSON.parse(stdout)).toEqual([expect.stringContaining('go(to: string)'), [], true]);
  });
});

test.each([
  ['an empty HOME', { env: { HOME: '' } }],
  ['a user whom the system does not know', { nodeArgs: ['--require', './homeless.cjs'] }],
])('the prompt works with %s, and stores nothing', async (_, options) => {
  const files = { 'homeless.cjs': "require('os').homedir = () => { throw new Error('ENOENT') }" };
  const screen = await openPrompt({ files, ...options });
  await screen.enter('6 * 7', /^42\n>$/m);
  await screen.enter(':set private off', /only until you leave/);
  expect(screen.text).toMatch(/History is not saved, since \S*no-home-folder/);
  expect(readdirSync(screen.home)).toEqual(['homeless.cjs']);
});

describe('under --abort-on-uncaught-exception', () => {
  const flag = '--abort-on-uncaught-exception';

  test('the prompt shows errors and goes on', async () => {
    const screen = await openPrompt({ nodeArgs: [flag] });
    await screen.enter('throw new Error("at " + "once")', 'Error: at once');
    for (const n of [1, 2])
      await screen.enter(`setTimeout(() => { throw new Error('timer ' + ${n}) });`, `Error: timer ${n}`);
    await screen.enter('new (class { #a = 6 * 7; get b() { return this.#a++ } })()', /#a: 42.*not run/s);
  });

  test.each(['', "require('domain');"])(
    'the library does not trip it, and leaves it to the program: %s',
    async (first) => {
      const runWith = (code) =>
        runNode([flag, '-e', `${first} const { format } = require('objscope'); ${code}`], { home: makeProject() });
      const refused = await runWith('let n = 0; console.log(format({ get next() { return n++ } }))');
      expect(refused).toMatchObject({ stdout: expect.stringContaining('not run'), exit: 0 });
      const fatal = await runWith(`class Tin { #lid } console.log(format(Object.create(Tin.prototype)));
      setTimeout(() => { throw new Error('fatal') })`);
      expect(fatal).toMatchObject({ stdout: expect.stringContaining('#lid'), exit: expect.stringMatching(/^SIG/) });
    },
  );
});

test('a full disk leaves no draft of the settings, and the history whole', async () => {
  const settings = JSON.stringify({ version: 1, note: 'x'.repeat(2000) });
  const home = makeHome({ '.config/objscope/settings.json': settings });
  // No file can grow past one block.
  const limited = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath];
  const screen = await openPrompt({ home, command: '/bin/sh', nodeArgs: limited });
  await screen.enter(':set private off', /only until you leave[\s\S]*\n>$/);
  await screen.enter(`'${'y'.repeat(1100)}'.length`, /History is not saved[\s\S]*\n1100\n>$/);
  expect(readdirSync(join(home, '.config/objscope'))).toEqual(['settings.json']);
  expect(readFileSync(join(home, '.config/objscope/settings.json'), 'utf8')).toBe(settings);
  const history = readFileSync(join(home, '.local/state/objscope/history.jsonl'), 'utf8');
  expect(history).toBe('{"version":1,"input":":set private off"}\n');
});
