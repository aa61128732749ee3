import { execFileSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rootPlace } from '../../src/agent/analysis/place.ts';
import { writeJson, writeJsonLines, writeTable } from '../../src/agent/files/save/data.ts';
import { executable, makeHome } from '../support/home.js';
import { pipe, run } from '../support/run.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';
import { read, written } from './support.js';

const WRITERS = {
  csv: (root, isRaw) => writeTable(root, ',', isRaw),
  tsv: (root, isRaw) => writeTable(root, '\t', isRaw),
  json: writeJson,
  jsonl: writeJsonLines,
};
const write = (format, value, isRaw = false) => written(WRITERS[format](rootPlace('x', value), isRaw));

test.each(Object.keys(WRITERS))('a table saved as %s loads as it was, or the difference is told', async (format) => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1 ,;|"\'\n\r\t=-+#é') });
  const cells = [text, fc.double({ noNaN: true, noDefaultInfinity: true }), fc.option(fc.integer()), fc.boolean()];
  const names = fc.uniqueArray(fc.constantFrom('a', 'b c', '=d', 'e;f', '__proto__', 'g"', 'h, i'), { minLength: 1 });
  const tables = fc.tuple(names, fc.infiniteStream(fc.constantFrom(...cells))).chain(([keys, kinds]) => {
    const row = fc.tuple(...keys.map(() => kinds.next().value));
    return fc.array(
      row.map((values) => Object.fromEntries(keys.map((key, index) => [key, values[index]]))),
      { minLength: 1 },
    );
  });
  let compared = 0;
  const survives = async (table) => {
    const { text: content, notes } = write(format, table);
    if (notes.includes(':load will')) return;
    compared++;
    expect((await read(`a.${format}`, content)).value).toEqual(table);
  };
  await fc.assert(fc.asyncProperty(tables, survives), { seed: 5, numRuns: 200 });
  expect(compared).toBeGreaterThan(80);
});

test('any JSON value is written as JSON.stringify would write it', () => {
  const agrees = (value) => void expect(JSON.parse(write('json', value).text)).toEqual(value);
  fc.assert(fc.property(fc.jsonValue(), agrees), { seed: 5 });
});

test.each([
  ['records with different keys', [{ a: 1 }, { b: true }], 'a,b\n1,\n,true\n', ''],
  [
    'a matrix',
    [
      [1, 2],
      [3, 4],
    ],
    '1,2\n3,4\n',
    '',
  ],
  ['a list of values', [1, null], 'value\n1\n""\n', ''],
  ['columns', { x: [1, 2], y: Float64Array.of(3, 4) }, 'x,y\n1,3\n2,4\n', 'lost its class: x.y (Float64Array)'],
  ['one record', { a: 1, b: [2, 3] }, 'a,b\n1,"[2,3]"\n', ":load will read 'b' as text"],
  ['a Map', new Map([['a', 1]]), 'key,value\na,1\n', ''],
  [
    'a container with toArray',
    new (class {
      toArray() {
        return [{ a: 1 }];
      }
    })(),
    'a\n1\n',
    '',
  ],
  [
    'a container with an iterator',
    new (class {
      [Symbol.iterator]() {
        return [{ a: 1 }].values();
      }
    })(),
    'a\n1\n',
    '',
  ],
  [
    'dates',
    [{ d: new Date(0) }, { d: new Date(1) }],
    expect.stringContaining('1970-01-01T00:00:00.001Z'),
    'written as text: x[0].d (Date, and 1 more)',
  ],
  ['a carriage return', [{ a: 'x\r\ny' }], 'a\n"x\r\ny"\n', ':load will read CR and CRLF as LF in 1 cell'],
  ['digits as text', [{ zip: '12' }], 'zip\n12\n', ":load will read 'zip' as numbers"],
])('%s as CSV', (_, value, text, notes) => expect(write('csv', value)).toEqual({ text, notes }));

test('a container that cannot be read without harm is refused, not written as its insides', () => {
  const cursor = new (class {
    reads = 0;
    toArray() {
      return [++this.reads];
    }
  })();
  expect(() => write('csv', cursor)).toThrow('may have side effects');
  expect(cursor.reads).toBe(0);
});

