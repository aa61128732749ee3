import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { previewOf } from '../../src/agent/describe/index.js';
import { run } from '../support/run.js';
import { make, named, names, previews, report } from './support.js';

test.each([
  [-0, '-0'],
  [12n, '12n'],
  ['tab\there', "'tab\\there'"],
  [[1, [2, 'x']], "[1, [2, 'x']]"],
  [Object.assign([1], { 2: 3 }), '[1, (empty), 3]'],
  [new Map([['k', { v: 1 }]]), "Map(1) { 'k' => { v: 1 } }"],
  [new Set([1]), 'Set(1) { 1 }'],
  [new Float32Array([1.5]), 'Float32Array(1) [1.5]'],
  [Buffer.from('hi'), 'Buffer(2) <68 69>'],
  [new Date(0), '1970-01-01T00:00:00.000Z'],
  [new Date(Number.NaN), 'Invalid Date'],
  [/a\/b/dgy, '/a\\/b/dgy'],
  [Object(5), '[Number: 5]'],
  [new RangeError('far'), '[RangeError: far]'],
  [Promise.resolve([1]), 'Promise { [1] }'],
  [new URL('https://example.test/x'), "URL 'https://example.test/x'"],
  [new Headers({ Accept: 'a/b' }), "Headers { 'accept' => 'a/b' }"],
  [new Proxy({ a: 1 }, {}), 'Proxy({ a: 1 })'],
  [Map.prototype, 'Map.prototype'],
  [Math, 'Math {…}'],
  [new AbortController().signal, 'AbortSignal { aborted: false, reason: undefined, onabort: null }'],
  [{ [inspect.custom]: () => 'as it likes' }, 'as it likes'],
])('a value on one line (%#)', (value, expected) => {
  expect(previewOf([value]).slice(1, -1)).toBe(expected);
});

test('what is cut short says by how much', () => {
  expect(previewOf('x'.repeat(50_000), 40)).toBe("'xxxxxxxxxxxxxxxxx…' (50,000 characters)");
  expect(previewOf(new Array(500).fill(7), 30)).toBe('[7, 7, 7, 7, 7, 7, … 494 more]');
  const wide = report(Object.fromEntries(Array.from({ length: 6000 }, (_, index) => [`k${index}`, index])));
  expect(wide.omitted).toContainEqual({ section: 'attributes', owner: null, count: 5000, reason: 'limit' });
});

test('a long array lists its first entries and its other keys', () => {
  const { entries, attributes } = report(Object.assign(new Array(50_000).fill(1), { unit: 'kg' }));
  expect([entries.total, entries.items.length]).toEqual([50_000, 100]);
  expect(previews(attributes.filter(({ owner }) => owner === null))).toEqual({ length: '50000', unit: "'kg'" });
});

test('a long typed array and a long subclass of Array list their other keys too', () => {
  for (const list of [Buffer.alloc(5000), new Float64Array(5000), new (class Row extends Array {})(5000).fill(0)]) {
    expect(names(report(Object.assign(list, { unit: 'kg' })).attributes)).toContain('unit');
  }
});

test('a sparse array lists only the places that are filled', () => {
  const { entries, notes } = report(Object.assign([], { 5: 'a', 3000000000: 'z' }));
  expect(previews(entries.items)).toEqual({ 5: "'a'", 3000000000: "'z'" });
  expect(notes).toEqual(['sparse: 2 of its 3,000,000,001 places are filled']);
});

test('bytes show as hex and text', () => {
  expect(report(new Uint8Array([72, 105, 0]).buffer).text).toEqual(['0000  48 69 00  Hi.']);
  expect(report(new DataView(new Uint8Array([1, 65, 2]).buffer, 1, 1)).text).toEqual(['0000  41  A']);
});

test('a closure lists the variables it names first', () => {
  const fn = make('let other = 1, step = 5; arg(() => other); return () => step', () => {});
  const closure = report(fn).internals.filter(({ flags }) => flags.includes('closure'));
  expect(closure.map(({ name, preview, flags }) => [name, preview, flags.includes('unused')])).toEqual([
    ['step', '5', false],
    ['other', '1', true],
  ]);
});

test('a bound function shows its target, receiver and arguments', () => {
  const bound = function mail(_to, _body) {}.bind({ from: 'me' }, 'you');
  expect(previews(report(bound).internals)).toEqual({
    '[[Kind]]': 'bound function',
    '[[TargetFunction]]': '[Function: mail]',
    '[[BoundThis]]': "{ from: 'me' }",
    '[[BoundArgs]][0]': "'you'",
  });
});

