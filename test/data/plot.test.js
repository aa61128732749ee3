import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../../src/text/row.ts';
import { chartRows } from '../../src/ui/chart/text.ts';
import { agentOn } from '../support/agent.js';
import { makeHome } from '../support/home.js';
import { pipe } from '../support/run.js';
import { openPrompt } from '../support/screen.js';

const [lineChart, scatter, histogram] = [{ kind: 'line' }, { kind: 'scatter' }, { kind: 'histogram' }];
const { workspace, agent } = agentOn();

function chartOf(request, value, mostBars = 10) {
  workspace.last = { value, name: 'x' };
  return agent.columns.chart('', { ...request, mostBars });
}

async function draw(request, value, size = { columns: 40, rows: 12 }) {
  const chart = await chartOf(request, value, size.rows - 3);
  const rows = chartRows(chart, size).map((row) => textOf(row).trimEnd());
  return rows.filter((row) => !/^(count|min|max|mean|missing) \S/.test(row));
}

test('one value among a million still reaches the top, and another the bottom, each at its place', async () => {
  const values = new Float32Array(1e6);
  values[250_001] = 10;
  values[750_001] = -10;
  const rows = await draw(lineChart, values);
  expect(rows[0]).toMatch(/^ 10 ┤ {8}\S$/);
  expect(rows.at(-3)).toMatch(/^-10 ┤ {26}\S$/);
  expect(rows.at(-1)).toMatch(/^ +0 +500000$/);
});

test('missing values leave a gap', async () => {
  const rows = await draw(lineChart, [1, 1, null, Number.NaN, 1, 1]);
  expect(rows.join('\n')).toMatch(/┤\S+ +\S+\n/);
});

test('a histogram counts each value in the bin that its label names', async () => {
  const counts = async (values) =>
    (await draw(histogram, values)).slice(1).map((row) => row.split(' │')[0].trim().replace(/ +/g, ' '));
  expect(await counts([1, 3, 3])).toEqual(['1 1', '2 0', '3 2']);
  expect(await counts([0, 0.1, 0.3, 0.3, 0.5])).toEqual([
    '[0.0, 0.1) 1',
    '[0.1, 0.2) 1',
    '[0.2, 0.3) 0',
    '[0.3, 0.4) 2',
    '[0.4, 0.5] 1',
  ]);
});

test('any finite numbers give a chart that fits', async () => {
  const numbers = fc.array(fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer()), {
    minLength: 1,
  });
  const fits = async (values, chart) => {
    const rows = await draw(chart, values, { columns: 76, rows: 12 });
    expect(rows.length).toBeLessThanOrEqual(12);
    expect(Math.max(...rows.map((row) => row.length))).toBeLessThanOrEqual(76);
    expect(rows.join('')).toMatch(/[\u2801-\u28ff█]/);
    expect(rows.join('')).not.toMatch(/NaN|Infinity|undefined/);
  };
  await fc.assert(fc.asyncProperty(numbers, fc.constantFrom(lineChart, histogram), fits), { seed: 5, numRuns: 1000 });
});

test('both charts give the statistics', async () => {
  const { stdout } = await pipe(['const x = [2, 4n, null, NaN, , 9];', ':plot x', ':plot --hist x']);
  expect(stdout.match(/count 3 +min 2 +max 9 +mean 5 +missing 3/g)).toHaveLength(2);
});

test('in a small window and a locale without UTF-8, a chart fits and is ASCII', async () => {
  const screen = await openPrompt({ columns: 50, rows: 15, env: { LANG: 'C' } });
  const shown = await screen.enter(':plot [3, 1, 4, 1, 5]', /missing 0.*\n>$/s);
  expect(shown).toMatch(/^> :plot[ -~\n]*\*[ -~\n]*$/m);
  expect(shown).not.toMatch(/[^ -~\n]/);
});

test('y stands against x, wherever its row is', async () => {
  const table = { x: [100, 0, 50], y: [10, 0, 10] };
  const rows = await draw({ ...scatter, x: 'x' }, table, { columns: 25, rows: 12 });
  expect(rows[0]).toBe(`10 ┤${' '.repeat(10)}o${' '.repeat(9)}o`);
  expect(rows.find((row) => row.startsWith(' 0'))).toBe(' 0 ┤o');
  expect(rows.join('\n')).toMatch(/\n +0 +50 +100$/m);
});

test('several series have marks and a legend, and need no colour', async () => {
  const rows = await draw(
    lineChart,
    [
      { up: 0, down: 9, note: 'a' },
      { up: 9, down: 0 },
    ],
    { columns: 70, rows: 12 },
  );
  expect(rows.slice(-2).map((row) => row.slice(0, 6).trim())).toEqual(['o up', '+ down']);
  expect(rows.slice(0, 3).join('\n')).toMatch(/┤\+|│\+/);
  expect(rows.slice(0, -4).join('')).toMatch(/o.*o/);
});

