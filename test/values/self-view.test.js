import { describe, expect, test } from 'vitest';
import { dataOf } from '../../src/agent/describe/index.js';
import { addViewer } from '../../src/library.js';
import { pipe } from '../support/run.js';
import { make, names, previews, report } from './support.js';

const HOOK = '[Symbol.for("nodejs.util.inspect.custom")]';
const instance = (body, arg) => make(`return new (class Thing { ${body} })()`, arg);
const COUNTING =
  '[Symbol.iterator]() { const at = { n: 0 }; return { next: () => ({ done: at.n >= this.size, value: at.n++ }) } }';

test.each([
  [`${HOOK}() { return 'a\\nb' } toJSON() { return 'c' }`, 'its inspect hook', { text: ['a', 'b'] }],
  [
    'toArray() { return [[1, 2], [3, 4]] } toJSON() { return 1 }',
    'toArray()',
    { size: '2×2', table: { kind: 'matrix' } },
  ],
  ['toJSON() { return [{ id: 1 }] }', 'toJSON()', { table: { kind: 'records', rows: [['1']] } }],
  [`size = 3; ${COUNTING}`, 'its iterator', { size: '3', summary: 'Thing [0, 1, 2]' }],
  ['toString() { return "4.5 m" }', 'toString()', { summary: 'Thing 4.5 m' }],
  [
    're = 1; toJSON() { return { kind: "c", re: this.re } } toString() { return "1+0i" }',
    'toString()',
    { text: ['1+0i'] },
  ],
])('%s', (body, describedBy, parts) => {
  expect(report(instance(body))).toMatchObject({ describedBy, ...parts });
});

describe('a hook that shows other values with its third parameter', () => {
  const box = (held) =>
    instance(`held = arg; ${HOOK}(depth, options, inspect) { return \`Box<\${inspect(this.held, options)}>\` }`, held);

  test('runs under the guard, and so do the hooks of those', () => {
    expect(report(box({ id: 'a', next: box([1]) }))).toMatchObject({
      describedBy: 'its inspect hook',
      text: ["Box<{ id: 'a', next: Thing Box<[1]> }>"],
      notes: [],
    });
  });

  test('may work on the text that it gets', () => {
    const body = `${HOOK}(_, __, inspect) { const text = inspect([10, 20]); return text.slice(1, -1) + ' ' + text.length }`;
    expect(report(instance(body)).text).toEqual(['10, 20 8']);
  });

  test('runs no code of theirs that would change something', () => {
    const state = { runs: 0 };
    const shy = instance(`${HOOK}() { return String(arg.runs++) }`, state);
    expect([report(box(shy)).text, state.runs]).toEqual([['Box<Thing {}>'], 0]);
  });

  test('ends at a cycle and in a long chain', () => {
    const ring = box();
    ring.held = ring;
    expect(report(ring).text).toEqual(['Box<[circular]>']);
    const chain = Array.from({ length: 5000 }).reduce(box, 0);
    expect(report(chain).text).toEqual(['Box<Box<Box<Box<Thing {…}>>>>']);
  });
});

test('a method of a base class that is refused for one subclass is still tried for another', () => {
  const values = make(`class Base { toJSON() { return this.text() } }
    class Lazy extends Base { text() { return (this.cache = 'lazy') } }
    class Plain extends Base { text() { return 'ready' } }
    return { a: new Lazy(), b: new Plain() }`);
  expect(report(values).summary).toBe('{ a: Lazy {}, b: Plain ready }');
});

test('a hook that throws says so', () => {
  const { notes } = report(instance(`${HOOK}() { throw 'closed' }`));
  expect(notes).toEqual(["its inspect hook threw 'closed'"]);
});

test('the real attributes stay in the report', () => {
  expect(names(report(instance('_cells = [1]; toArray() { return this._cells }')).attributes)).toEqual(['_cells']);
});

