import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../../src/text/row.ts';
import { widthOf } from '../../src/text/width.ts';
import { summaryRows } from '../../src/ui/panel/summary-rows.ts';
import { agentOn } from '../support/agent.js';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt } from '../support/screen.js';

const { workspace, agent } = agentOn();
const summaryOf = (value) => agent.columns.summary(workspace.hold({ value }));

const SALES = [
  { city: 'Oslo', units: 3, day: '2031-01-01', paid: true },
  { city: 'Lima', units: null, day: new Date('2031-01-03') },
  { city: 'Oslo', units: 9n, day: new Date(Number.NaN), paid: false },
  { city: 'Pune', units: 4, day: '2031-01-09', paid: true },
  { city: 7, units: 'n/a', day: undefined, paid: true },
];

test('each column has its type, its gaps, and its spread or its commonest values', async () => {
  const { rows, columns } = await summaryOf(SALES);
  const [city, units, day, paid] = columns;
  expect(rows).toBe(5);
  expect(city).toMatchObject({
    missing: 0,
    types: [
      { name: 'string', count: 4 },
      { name: 'number', count: 1 },
    ],
  });
  expect(city.categories).toMatchObject({ distinct: 4, commonest: { 0: { preview: "'Oslo'", count: 2 } } });
  expect(units).toMatchObject({ missing: 1, numbers: { count: 3, min: 3, median: 4, mean: 16 / 3, max: 9 } });
  expect(day).toMatchObject({ missing: 2, numbers: { isDate: true, median: Date.parse('2031-01-03') } });
  expect(paid).toMatchObject({ missing: 1, categories: { distinct: 2 } });
});

test('text is a date if it can be read in only one way', async () => {
  const days = ['2031/01/05', '2031/1/5 00:00', 'Jan 5 2031', 'January 5, 2031', '5 Jan 2031', '05-JAN-2031'];
  const [column] = (await summaryOf([...days, '05/01/2031', 'Marathon 5 2031'])).columns;
  const time = Date.UTC(2031, 0, 5);
  expect(column).toMatchObject({ missing: 0, numbers: { isDate: true, count: 6, min: time, max: time } });
});

test.each([
  ['a typed array', new Int8Array([1, 2, 6]), ['(value)']],
  ['a Set', new Set([1, 2, 6]), ['(value)']],
  [
    'a matrix',
    [
      [1, 0],
      [2, 0],
      [6, 0],
    ],
    ['0', '1'],
  ],
  ['an object of lists', { a: [1, 2, 6], b: ['x'] }, ['a', 'b']],
  ['a Map of records', new Map([1, 2, 6].map((n) => [n, { n }])), ['n']],
  [
    'a container that describes itself',
    new (class {
      toArray() {
        return [1, 2, 6];
      }
    })(),
    ['(value)'],
  ],
  ['a sparse array', Object.assign([1, 2], { 4000000000: 6 }), ['(value)']],
  ['proxies of records', [1, 2, 6].map((n) => new Proxy({ n }, { get: () => 0 })), ['n']],
])('%s is summarised', async (_, value, names) => {
  const { columns } = await summaryOf(value);
  expect(columns.map(({ name }) => name)).toEqual(names);
  expect(columns[0].numbers).toMatchObject({ count: 3, min: 1, median: 2, mean: 3, max: 6 });
});

test("a library's dates are dates, unless reading their time would change something", async () => {
  class Day {
    constructor(time) {
      this.time = time;
    }
    toDate() {}
    valueOf() {
      return this.time;
    }
  }
  const days = [new Day(1e9), null, new Day(3e9), new Day(Number.NaN), new Day(8e9)];
  for (const value of [days, days.map((day) => ({ day }))]) {
    expect((await summaryOf(value)).columns).toMatchObject([
      { missing: 2, numbers: { isDate: true, min: 1e9, median: 3e9, max: 8e9 } },
    ]);
  }
  class LazyDay extends Day {
    valueOf() {
      return ++this.time;
    }
  }
  const lazy = new LazyDay(1);
  expect((await summaryOf([lazy])).columns).toMatchObject([{ types: [{ name: 'LazyDay' }] }]);
  expect(lazy.time).toBe(1);
});

test('whole numbers that are evenly spread have even bins', async () => {
  const { columns } = await summaryOf(Array.from({ length: 16 }, (_, n) => n + 1));
  expect(columns[0].numbers.bins).toEqual(Array(8).fill(2));
});