test.each([
  [['2031-01-10', '2031-05-20'], /2031-01 +2031-02 +2031-03/],
  [[new Date('2031-04-05T09:00Z'), new Date('2031-04-05T11:00Z')], /09:00 +09:30 +10:00/],
  [['1990-06-01T00:00:00Z', '2030-01-01 10:00'], /1990 +2000 +2010 +2020/],
  [['2031-04-05', '2031-04-08'], /2031-04-05 +2031-04-06/],
])('dates from %s stand on the axis', async (when, labels) => {
  const rows = await draw({ ...lineChart, x: 'when' }, { when, n: [1, 2] }, { columns: 80, rows: 12 });
  expect(rows.join('\n')).toMatch(labels);
});

test('categories get bars of their sums or their counts, and those left out are told', async () => {
  const sales = [
    ['Oslo', 3],
    ['Lima', 1],
    ['Oslo', 9],
    [null, 5],
    ['Pune', -2],
  ].map(([city, units]) => ({ city, units }));
  expect(await chartOf({ ...lineChart, x: 'city' }, sales)).toMatchObject({
    subtitle: 'sum by city',
    labels: ['Oslo', 'Lima', 'Pune'],
    series: [{ name: 'units', values: [12, 1, -2] }],
    notes: ['1 row with no city'],
  });
  expect(await chartOf(histogram, ['a', 'b', 'b', 'c'], 2)).toMatchObject({
    labels: ['b'],
    notes: ['the largest 1 of 3 categories'],
  });
  expect(
    await chartOf(
      lineChart,
      new Map([
        ['z', 1],
        ['a', 2],
      ]),
    ),
  ).toMatchObject({ labels: ['z', 'a'], series: [{ values: [1, 2] }] });
});

test('a million points in no order are thinned out, and that is told', async () => {
  const x = Float64Array.from({ length: 1e6 }, (_, index) => (index * 7919) % 10_007);
  const chart = await chartOf({ ...lineChart, x: 'x' }, { x, y: x.map(Math.sqrt) });
  expect(chart).toMatchObject({
    kind: 'scatter',
    notes: [expect.stringContaining('not in order')],
    series: [{ count: 1e6 }],
  });
  expect(chart.series[0].points.length).toBeLessThan(2000);
});

test.each([
  [':plot [1, 2, 3], [1, 2]', '[1, 2, 3] has 3 values and [1, 2] has 2'],
  [':plot [{ units: 1 }] --y unit', 'There is no column unit. Did you mean units?'],
  [':plot [1, "2"]', 'item 1 of [1, "2"] is of type string'],
  [':plot [1] --out a.png', 'name the file a.svg'],
  [':plot [1], [2] --hist', '--hist takes one list'],
])('%s is refused', async (line, cause) => {
  expect(await pipe([line])).toMatchObject({ exit: 1, stderr: expect.stringContaining(cause) });
});

test('--out writes a picture in which names stay text, and replaces a file only with --force', async () => {
  const home = makeHome({ 'mine.svg': 'mine' });
  const table = 'const t = [{ "<b>&\\x07": 1, c: 2 }, { "<b>&\\x07": 3, c: 1 }];';
  const lines = [table, ':plot t --out new.svg', ':plot t --out mine.svg', ':plot ["<i>"] --out ~/new2.svg --force'];
  const { stderr } = await pipe(lines, { home });
  const read = (file) => readFileSync(join(home, file), 'utf8');
  expect(read('new.svg')).toMatch(/^<svg[\s\S]*&lt;b&gt;&amp;\\x07<[\s\S]*<\/svg>$/);
  expect(read('new2.svg')).toContain('&lt;i&gt;');
  expect([read('mine.svg'), stderr]).toEqual(['mine', 'mine.svg exists. --force replaces it.\n']);
});

test('a few points in no order are not joined, and a closed curve is', async () => {
  const angles = Array.from({ length: 60 }, (_, index) => index / 9);
  const kindOf = async (x) => (await chartOf({ ...lineChart, x: 'x' }, { x, y: angles.map(Math.sin) })).kind;
  expect(await kindOf(angles.map((_, index) => (index * 23) % 61))).toBe('scatter');
  expect(await kindOf(angles.map(Math.cos))).toBe('line');
});

test('a line breaks where x starts again, and an outline stays whole', async () => {
  const xsOf = async (x) => {
    const { series } = await chartOf({ ...lineChart, x: 'x' }, { x, y: x.map((_, index) => index) });
    return series[0].points.map((point) => point?.[0] ?? 'gap').join();
  };
  expect(await xsOf([1, 2, 3, 1, 2, 3, 2, 3, 4])).toBe('1,2,3,gap,1,2,3,gap,2,3,4');
  expect(await xsOf([3, 2, 1, 3, 2, 1])).toBe('3,2,1,gap,3,2,1');
  expect(await xsOf([0, 1, 2, 3, 0])).toBe('0,1,2,3,0');
});