test('what would change something, use something up or say nothing is not taken', () => {
  const state = { runs: 0, iterator: [1, 2].values() };
  const bodies = [
    'toArray() { return [arg.runs++] } toJSON() { return arg.runs++ } toString() { return "" + arg.runs++ }',
    '[Symbol.iterator]() { return arg.iterator }',
    'toString() { return "[object Thing]" }',
    'toJSON() { return this }',
    'toJSON() { throw new Error("no") }',
    'async toArray() { return [1] }',
  ];
  expect(bodies.map((body) => report(instance(body, state)).describedBy)).toEqual(bodies.map(() => undefined));
  expect([state.runs, ...state.iterator]).toEqual([0, 1, 2]);
});

test('when its toJSON is refused, a time shows its Date and a model the record behind its getters', () => {
  const state = { runs: 0 };
  const refusing = (body) => report(instance(`toJSON() { return arg.runs++ } ${body}`, state));
  expect(refusing('valueOf() { return 0 } toDate() { return new Date(0) }')).toMatchObject({
    describedBy: 'toDate()',
    summary: 'Thing 1970-01-01T00:00:00.000Z',
  });
  expect(refusing('_state = { isNew: true }; _fields = { id: 7 }; get id() { return arg.runs++ }')).toMatchObject({
    describedBy: '_fields',
    summary: 'Thing { id: 7 }',
    notes: ['its toJSON was not run · :show runs it'],
  });
  expect(refusing('fromDate() {} toDate() { return new Date(0) }').describedBy).toBeUndefined();
  expect(refusing('_options = { id: 7, depth: 1 }; get id() { return 7 }').describedBy).toBeUndefined();
  expect(state.runs).toBe(0);
});

test('a collection that works as a Map shows its keys', () => {
  const keyed = instance('has() {} get(key) { return key.length } toArray() { return [["ab", 2], ["c", 1]] }');
  expect(previews(report(keyed).entries.items)).toEqual({ ab: '2', c: '1' });
});

test('rows that describe themselves make a table of their data, or a list of their texts', () => {
  const rows = (body) => make(`class Row { _n = 1; ${body} }; return [new Row(), new Row()]`);
  expect(report(rows('toJSON() { return { id: this._n } }')).table.columns).toEqual([{ name: 'id', numeric: true }]);
  expect(report(rows('toJSON() { return "€1" }'))).toMatchObject({ summary: '[Row €1, Row €1]' });
  expect(report(rows('toJSON() { return "€1" }')).table).toBeUndefined();
});

test('a large or endless container gives only its start, unless all is asked for', () => {
  const large = instance(`size = 600; ${COUNTING} toArray() { return ['converted'] }`);
  expect(report(large)).toMatchObject({ describedBy: 'its iterator', size: '600', entries: { total: 600 } });
  expect(dataOf(instance(`size = 600; ${COUNTING}`), { showsPrivate: true })).toHaveLength(600);
  const endless = report(instance(`size = Infinity; ${COUNTING}`));
  expect([endless.size, endless.summary.slice(-4), endless.notes]).toEqual([
    undefined,
    ', …]',
    [expect.stringContaining('only its first')],
  ]);
  const matrix = instance('_rows = new Array(100).fill(new Array(100).fill(0)); toArray() { return [] }');
  expect(report(matrix)).toMatchObject({ describedBy: '_rows', size: '100×100' });
});

test("the language's objects that have no members show their value", () => {
  expect(previews(report(new Intl.NumberFormat('de')).entries.items)).toMatchObject({ locale: "'de'" });
  if (globalThis.Temporal)
    expect(report([Temporal.PlainDate.from('2031-04-05')]).summary).toBe('[PlainDate 2031-04-05]');
});

test(':table and :plot take the data of a value whose hook gives a text', async () => {
  const series = `const s = new (class Series { ${HOOK}() { return 'a series' } toJSON() { return [5, 97, 20] } })();`;
  expect((await pipe([series, ':table s', ':plot s'])).stdout).toMatch(/1 +97\n[\s\S]*97/);
});

