import { expect, test } from 'vitest';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt } from '../support/screen.js';

const files = {
  'shop.cjs': `const rate = 3;
class Till {
  name = 'front';
  price(item, count) {
    const base = count * rate;
    return item.cost * base;
  }
}
exports.total = function total(items) {
  const till = new Till();
  try {
    return items.length + till.price(items[1], 2);
  } catch (error) {
    const seen = 'in the catch';
    throw error;
  }
};
async function fetchRow(id) {
  const table = await 'rows';
  throw new Error('no row ' + id);
}
exports.report = async function report(title = 'sales') {
  await fetchRow(1).catch(() => {});
  await fetchRow(2);
};
const STOP = new Error('stop');
function check(attempt) { throw STOP; }
exports.twice = () => { try { check('first') } catch {} check('second') };
exports.plain = function plain(word) { try { throw 'other' } catch {} throw word };
async function read(file) {
  let step = 'before';
  await step;
  step = 'reading';
  await require('node:fs/promises').readFile(file).then((text) => text);
}
async function early(n) { throw new Error('at once'); }
exports.load = async function load(files) {
  for (const file of files) await (file ? read(file) : early(1));
};`,
};

const shop = (...lines) => pipe(['const shop = require("./shop.cjs");', ...lines], { files });

test('the frames are those of the first throw, not of a rethrow', async () => {
  const { stdout, stderr, exit } = await shop(
    ':debug shop.total([{}])',
    '[base, rate, this.name].join()',
    '_error.name',
  );
  expect(stderr).toBe("TypeError: Cannot read properties of undefined (reading 'cost')\n");
  expect(stdout).toMatch(
    /^#0 price {2}shop\.cjs:6\n[\s\S]*▸ 6 +return item[\s\S]*count: 2\n +base: 6\n#1 total {2}shop\.cjs:12/,
  );
  expect(stdout).toMatch(/'6,3,front'\n'TypeError'\n$/);
  expect(stdout).not.toContain('seen');
  expect(exit).toBe(1);
});

test('the frame commands move, stop at the ends and leave', async () => {
  const { stdout, stderr } = await shop(
    ...[':up', ':debug shop.total([{}])', ':down', ':up 9', 'till.name', ':frames', ':up', ':frame 2', ':frame x'],
    ...[':frame 0', 'const kept = base + 1;', ':continue', '[kept, typeof base].join()'],
  );
  expect(stderr).toMatch(/no frames here[\s\S]*innermost[\s\S]*outermost frame[\s\S]*no frame 2[\s\S]*whole number/);
  expect(stdout).toMatch(/'front'\n {2}#0 +price +shop\.cjs:6 +return item\.cost \* base;\n▸ #1 +total/);
  expect(stdout).toMatch(/'7,undefined'\n$/);
});

test('every way of changing a local is refused with the reason', async () => {
  const changes = ['base = 1', 'base++', '(() => { base = 1 })()', 'let base = 1', 'function base() {}', 'rate = 1'];
  const { stdout, stderr } = await shop(':debug shop.total([{}])', ...changes, 'base + rate');
  expect(stderr.match(/Cannot assign to '\w+': the prompt has only a copy/g)).toHaveLength(changes.length);
  expect(stdout).toMatch(/\n9\n$/);
});

test.each([':debug await shop.report()', ':debug shop.report()'])(
  '%s finds the async throw that escaped',
  async (line) => {
    const { stdout } = await shop(line);
    expect(stdout).toMatch(
      /#0 fetchRow[\s\S]*id: 2\n +table: 'rows'\n#1 report {2}shop\.cjs:24\n.*\n +title: 'sales'\n$/,
    );
  },
);

test('a value thrown twice gives the throw that escaped', async () => {
  const { stdout } = await shop(':debug shop.twice()', ':continue', ':debug shop.plain("mine")');
  expect(stdout).toMatch(/attempt: 'second'[\s\S]*word: 'mine'/);
});

test('with no frames to enter, it is an ordinary input', async () => {
  const { stdout, stderr } = await shop(
    ':debug 6 * 7',
    ':debug (async () => _ + 1)()',
    ':debug null.a',
    ':frames',
    ':debug',
  );
  expect(stdout).toBe('42\n43\n');
  expect(stderr).toMatch(/TypeError[\s\S]*no frames here[\s\S]*Give the code/);
});

test('capture ends with the command', async () => {
  // The inspector reads the stack of whatever it pauses on.
  const probe =
    'let reads = 0; try { throw Object.defineProperty(new Error(), "stack", { get: () => reads++ }) } catch {} reads';
  const { stdout } = await shop(':debug shop.twice()', ':continue', probe);
  expect(stdout).toMatch(/\n0\n$/);
});

test('a name that a frame lacks is explained', async () => {
  const { stderr } = await shop(':debug shop.total([{}])', 'till', 'exports', 'nowhere');
  expect(stderr).toMatch(
    /till is not defined\n:frame 1 has.*\n.*exports is not defined\nV8 keeps.*\n.*nowhere is not defined\n$/,
  );
});

test("a rejection from Node's own code shows the functions that awaited it, each once", async () => {
  const { stdout } = await shop(':debug shop.load(["shop.cjs", "gone"])', ':continue', ':debug await shop.load([""])');
  expect(stdout.match(/^#\d \w+/gm)).toEqual(['#0 read', '#1 load', '#0 early', '#1 load']);
  expect(stdout).toMatch(/file: 'gone'\n +step: 'reading'\n#1 load.*\n.*\n +file: 'gone'/);
});

test('at a terminal, a rejection is reported once, and Ctrl-D leaves the frames', async () => {
  const screen = await openPrompt({ files, rows: 50 });
  const text = await screen.enter(':debug require("./shop.cjs").report()', /^fetchRow>$/m);
  expect(text.match(/Error: no row 2/g)).toHaveLength(1);
  expect(text).not.toContain('Warning');
  screen.type(KEYS.ctrl('d'));
  await screen.waitFor(/\n>$/);
  await screen.enter('typeof table', /^'undefined'$/m);
});

test(":whos in a frame lists the frame's variables before the prompt's", async () => {
  const { stdout } = await pipe(['const aside = 1;', ':debug ((zone) => zone.a.b)({})', ':whos']);
  expect(stdout).toMatch(/\nzone .*\nOutside the frame\naside /);
});

test.each([
  ['a timer', 'setTimeout(() => boom(2), 20)'],
  ['a callback that a promise waits for', 'new Promise(() => setImmediate(() => boom(2)))'],
  ['a thenable', '({ then() { boom(2) } })'],
])('a throw in %s keeps its frames', async (_, code) => {
  const { stdout, stderr } = await shop('function boom(n) { const z = n * 2; null.x };', `:debug ${code}`, 'z + 1');
  expect(stdout).toMatch(/#0 boom[\s\S]*z: 4\n[\s\S]*^5$/m);
  expect(stderr.match(/TypeError/g)).toHaveLength(1);
});
