import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeVariables } from '../../src/agent/files/save/variables.ts';
import { pipe } from '../support/run.js';
import { read, written } from './support.js';

// The runner's hook has side effects, so with it an error's stack may not be read.
Error.prepareStackTrace = undefined;

const VERSION_1 = readFileSync(new URL('fixtures/version-1.objscope', import.meta.url), 'utf8');

const save = (values) =>
  written(
    writeVariables(Object.entries(values).map(([name, value]) => ({ name, reading: { state: 'value', value } }))),
  );

async function restore(content) {
  const { variables, ...rest } = await read('a.objscope', content);
  return variables ? { values: Object.fromEntries(variables), ...rest } : rest;
}

/** A file with these lines and a checksum that is right. */
function fileOf(...lines) {
  const body = [['objscope workspace', 1], ...lines].map((line) => `${JSON.stringify(line)}\n`).join('');
  return `${body}["end","${createHash('sha256').update(body).digest('hex')}"]\n`;
}

/** One of everything that version 1 holds. */
function everything() {
  const buffer = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8).buffer;
  const ring = { list: [] };
  ring.list.push(ring);
  const error = Object.assign(new RangeError('too far', { cause: 7 }), { code: 'FAR', stack: 'RangeError: too far' });
  return {
    plain: [null, undefined, true, 'é\n\ud800', 1.5, -0, Number.NaN, -Infinity, -(2n ** 70n), Symbol.for('s')],
    sparse: Object.assign([], { 2: 'c', length: 5, unit: 'kg' }),
    keys: Object.defineProperty({ ['__proto__']: 1, 2: 2 }, 'hidden', { value: 3 }),
    dictionary: Object.assign(Object.create(null), { a: 1 }),
    collections: [new Map([[ring, new Set([ring, 1n])]]), new Date(5), /a\/b/giu, new URL('https://example.com/a?b')],
    boxes: [Object(1), Object('s'), Object(false), Object(2n)],
    views: [
      buffer,
      new Float32Array(buffer, 4, 1),
      new DataView(buffer, 1, 2),
      Buffer.from('hi'),
      BigInt64Array.of(-1n),
    ],
    ring,
    error,
  };
}

test.each([
  ['the stored file of version 1', () => VERSION_1],
  ['that file with the line ends of Windows', () => VERSION_1.replace(/\r?\n/g, '\r\n')],
  ['a file written now', () => save(everything()).text],
])('%s gives everything back', async (_, content) => {
  const { values } = await restore(content());
  expect(values).toStrictEqual(everything());
  const { ring, collections, views, keys, error } = values;
  expect([...collections[0].keys()][0]).toBe(ring);
  expect(ring.list[0]).toBe(ring);
  expect([views[1].buffer === views[0], views[2].buffer === views[0], views[3].buffer.byteLength]).toEqual([
    true,
    true,
    2,
  ]);
  expect([keys.hidden, error.cause, error.stack, Object.keys(error)]).toEqual([3, 7, 'RangeError: too far', ['code']]);
});

test('any data comes back as it was', async () => {
  const kinds = [
    'BigInt',
    'BoxedValues',
    'Date',
    'Map',
    'Set',
    'NullPrototype',
    'TypedArray',
    'SparseArray',
    'UnicodeString',
  ];
  const survives = async (value) => {
    const { text, notes } = save({ value });
    expect([notes, (await restore(text)).values.value]).toStrictEqual(['', value]);
  };
  const anything = fc.anything(Object.fromEntries(kinds.map((kind) => [`with${kind}`, true])));
  await fc.assert(fc.asyncProperty(anything, survives), { seed: 5, numRuns: 200 });
});

test('long and deep values come back', async () => {
  let chain = null;
  for (let depth = 0; depth < 20_000; depth++) chain = { chain };
  const long = {
    list: Array.from({ length: 2000 }, (_, n) => ({ n })),
    bytes: new Uint8Array(200_000).map((_, n) => n),
    text: 'é'.repeat(300_000),
  };
  const { values } = await restore(save({ chain, long }).text);
  expect(isDeepStrictEqual(values.long, long)).toBe(true);
  let depth = 0;
  for (let link = values.chain; link; link = link.chain) depth++;
  expect(depth).toBe(20_000);
});

test('what is not kept and what loses its class are named, on saving and on loading', async () => {
  class Point {
    x = 1;
  }
  const library = Object.fromEntries([...'abcdefgh'].map((name) => [name, () => {}]));
  const { text, notes } = save({
    open: new WeakSet(),
    library,
    points: [new Point(), new Point()],
    job: { run() {}, n: 1, ref: new WeakRef({}) },
  });
  expect(notes).toBe(
    'not kept: open (WeakSet), library (library), job.run (function), job.ref (WeakRef); lost its class: points[0] (Point, and 1 more)',
  );
  expect(await restore(text)).toStrictEqual({ values: { points: [{ x: 1 }, { x: 1 }], job: { n: 1 } }, notes });
});

test.each([
  ['cut short', VERSION_1.slice(0, 500), /end is missing/],
  ['changed', VERSION_1.replace('1.5', '2.5'), /checksum/],
  ['from a later release', VERSION_1.replace(',1]', ',2]'), /later objscope.*version 2/],
  ['something else', '{"a":1}', /not a file of variables/],
  ['asking for a function', fileOf(['new', 0, 'Function', 'globalThis.hits = 1']), /not valid/],
  ['asking for more bytes than it has', fileOf(['new', 0, 'ArrayBuffer', 1e9]), /not valid/],
  ['referring to an object that it never made', fileOf(['variable', 'a', [0]]), /not valid/],
  ['with code for a name', fileOf(['variable', 'a = process.exit()', 1]), /not valid/],
])('a file that is %s is refused', async (_, content, cause) => {
  expect((await restore(content)).cause).toMatch(cause);
});

test("variables are saved, cleared and restored in the user's realm, and a bad file changes none", async () => {
  const files = {
    'bad.objscope': fileOf(['variable', 'n', 9], ['variable', 'NaN', 1]),
    'cut.objscope': fileOf(['variable', 'n', 9]).slice(0, -9),
  };
  const lines = [
    'const n = 1, kinds = [new Map(), new Date(), new TypeError(), Buffer.of(1), Float32Array.of(1), {}], path = "mine";',
    ':save day.objscope',
    ':save some.objscope n p*',
    ':clear kinds',
    'const n = 2; const RealMap = Map; globalThis.Map = class {};',
    ':load day.objscope',
    ':load bad.objscope',
    ':load cut.objscope',
    ':load some.objscope as some',
    '[RealMap, Date, TypeError, Buffer, Float32Array, Object].every((type, i) => kinds[i] instanceof type) + path + n + JSON.stringify(some)',
  ];
  const { stdout, stderr } = await pipe(lines, { files });
  expect(stdout).toMatch(/Restored n, kinds, path from day.objscope\nday.objscope: replaces the earlier n, path\n/);
  expect(stdout).toContain('truemine1{"n":1,"path":"mine"}');
  expect(stderr).toMatch(/NaN cannot name a variable.*damaged/s);
});