test('any numbers give their true median, bins that hold them all, and rows that fit', async () => {
  const numbers = fc.array(fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer()), {
    minLength: 1,
  });
  const holds = async (values, width) => {
    const { columns } = await summaryOf(values);
    const { median, bins } = columns[0].numbers;
    for (const side of [(n) => n < median, (n) => n > median])
      expect(2 * values.filter(side).length).toBeLessThanOrEqual(values.length);
    expect(bins.reduce((sum, count) => sum + count)).toBe(values.length);
    expect(Math.max(...summaryRows(columns, width).map(widthOf))).toBeLessThanOrEqual(width);
  };
  await fc.assert(fc.asyncProperty(numbers, fc.integer({ min: 20, max: 120 }), holds), { seed: 9, numRuns: 300 });
});

test.each([46, 96])('in %i columns no statistic is lost', async (width) => {
  const rows = summaryRows((await summaryOf(SALES)).columns, width);
  expect(rows.map(textOf).join(' ')).toMatch(/4 distinct.*units.*\b3\b.*\b4\b.*5\.33333.*\b9\b.*2031-01-01.*paid/);
  expect(Math.max(...rows.map(widthOf))).toBeLessThanOrEqual(width);
});

test('rows that describe themselves give their fields, and not their internals', async () => {
  class Model {
    constructor(fields) {
      this.state = {};
      this.fields = fields;
    }
    get age() {
      return this.fields.age;
    }
    toJSON() {
      this.state.asked = true;
      return this.fields;
    }
  }
  const rows = [new Model({ age: 3 }), null, new Model({ age: 5 })];
  expect((await summaryOf(rows)).columns).toMatchObject([{ name: 'age', missing: 1, numbers: { mean: 4 } }]);
  expect(rows[0].state).toEqual({});
});

class Worded {
  constructor(text) {
    this.parts = [text];
  }
  toJSON() {
    return this.parts[0];
  }
}

class Ratio {
  constructor(over, under) {
    Object.assign(this, { over, under });
  }
  toString() {
    return `${this.over}/${this.under}`;
  }
  valueOf() {
    return this.over / this.under;
  }
}

const worded = (...texts) => texts.map((text) => new Worded(text));

test.each([
  ['decimals', worded('1.5', '-2', '1e+2', 'NaN'), { missing: 1, numbers: { min: -2, median: 1.5, max: 100 } }],
  ['fractions', [new Ratio(1, 4), new Ratio(3, 4)], { numbers: { mean: 0.5 } }],
  ['dates', worded('1970-01-01', '1970-01-03'), { numbers: { isDate: true, median: 864e5 } }],
  ['ids', worded('007', '12', '12'), { categories: { distinct: 2, commonest: [{ count: 2 }, { count: 1 }] } }],
])('%s count as what their own text says, in a list and in a column', async (_, values, summary) => {
  expect((await summaryOf(values)).columns).toMatchObject([summary]);
  expect((await summaryOf(values.map((cell) => ({ cell })))).columns).toMatchObject([summary]);
});

test('a container that the guard cannot read is refused, and its internals are not summarised', async () => {
  class Frame {
    schema = { version: 4 };
    toArray() {
      this.cache = [];
      return this.cache;
    }
  }
  await expect(summaryOf(new Frame())).rejects.toThrow(/Frame may have side effects.*toArray/);
});

test('decimals are plotted as numbers', async () => {
  const { stdout } = await pipe([
    'class Dec { constructor(n) { this.d = [n] } toJSON() { return this.d[0] + ".5" } };',
    ':plot [{ price: new Dec(1) }, { price: new Dec(7) }]',
  ]);
  expect(stdout).toMatch(/min 1\.5 +max 7\.5/);
});

test(':whos gives a table its rows and columns', async () => {
  const { stdout } = await pipe(['const t = Array.from({ length: 3201 }, (_, a) => ({ a, b: 1, c: 2 }));', ':whos']);
  expect(stdout).toMatch(/t +3201×3 /);
});

test('a long summary shows its progress, and stops at Ctrl-C', async () => {
  const screen = await openPrompt();
  await screen.enter(
    'const wide = Array(2e6).fill(Object.fromEntries(Array.from({ length: 200 }, (_, i) => ["c" + i, i])));',
  );
  await screen.enter(':summary wide', /Reading .*% · Ctrl-C stops/);
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\n>$/);
  await screen.enter('wide.length', /^2000000$/m);
});