test('a generator shows its locals and is not advanced', () => {
  const walk = make('return (function* walk(from) { let at = from + 1; yield at; yield at + from })(2)');
  walk.next();
  expect(previews(report(walk).internals)).toMatchObject({ '[[State]]': 'suspended', from: '2', at: '3' });
  expect(walk.next().value).toBe(5);
});

test('an iterator is not advanced', () => {
  const [ofSet, ofArray] = [new Set(['a', 'b']).values(), ['c'].values()];
  ofSet.next();
  expect(previews(report(ofSet).entries.items)).toEqual({ 0: "'b'" });
  expect(report(ofArray).notes).toEqual(['what it has left is unknown, since looking would advance it']);
  expect([ofSet.next().value, ofArray.next().value]).toEqual(['b', 'c']);
});

test('promises and weak references show what they hold', () => {
  const failed = Promise.reject(new Error('no'));
  failed.catch(() => {});
  const key = { id: 1 };
  expect(previews(report(failed).internals)).toEqual({ '[[State]]': 'rejected', '[[Reason]]': '[Error: no]' });
  expect(previews(report(new Promise(() => {})).internals)).toEqual({ '[[State]]': 'pending' });
  expect(previews(report(new WeakRef(key)).internals)).toEqual({ '[[Target]]': '{ id: 1 }' });
  expect(previews(report(new WeakSet([key])).entries.items)).toEqual({ 0: '{ id: 1 }' });
});

test('a proxy shows each layer', () => {
  const { internals, attributes, notes } = report(new Proxy(new Proxy({ n: 1 }, { has() {}, set() {} }), {}));
  expect(previews(internals)).toMatchObject({
    '[[Traps]]': 'none',
    '[[Traps 2]]': 'has, set',
    '[[Target 2]]': '{ n: 1 }',
  });
  expect(names(attributes)).toEqual(['n']);
  expect(notes[0]).toMatch(/may answer to more names/);
  const { proxy, revoke } = Proxy.revocable(() => {}, {});
  revoke();
  expect(previews(report(proxy).internals)).toEqual({ '[[State]]': 'revoked' });
});

test('a primitive shows its methods, and a long string its lines', () => {
  expect(named(report(1.5).methods, 'toFixed').owner).toBe('Number');
  expect(report('one\ntwo').text).toEqual(['one', 'two']);
  expect(report(null)).toMatchObject({ kind: 'primitive', type: 'null', chain: [], methods: [] });
});

test('records make a table and equal rows of numbers a matrix', () => {
  expect(report([{ a: 1, b: 'x' }, { a: 2 }]).table).toMatchObject({
    columns: [
      { name: 'a', numeric: true },
      { name: 'b', numeric: false },
    ],
    rows: [
      ['1', "'x'"],
      ['2', ''],
    ],
  });
  expect(report([new Float64Array(3), [1, 2, 3]])).toMatchObject({ size: '2×3', table: { kind: 'matrix' } });
});

test.each([[[[1], [2, 3]]], [[[1], ['x']]], [[{ a: 1 }, 2]], [[{ a: 1 }, { b: 2 }]], [[new Date(), new Date()]]])(
  'ragged or mixed data stays a list (%#)',
  (value) => expect(report(value).table).toBeUndefined(),
);

test('an error shows its stack, causes and aggregated errors', async () => {
  const code = 'function fail() { return new AggregateError([new TypeError("t")], "all", { cause: "why" }) }; fail()';
  const { stdout } = await run(['-e', code]);
  expect(stdout).toMatch(/AggregateError: all\n {4}at fail [\s\S]*Error 1 of 1: TypeError: t\n[\s\S]*Caused by: 'why'/);
});

test('a module shows its file and its exports by kind', async () => {
  const files = {
    'a.mjs': 'import * as me from "./a.mjs"; import { describe } from "./look.mjs"; describe(me); export let late = 1;',
    'look.mjs': 'export const describe = (ns) => console.log(globalThis.look(ns));',
    'b.cjs':
      'exports.limit = 3; exports.Job = class Job {}; Object.defineProperty(exports, "run", { get: () => (task) => task });',
  };
  const { stdout } = await run(['-e', 'require("./b.cjs")'], { files });
  expect(stdout).toMatch(
    /^Module {2}b\.cjs\nAttributes\n {2}limit: 3\nClasses\n {2}new Job\(\)\nFunctions\n {2}run\(task\)/,
  );
  const library = new URL('../../dist/index.js', import.meta.url).href;
  const code = `globalThis.look = (await import(${JSON.stringify(library)})).format; await import("./a.mjs")`;
  expect((await run(['-e', code], { files })).stdout).toMatch(
    /late: \(not initialised\)[\s\S]*Module {2}a\.mjs[\s\S]*late: 1/,
  );
});