test('text that a spreadsheet would run stays text, unless it is saved raw', () => {
  const rows = ['=1+1', '+a', '-a', '@a', "'=a"].map((cell) => ({ '=k': cell, n: -2 }));
  expect(write('csv', rows)).toEqual({
    text: "'=k,n\n'=1+1,-2\n'+a,-2\n'-a,-2\n'@a,-2\n''=a,-2\n",
    notes: expect.stringMatching(/6 cells.*--raw/),
  });
  expect(write('csv', rows.slice(0, 1), true)).toEqual({ text: '=k,n\n=1+1,-2\n', notes: '' });
});

test('JSON tells what it cannot hold, and refuses a cycle', () => {
  const value = { m: new Map([[1, 2]]), n: [Number.NaN], f() {}, b: 5n };
  expect(write('jsonl', value)).toEqual({
    text: '{"m":[[1,2]],"n":[null],"b":5}\n',
    notes:
      'lost its class: x.m (Map); written as null: x.n[0] (NaN); not kept: x.f (function); written as a number: x.b (bigint)',
  });
  value.n.push({ back: value });
  expect(() => write('json', value)).toThrow('x.n[1].back leads back');
});

test("saving runs none of the values' code outside the guard", async () => {
  const lines = [
    'globalThis.hits = 0; Error.prepareStackTrace = (error) => error.message === "x" && hits++;',
    'const traps = new Proxy({}, { get: () => () => void hits++ });',
    'class Money { cents = 150; toJSON() { return this.cents / 100 } }; class Noisy { n = 1; toJSON() { hits++ } }',
    'const list = Object.assign(new Set([1]), { [Symbol.iterator]() { hits++ } });',
    'const rows = [{ get a() { return hits++ }, get b() { return 7 }, p: new Proxy({ q: 1 }, traps), m: new Money(), n: new Noisy(), list, e: new Error("x") }];',
    ...['csv', 'json', 'jsonl'].map((format) => `:save a.${format} rows`),
    ':save a.objscope',
    'fs.readFileSync("a.jsonl", "utf8").trim() + hits',
  ];
  const { stdout, stderr } = await pipe(lines);
  expect(stderr).toBe('');
  expect(stdout).toContain('{"b":7,"p":{"q":1},"m":1.5,"n":{"n":1},"list":[1],"e":{"message":"x"}}0');
  expect(stdout).toMatch(/not kept: rows\[0\]\.a \(getter\).*could not be run safely: rows\[0\]\.n \(Noisy\)/);
});

test('a file is replaced only with --force, whole or not at all, and keeps its link and its permissions', async () => {
  const home = makeHome({ 'a.json': '"mine"', 'b.json': '"mine"' });
  chmodSync(join(home, 'b.json'), 0o600);
  symlinkSync('b.json', join(home, 'link.json'));
  const before = readdirSync(home);
  const lines = [
    'const ring = Array(1e5).fill(1); ring.push(ring);',
    ':save a.json 1',
    ':save a.json ring --force',
    ':save --force link.json "a --raw b"',
    ':save gone/a.json 1',
    ':save a.xlsx 1',
    ':save "new one.json" [1,',
    '2]',
  ];
  const { stderr } = await pipe(lines, { home });
  expect(stderr).toMatch(/a.json: the file exists.*--force.*leads back.*no such folder.*end the name in/s);
  const contentOf = (name) => JSON.parse(readFileSync(join(home, name), 'utf8'));
  expect(['a.json', 'b.json', 'new one.json'].map(contentOf)).toEqual(['mine', 'a --raw b', [1, 2]]);
  expect(lstatSync(join(home, 'link.json')).isSymbolicLink()).toBe(true);
  expect(statSync(join(home, 'b.json')).mode & 0o777).toBe(0o600);
  expect(readdirSync(home).filter((name) => !before.includes(name) && name !== '.cache')).toEqual(['new one.json']);
});

test('Ctrl-C stops a long save, and leaves no file', async () => {
  const screen = await openPrompt();
  await screen.enter(':save big.json Array(3e4).fill(Array(3e4).fill(1))', /Saving big\.json \d+ MB/);
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\n>$/);
  expect(readdirSync(screen.home).filter((name) => /json|tmp/.test(name))).toEqual([]);
});

