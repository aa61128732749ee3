import { createContext, runInContext } from 'node:vm';
import { expect, test } from 'vitest';
import { createScope } from '../../src/agent/evaluate/scope.js';
import { make } from '../values/support.js';
import { ESC, exploring } from './driver.js';

const peaks = () => [
  { peak: 'Eiger', metres: 3967, first: { year: 1858 } },
  { peak: 'Ben Nevis', metres: 1345, first: { year: 1771 } },
  { peak: 'Møllehøj', metres: 171, first: { year: 0 } },
];

test('records are a table whose cells and rows open', async () => {
  const ui = await exploring(peaks());
  expect(ui.text).toMatch(/peak +metres +first/);
  expect(ui.lines[3].indexOf('3967') + 1).toBe(ui.lines[5].indexOf('171'));
  await ui.type('jll\r');
  expect(ui.selected).toBe('year: 1771');
  await ui.type('yh', 'hhh\r');
  expect(ui.copied).toEqual(['it[1].first.year']);
  expect(ui.selected).toBe("peak: 'Ben Nevis'");
});

test('a large matrix scrolls both ways', async () => {
  const matrix = Array.from({ length: 500 }, (_, y) => Array.from({ length: 300 }, (_, x) => y * 1000 + x));
  const ui = await exploring(matrix);
  expect(ui.text).toContain('500×300');
  expect(ui.lines[2]).toContain('→');
  await ui.type('G$');
  expect(ui.selected).toBe('499299');
  expect(ui.lines[2]).toMatch(/←.* 299 /);
  await ui.type(':250 120\r');
  expect(ui.selected).toMatch(/^250120 +250121|^250120$/);
});

