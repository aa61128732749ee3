import { expect, test } from 'vitest';
import { exploring } from './driver.js';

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