test(':clear removes every sort of variable, by whole names, and frees it', async () => {
  const lines = [
    'const a = { big: [] }, data = 1, fs = 2; let tmp1 = 3; var tmp2 = 4; tmp3 = 5; function tmp4() {}',
    'const watch = new WeakRef(a.big);',
    'a.big',
    ':clear a fs tmp*',
    'a',
    'new tmp4',
    ':clear nothing',
    '[typeof a, typeof tmp1, typeof tmp2, typeof tmp3, typeof fs, data, watch.deref(), ({ a: 1 }).a].join()',
    'a = 6; var tmp2;',
    ':clear',
  ];
  const { stdout, stderr } = await pipe(lines);
  expect(stdout).toMatch(/^Removed a, fs, (tmp\d, ){3}tmp\d$/m);
  expect(stdout).toContain('undefined,undefined,undefined,undefined,object,1,,1');
  expect(/Removed (.*)\n$/.exec(stdout)[1].split(', ').sort()).toEqual(['a', 'data', 'tmp2', 'watch']);
  expect(stderr).toMatch(/ReferenceError: a is not defined.*ReferenceError: tmp4 is not.*No variable matches nothing/s);
});

test.each([
  [[{ 1: 1, 5: 2 }], ':load will need --header 1'],
  [
    [
      ['a', 'b'],
      ['c', 'd'],
    ],
    ':load will need --header none',
  ],
  [
    [
      [1, 2],
      [3, 4],
    ],
    '',
  ],
  [[{ 2030: 1, 2031: 2 }], ''],
])('a first row that :load would mistake is told: %j', (rows, notes) => {
  expect(written(WRITERS.csv(rootPlace('rows', rows))).notes).toBe(notes);
});

test('what .save wrote is run as it was typed, from the command line or by :load', async () => {
  const home = makeHome({ 'n.json': '3', 'gone.json': '0' });
  const typed = ['const a = 1', '[a].map(String)', 'const a = 2'];
  await pipe(
    [
      ...typed,
      '.save plain.js',
      ':load n.json',
      ':load gone.json',
      ':whos',
      ':clear gone',
      'const b = a * n',
      '.save all.js',
    ],
    { home },
  );
  expect((await pipe([':load plain.js', 'a + "!"'], { home })).stdout).toBe(
    "Ran plain.js as if typed, which made a\n'2!'\n",
  );
  const { stdout } = await run(['all.js', '--json', '-e', '({ text: b + typeof gone })'], { home });
  expect(JSON.parse(stdout).attributes[0].preview).toBe("'6undefined'");
});

test('.save keeps the files of the command line, and a session that is resumed and saved again loses nothing', async () => {
  const home = makeHome({ 'my n.json': '3' });
  await run(['my n.json'], { home, lines: ['const a = my_n * 2', '.save day.js'] });
  await run(['day.js'], { home, lines: ['const b = a + 1', '.save day.js'] });
  await pipe([':load day.js', 'const c = b + 1', '.save day.js'], { home });
  expect(readFileSync(join(home, 'day.js'), 'utf8')).toBe(
    ':load "my n.json"\nconst a = my_n * 2\nconst b = a + 1\nconst c = b + 1',
  );
  expect((await run(['day.js', '-p', '[a, b, c].join()'], { home })).stdout).toBe('6,7,8\n');
});

