import { Server } from 'node:http';
import { expect, test } from 'vitest';
import { format, describe as report } from '../../src/library.js';
import { textOf } from '../../src/text/row.js';
import { widthOf } from '../../src/text/width.js';
import { layOut } from '../../src/ui/panel/layout.js';
import { firstSentence, methodRow } from '../../src/ui/panel/member-rows.js';
import { signatureRow } from '../../src/ui/panel/signature-row.js';

const lines = (value, layout) => layOut(report(value), { height: Infinity, ...layout }).rows.map(textOf);

test('names align to the colon, wide characters too', () => {
  expect(lines({ a: 1, 名前: 2, longer: 3 }, { width: 40 })).toEqual([
    'Attributes',
    '       a: 1',
    '    名前: 2',
    '  longer: 3',
  ]);
});

test('numbers in a table align on the decimal point', () => {
  const rows = lines(Object.setPrototypeOf([{ n: 1.25 }, { n: 300 }], null), { width: 40 });
  expect(rows.slice(0, 3)).toEqual(['        n', '0    1.25', '1  300   ']);
});

test('a table too wide for the room says what it left out', () => {
  const [, , remark] = lines([{ first: Math.PI, second: 'b'.repeat(9), third: 1, fourth: 2 }], { width: 28 });
  expect(remark).toBe('… rounded · 2 more columns:…');
});

test('no panel exceeds its room', () => {
  const values = [
    new Server(),
    process,
    new Date(),
    Buffer.alloc(900),
    new Array(300).fill({ a: 1 }),
    new Error('e'),
    Map,
  ];
  for (const described of values.map((value) => report(value))) {
    for (const [width, height] of [
      [16, 1],
      [30, 3],
      [46, 11],
      [96, 26],
    ]) {
      const { rows } = layOut(described, { width, height, isBrief: true });
      expect(rows.length).toBeGreaterThan(0);
      expect(rows.length).toBeLessThanOrEqual(height);
      expect(Math.max(...rows.map(widthOf))).toBeLessThanOrEqual(width);
    }
  }
});

test('a cut section counts and names the rest', () => {
  const long = 'x'.repeat(20);
  expect(lines({ a: long, b: long, c: long, d: long }, { width: 40, height: 4 })).toEqual([
    'Attributes',
    `  a: '${long}'`,
    `  b: '${long}'`,
    '  … 2 more: c d',
  ]);
});

test('a signature gives up long types before short ones, and names last', () => {
  const signature = {
    text: 'open(path: string, options: { flag: string; mode: number }): Handle',
    params: [
      { name: 'path', type: 'string' },
      { name: 'options', type: '{ flag: string; mode: number }' },
    ],
    returns: 'Handle',
  };
  expect([52, 40, 22, 12].map((width) => textOf(signatureRow(signature, width)))).toEqual([
    'open(path: string, options: { flag: string…): Handle',
    'open(path: string, options: …): Handle',
    'open(path, options)',
    'open(path, …',
  ]);
});

test('a signature loses constraints and namespaces before anything is cut', () => {
  const signature = {
    text: 'all<T extends Map<1, 2> = () => 3>(test?: lib.Test<T> | undefined): { <U>(list: U): T }',
    params: [{ name: 'test', type: 'lib.Test<T> | undefined', optional: true }],
    returns: '{ <U>(list: U): T }',
  };
  expect([60, 45, 36].map((width) => textOf(signatureRow(signature, width)))).toEqual([
    'all<T>(test?: lib.Test<T> | undefined): { <U>(list: U): T }',
    'all<T>(test?: Test<T>): { <U>(list: U): T }',
    'all<T>(test?: Test<T>): { <U>(list:…',
  ]);
});

test('a short doc that fits is shown, even out of line', () => {
  const method = {
    name: 'grow',
    owner: null,
    flags: [],
    doc: 'Grows it.',
    signatures: [{ text: 'grow(by)', params: [] }],
  };
  expect(textOf(methodRow(method, 20, 4))).toBe('grow(by)  Grows it.');
});

test('a flag is shown whole or not at all', () => {
  const frozen = Object.freeze({ text: 'x'.repeat(80) });
  expect(lines(frozen, { width: 46 })[1]).toMatch(/… {2}read-only$/);
  expect(lines(frozen, { width: 30 })[1]).toMatch(/x…$/);
});

test("a doc's first sentence loses its markup", () => {
  expect(firstSentence('Reads `n`s at the given`offset`.')).toBe('Reads ns at the given offset.');
  expect(firstSentence('Returns ``a``, then `b`, or `c`.')).toBe('Returns a, then b, or c.');
  expect(firstSentence('Reads `a`, e.g. a [file](x.md) or\n`Pipe`. Then more.')).toBe('Reads a, e.g. a file or Pipe.');
});

test("a web global's method is described, without naming itself again", () => {
  expect(format(new URLSearchParams())).toMatch(/ sort\(\): void +Sorts all key/);
});

test('format gives plain rows, or colour on request', () => {
  expect(format({ n: 1 }, { name: 'it' })).toBe('it: Object\nAttributes\n  n: 1');
  expect(format({ n: 1 }, { color: true })).toContain('\x1b[35m1\x1b[39m');
});