test('a filter keeps the rows with a matching cell, and t gives the list', async () => {
  const ui = await exploring(peaks());
  expect(await ui.type('/nevis\r')).not.toContain('Eiger');
  await ui.type('t');
  expect(ui.selected).toMatch(/^1: \{ peak: 'Ben Nevis'/);
});

test('a cell is edited, and marked', async () => {
  const value = peaks();
  const ui = await exploring(value);
  await ui.type('jle1344 + 2\r');
  expect(value[1].metres).toBe(1346);
  expect(ui.selected).toMatch(/^\* +1346/);
});

const labels = (ui) => ui.lines.flatMap((line) => /^│ +(\d+)[ ▸].*'/.exec(line)?.[1] ?? []).join(' ');

test('sorts by a column both ways and back, and never reorders the value', async () => {
  const value = Object.freeze(peaks());
  const ui = await exploring(value);
  expect(await ui.type('l[')).toContain('metres ↑');
  expect([labels(ui), ui.selected]).toEqual(['2 1 0', expect.stringMatching(/^171/)]);
  await ui.type('y', 'h[');
  expect([labels(ui), ui.copied]).toEqual(['1 0 2', ['it[2].metres']]);
  expect(await ui.type(']')).toContain('peak ↓');
  expect(labels(ui)).toBe('2 0 1');
  await ui.type(']');
  expect(labels(ui)).toBe('0 1 2');
});

test('a sort is stable, puts numbers before texts and missing cells last, and runs no getter', async () => {
  let runs = 0;
  const cells = [null, 'b', 10, 'A', Number.NaN, 2n, new Date(5), 10, -1];
  const rows = cells.map((cell) => ({ cell, tag: 'x' }));
  rows.push(Object.defineProperty({ cell: 0, tag: 'x' }, 'cell', { get: () => runs++ }));
  const ui = await exploring(rows);
  await ui.type('[');
  expect(labels(ui)).toBe('8 5 6 2 7 3 1 0 4 9');
  await ui.type(']');
  expect([labels(ui), runs]).toEqual(['2 7 6 5 8 1 3 0 4 9', 0]);
});

test('dates that are text sort by their time', async () => {
  const ui = await exploring(['Jan 2 2031', 'Dec 1 2031', 'Jan 10 2031'].map((day) => ({ day, tag: 'x' })));
  await ui.type('[');
  expect(labels(ui)).toBe('0 2 1');
});

test('a long sort agrees with the language, and Ctrl-C leaves the order as it was', async () => {
  const rows = Array.from({ length: 300_001 }, (_, id) => ({ score: (id * 7919) % 1009, id }));
  const context = createContext();
  const ui = await exploring(rows, { scope: createScope({ context }) });
  expect(await ui.type(']\x03')).toContain('Interrupted');
  expect([ui.text.includes('score ↓'), ui.isDone]).toEqual([false, false]);
  await ui.type(']S\r');
  const stored = runInContext('rows', context);
  expect(rows.toSorted((a, b) => b.score - a.score).findIndex((row, rank) => row !== stored[rank])).toBe(-1);
});

test('filters rows by an expression of their columns and the variables, and stores those shown', async () => {
  const context = createContext({ least: 1000 });
  const value = peaks();
  const ui = await exploring(value, { scope: createScope({ context }) });
  expect(await ui.type('wmetres > least\rl[')).toContain('where metres > least');
  expect(labels(ui)).toBe('1 0');
  expect(await ui.type('Shigh\r')).toContain('Stored the rows as high');
  expect([...runInContext('high', context)].map((row) => value.indexOf(row))).toEqual([1, 0]);
  await ui.type('/eig\r');
  expect(labels(ui)).toBe('0');
  await ui.type(ESC, 'w\x15(peak) => peak.first.year < 1800\r');
  expect(labels(ui)).toBe('2 1');
  expect(await ui.type('w\x15false\r')).toContain('No row where false');
  await ui.type(ESC);
  expect(labels(ui)).toBe('2 1 0');
});

test.each([
  ['metres = 0', /Assignment to constant/],
  ['meters > 0', /meters is not defined/],
  ['metres >', /SyntaxError/],
  ['(() => { for (;;); })()', /more than 2 s for one row/],
])('the condition %s is refused, and changes nothing', async (code, reason) => {
  const value = peaks();
  const ui = await exploring(value);
  expect(await ui.type(`w${code}\r`)).toMatch(reason);
  expect([labels(ui), value]).toEqual(['0 1 2', peaks()]);
});

test('rows for which a condition throws are left out, and counted', async () => {
  const ui = await exploring([{ name: 'Ada' }, { name: null }, { name: 'Al' }, { name: 'Bo' }]);
  expect(await ui.type("wname.startsWith('A')\r")).toContain('(1 row threw)');
  expect(labels(ui)).toBe('0 2');
});

test('the first column stays in view, until it is freed', async () => {
  const row = (name) => ({ name, ...Object.fromEntries(Array.from({ length: 40 }, (_, day) => [`day${day}`, day])) });
  const ui = await exploring([row('Oslo'), row('Lima')], { columns: 60 });
  expect(await ui.type('$')).toMatch(/name +←.* day39 .*\n.*'Oslo'/);
  expect(await ui.type('p')).not.toContain('Lima');
});

test('summarises a column of the rows that are shown, until the next key', async () => {
  const ui = await exploring([...peaks(), { peak: 'Eiger', metres: null, first: {} }]);
  expect(await ui.type('#')).toMatch(/peak +string\n +3 distinct: 'Eiger' 2/);
  expect(await ui.type('l#')).toMatch(/metres +number, 1 missing.*\n +min 171 +median 1345 /);
  expect(await ui.type('wmetres > 1000\r#')).toMatch(/min 1345 +median 2656 +mean 2656 +max 3967/);
  expect(await ui.type('j')).not.toContain('median');
});

test('Esc closes a summary, and keeps the table as it was arranged', async () => {
  const ui = await exploring(peaks());
  expect(await ui.type('l[#')).toContain('median');
  expect(await ui.type(ESC)).not.toContain('median');
  expect([ui.isDone, labels(ui)]).toEqual([false, '2 1 0']);
});

test('fractions sort by their number', async () => {
  const Ratio = make(`return class Ratio {
    constructor(over, under) { this.over = over; this.under = under }
    toString() { return this.under === 1 ? '' + this.over : this.over + '/' + this.under }
    valueOf() { return this.over / this.under }
  }`);
  const ratios = [new Ratio(2, 1), new Ratio(10, 3), new Ratio(-1, 2), new Ratio(3, 4)];
  const ui = await exploring(ratios.map((ratio) => ({ ratio, tag: 'x' })));
  await ui.type('[');
  expect(labels(ui)).toBe('2 3 0 1');
});

test("a cell's detail names the maker of an instance whose prototype has no constructor", async () => {
  const price = make("function Amount() {} Amount.prototype = { toJSON() { return '1.5' } }; return new Amount()");
  expect((await exploring([{ price }])).text).toMatch(/type +Amount/);
});

test('the title names the class that the rows share', async () => {
  expect((await exploring([make('return new (class User { id = 1 })()')])).text).toContain('Array(1) of User');
});