test('the global of a context is not saved, and its traps do not run', async () => {
  const { stdout } = await pipe([
    'var runs = 0, g = vm.runInContext("this", vm.createContext(new Proxy({}, { ownKeys: () => (runs++, []) })));',
    ':save day.objscope',
    'runs + " runs"',
  ]);
  expect(stdout).toMatch(/not kept: g \(a context's global object\)\n'0 runs'\n$/);
});

test('a script that needs to be a module stays one, and code in a data file is not run', async () => {
  const files = {
    'a.js': 'exports.n = 1',
    'min.js': 'const n=1;export{n}',
    'b.js': 'main();\nfunction main() {}',
    'c.js': 'const here = __dirname',
    'd.txt': 'const ran = 1',
    'self.js': ':load self.js\nconst again = 2',
  };
  const loads = Object.keys(files).map((name) => `:load ${name}`);
  const lines = [
    ...loads,
    '[a.n * min.n, typeof b, typeof c, typeof ran, again].join()',
    ':load d.txt --format session',
    'ran + "!"',
  ];
  const { stdout, stderr } = await pipe(lines, { files });
  expect(stdout).toMatch(/1,object,object,undefined,2.*'1!'/s);
  expect(stderr).toMatch(/^d.txt: this looks like code.*--format session.*\n$/);
});

test('data from pipes opens a prompt that reads the terminal', async () => {
  const script = `printf 'n,m\\n4,1\\n' | "$0" "$1" - <(sleep 0.2; echo '[5]')`;
  const screen = new Screen(['-c', script, process.execPath, executable], { command: 'bash' });
  await screen.waitFor(/as data\n(.*\n)?>$/);
  await screen.enter('stdin[0].n * data[0]', /^20\n>$/m);
  await screen.enter('fs.writeSync(1, "spin" + "ning\\n"); for (;;);', 'spinning');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\n>$/);
  screen.type(KEYS.ctrl('d'));
  expect((await screen.exited).exitCode).toBe(0);
});

test('a named pipe is waited for, and Ctrl-C ends the wait', async () => {
  const screen = await openPrompt();
  execFileSync('mkfifo', [join(screen.home, 'feed')]);
  await screen.enter(':load feed', 'Loading feed');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\n>$/);
  await screen.enter(':load feed', /Loading feed.*$/);
  writeFileSync(join(screen.home, 'feed'), '[7, 8]');
  await screen.waitFor(/read as JSON\n>$/);
  await screen.enter('feed[0] * feed[1]', /^56\n>$/m);
});

test('standard input is data for -e', async () => {
  const { stdout } = await run(['-', '-e', 'stdin.length + "!"'], { lines: Array(50_000).fill('{"a":1}') });
  expect(stdout).toContain("'50000!'");
});

test('the toJSON of a trusted package is run, though the guard would refuse it', async () => {
  const home = makeHome({
    'node_modules/stamp/package.json': '{ "name": "stamp" }',
    'node_modules/stamp/index.js': 'module.exports = class Stamp { toJSON() { this.asked = true; return "noon" } }',
  });
  const lines = ['const rows = [{ at: new (require("stamp"))() }];', ':save a.json rows', ':set trusted stamp'];
  await pipe([...lines, ':save b.json rows', ':save b.csv rows'], { home });
  const texts = ['a.json', 'b.json', 'b.csv'].map((name) =>
    readFileSync(join(home, name), 'utf8').replace(/\s+/g, ' '),
  );
  expect(texts).toEqual(['[ {"at":{}} ] ', '[ {"at":"noon"} ] ', 'at noon ']);
});

test('a value with no name is called the value', async () => {
  const { stdout, stderr } = await pipe([':save e.csv []', ':save e.json [1]']);
  expect(stderr).toBe('e.csv: the value is empty, so there are no columns to write\n');
  expect(stdout).toMatch(/^Saved the value to e\.json/);
});

test("a library's date whose toJSON has side effects is written by its time", () => {
  let calls = 0;
  class Day {
    toDate() {}
    valueOf() {
      return 86_400_000;
    }
    toJSON() {
      return ++calls;
    }
  }
  expect(write('csv', [{ day: new Day() }, { day: new Day() }])).toEqual({
    text: `day\n${'1970-01-02T00:00:00.000Z\n'.repeat(2)}`,
    notes: 'written as text: x[0].day (Day, and 1 more)',
  });
  expect(calls).toBe(0);
});

test('a model whose toJSON has side effects is written by the record that holds its fields', () => {
  class Model {
    state = {};
    fields = { age: 3 };
    get age() {
      return this.fields.age;
    }
    toJSON() {
      this.state.asked = true;
    }
  }
  expect(write('csv', [new Model()])).toEqual({
    text: 'age\n3\n',
    notes: 'written as its fields alone, since toJSON could not be run safely: x[0] (Model)',
  });
});
