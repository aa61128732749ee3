import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeHome, makeProject } from '../support/home.js';
import { pipe, run, runNode } from '../support/run.js';
import { KEYS, openPrompt } from '../support/screen.js';

const table = 'part,mass\nrod,2.5\n';

test("loaded data belongs to the user's realm, and a `then` in it is only data", async () => {
  const files = { 'a.csv': table, 'b.jsonl': '{"then":1}', 'c.json': '[{}]', 'd.cjs': 'exports.then = () => {}' };
  const isOwn = '[a, b, c].every((list) => list instanceof Array && list[0] instanceof Object) && "then" in d';
  const { stdout } = await run([...Object.keys(files), '-e', `String(${isOwn}) + "!"`], { files });
  expect(stdout).toContain("'true!'");
});

test('on a REPL with a context of its own, :load and :instances work in that context', async () => {
  const start = "require('objscope').extendRepl(require('node:repl').start())";
  const home = makeProject({ 'start.cjs': start, 'a.csv': table, 'b.json': '[]' });
  const lines = [':load a.csv', ':load b.json', 'class Pin {}; var pin = new Pin();', ':instances Pin'];
  const check = '"same " + ([a, b, _].every((list) => list instanceof Array) && _[0] === pin)';
  expect((await runNode(['start.cjs'], { home, lines: [...lines, check] })).stdout).toContain('same true');
});

test('the variable is named after the file, and takes no name that is in use', async () => {
  const files = { 'My parts (2).CSV': table, '2031.json': '1', 'fs.json': '2', 'mine.json': '3', 'class.json': '4' };
  const loads = Object.keys(files).map((name) => `:load ${name}`);
  const check = 'JSON.stringify([My_parts_2[0].mass, _2031, fs_json, typeof fs, mine, mine_json, class_json])';
  const { stdout, exit } = await pipe(['const mine = 0;', ...loads, check], { files });
  expect(stdout).toContain('[2.5,1,2,"object",0,3,4]');
  expect(stdout).toContain('mine.json: named mine_json, since mine is taken');
  expect(exit).toBe(0);
});

test('loading again refreshes the variable, unless it has been given another value', async () => {
  const write = (text) => `fs.writeFileSync('n.json', '${text}');`;
  const lines = [
    ':load n.json',
    write('[2]'),
    ':load n.json',
    '["first", n].join(" ")',
    'n = 7;',
    ':load n.json',
    '["then", n, n_json].join(" ")',
  ];
  const { stdout } = await pipe(lines, { files: { 'n.json': '[1]' } });
  expect(stdout).toMatch(/first 2.*then 7 2/s);
});

test('`as` replaces a variable and says so, but never a built-in', async () => {
  const lines = [
    'const x = 1;',
    ':load "a b.json" as x',
    ':load a\\ b.json as Map',
    ':load a b.json as 1x',
    '[x, Map.name].join(" ")',
  ];
  const { stdout, stderr } = await pipe(lines, { files: { 'a b.json': '5' } });
  expect(stdout).toMatch(/replaces the earlier x.*'5 Map'/s);
  expect(stderr).toMatch(/Map is a built-in.*1x cannot name a variable/s);
});

test('a refusal names the file, line and cause, and changes no variable', async () => {
  const home = makeHome({ 'bad.csv': 'a;b\nx;1.234\n', 'huge.json': '', 'dir.csv/x': '' });
  truncateSync(join(home, 'huge.json'), 501e6);
  const loads = [
    'bad.csv as x',
    'huge.json',
    'gone.csv',
    'dir.csv',
    'bad.csv --decimal dot',
    'bad.csv --encoding x',
    '',
  ];
  const lines = [
    'let x = 1;',
    ...loads.map((load) => `:load ${load}`),
    '["kept", x].join(" ")',
    ':load --decimal comma bad.csv',
  ];
  const { stdout, stderr, exit } = await pipe(lines, { home });
  expect(stderr.trim().split('\n')).toEqual(
    [
      "bad.csv:2: '1.234' could be",
      'huge.json: at 501 MB, it is over the limit',
      'gone.csv: no such file',
      'dir.csv: this is a folder',
      '--decimal takes point or comma',
      'the encoding x is not supported',
      'needs a file',
    ].map((message) => expect.stringContaining(message)),
  );
  expect(stdout).toMatch(/kept 1.*1234/s);
  expect(exit).toBe(1);
});

test('a file too big for the heap is refused, and the prompt goes on', async () => {
  const line = '[{},{},{},{},{},{},{},{}]';
  const files = {
    'lines.jsonl': `${line}\n`.repeat(400_000),
    'misnamed.json': `${line}\n`.repeat(400_000),
    'whole.json': `[${`${line},`.repeat(400_000)}0]`,
    'lenient.jsonl': `[/* one line */${`${line},`.repeat(400_000)}]`,
    'text.json': `["${'é'.repeat(20e6)}"]`,
    'wide.csv': `${'a,'.repeat(5000)}a\n${'1\n'.repeat(100_000)}`,
    'row.csv': `a,b\n${','.repeat(20e6)}\n`,
  };
  const lines = [...Object.keys(files).map((name) => `:load ${name} as big`), ':load small.json', 'typeof big + small'];
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const { stdout, stderr } = await pipe(lines, { files: { ...files, 'small.json': '7' }, env });
  expect(stderr.match(/^\S+(?=: there is not enough memory)/gm)).toEqual(Object.keys(files));
  expect(stdout).toContain('undefined7');
});

test('modules are evaluated afresh', async () => {
  const count = 'globalThis.runs = (globalThis.runs ?? 0) + 1';
  const files = {
    'a.mjs': `export const n = ${count}`,
    'b.cjs': `exports.n = ${count}`,
    'c.ts': `export const n: number = ${count}`,
  };
  const loads = Object.keys(files).flatMap((name) => [`:load ${name}`, `:load ${name}`]);
  expect((await pipe([...loads, '[a.n, b.n, c.n].join(" ")'], { files })).stdout).toContain("'2 4 6'");
});

test('with --json, guesses go to standard error', async () => {
  const { stdout, stderr } = await run(['t.csv', '--json', '-e', 't[0]'], { files: { 't.csv': 'a;b\n1,5;x\n' } });
  expect(JSON.parse(stdout).attributes[0]).toMatchObject({ name: 'a', preview: '1.5' });
  expect(stderr).toBe('t.csv: semicolons; decimal commas\n');
});

test('Ctrl-C stops a long load, which shows its progress, and a module that never ends', async () => {
  const home = makeHome({ 'spin.cjs': 'require("fs").writeSync(1, "spin" + "ning\\n"); for (;;);' });
  writeFileSync(join(home, 'long.csv'), `a,b\n${'1,2\n'.repeat(15e6)}`);
  const screen = await openPrompt({ home });
  await screen.enter(':load long.csv', /Loading long\.csv \d+%/);
  screen.type(KEYS.ctrl('c'));
  expect(await screen.waitFor(/Interrupted\n>$/)).not.toContain('%');
  await screen.enter(':load spin.cjs', 'spinning');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/:load spin.cjs\n.*\nInterrupted\n>$/s);
  await screen.enter('typeof long + typeof spin', "'undefinedundefined'");
});