test(':summary counts with the plain text of a value whose hook dresses it up', async () => {
  const type = `class Real { constructor(n) { this.n = n } ${HOOK}() { return 'Real<' + this.n + '>' } toJSON() { return this.n } };`;
  const { stdout } = await pipe([type, ':summary [new Real(11), new Real(14)]']);
  expect(stdout).toMatch(/ 11 .* 12\.5 .* 14 /);
});

describe('addViewer', () => {
  test('takes a class or a test, runs with no guard, and the latest wins', () => {
    const [Base, Derived] = make('class Base {}; return [Base, class Derived extends Base {}]');
    let runs = 0;
    addViewer(Base, () => `run ${++runs}`);
    expect(report(new Derived())).toMatchObject({
      describedBy: 'your viewer',
      text: ['run 1'],
      summary: 'Derived run 1',
    });
    addViewer(
      (value) => value instanceof Derived,
      () => [1, 2],
    );
    expect(report([new Base(), new Derived()]).summary).toBe('[Base run 2, Derived [1, 2]]');
  });

  test('one that throws gives a note and the ordinary panel', () => {
    const value = instance('level = 3');
    addViewer(value.constructor, () => JSON.parse('{'));
    const { attributes, describedBy, notes } = report(value);
    expect([names(attributes), describedBy]).toEqual([['level'], undefined]);
    expect(notes).toEqual([expect.stringMatching(/^your viewer for Thing threw \[SyntaxError/)]);
  });

  test('names a wrong argument', () => {
    expect(() => addViewer('Map', String)).toThrow('addViewer: type must be a class or a function');
    expect(() => addViewer(Map)).toThrow('addViewer: show must be a function, and is undefined');
  });
});

test('an inner value with no members says that its toJSON was not run', () => {
  const stamp = instance('toJSON() { this.asked = true; return "noon" }');
  expect(report({ stamp }).notes).toEqual(["Thing's toJSON was not run · :show runs it"]);
});

test(':table says when it could not read the items of a container', async () => {
  const { stdout } = await pipe([':table new (class Frame { n = 1; toArray() { return (this.cache = []) } })()']);
  expect(stdout).toContain('its items could not be read under the guard');
});

test(':diff gives a changed decimal as one line, and goes on after it', async () => {
  const { stdout } = await pipe([
    'class Dec { constructor(...d) { this.d = d } toJSON() { return this.d.join(".") } };',
    'const a = { price: new Dec(1, 5), same: new Dec(1, 1), n: 1 }, b = { price: new Dec(2, 7), same: new Dec(1, 1), n: 2 };',
    ':diff a, b',
  ]);
  expect(stdout).toMatch(/^~ b\.price +Dec 1\.5 → Dec 2\.7\n~ b\.n +1 → 2\n2 changed\n$/);
});

test(':diff never takes values that keep their state in a WeakMap for equal unseen', async () => {
  const { stdout } = await pipe([
    'const slots = new WeakMap(); let asked = 0;',
    'class Day { constructor(text) { slots.set(this, text) } toJSON() { return slots.get(this) } };',
    'class Shy extends Day { toJSON() { asked++ } };',
    'const a = [new Day("mon"), new Day("tue"), new Shy("mon")], b = [new Day("mon"), new Day("wed"), new Shy("fri")];',
    ':diff a, b',
  ]);
  expect(stdout).toMatch(/^~ b\[1\] +Day tue → Day wed\n\? b\[2\] /);
});

test('an own text is labelled with its maker when the prototype has no constructor', () => {
  const big = make('function Big() { this.c = [1, 5] } Big.prototype = { toJSON: () => "1.5" }; return new Big()');
  expect(report({ big }).summary).toBe('{ big: Big 1.5 }');
});
