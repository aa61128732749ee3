import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../../src/text/row.ts';
import { histogram } from '../../src/workspace/plot/histogram.ts';
import { lineChart } from '../../src/workspace/plot/line.ts';
import { seriesOf, summaryOf } from '../../src/workspace/plot/series.ts';
import { pipe } from '../support/run.js';
import { openPrompt } from '../support/screen.js';

async function draw(chart, values, size = { columns: 40, rows: 12 }) {
  const series = seriesOf(values, 'x', async () => {});
  return (await chart(series, await summaryOf(series), size)).map((row) => textOf(row).trimEnd());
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
