import { join } from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { createReader, linesOfFile, originalLocation, sourceOf } from '../../src/agent/signatures/index.js';
import { finishNow } from '../../src/connect/local.js';
import { pipe } from '../support/run.js';
import { attributeOf, infoOf, requireFirst } from './support.js';

const source = `interface Unused { a: 1 }
/** A queue. */
export class Queue<T> {
  /** The most it holds. */
  limit?: number = 10;
  constructor(/** Its name. */ readonly name: string, items: T[] = []) {}
  /** Adds one. */
  push(item: T): number;
  /** @deprecated */
  push(item: T, at: number): number;
  push(item: T, at?: number): number { return 0 }
  async drain<U>(
    each: (item: T) => U, // a comment
    ...rest: number[]
  ): Promise<void> {
    await each;
  }
}
export class Stack extends Queue<string> { top = 1 }
/** Curried. */
export const plus = (a: number) => (b: bigint): string => '';
export const handle: (code: number) => void = (code) => {};
export function untyped(first, second = 2) {}
`;

function byTsc(compilerOptions) {
  const options = { module: 'commonjs', sourceMap: true, ignoreDeprecations: '6.0', ...compilerOptions };
  const { outputText, sourceMapText = '' } = ts.transpileModule(source, {
    fileName: 'queue.ts',
    compilerOptions: options,
  });
  return { 'queue.js': outputText, 'queue.js.map': sourceMapText, 'queue.ts': source };
}

function byEsbuild() {
  const options = { loader: 'ts', format: 'cjs', minify: true, sourcemap: 'inline', sourcefile: 'queue.ts' };
  return { 'queue.js': transformSync(source, options).code };
}

describe.each([
  ['tsc', () => byTsc({ target: 'es2022' })],
  ['tsc for ES2015', () => byTsc({ target: 'es2015' })],
  ['esbuild, minified, with the source only in the map', byEsbuild],
])('TypeScript built by %s', (_, build) => {
  test('has its types, overloads and docs', () => {
    const { Queue, Stack, plus, handle, untyped } = requireFirst(build()).exports;
    const afterName = (fn) => infoOf(fn).texts.map((text) => text.replace(/[\w$]*(?=[<(])/, ''));
    expect(afterName(Queue)).toEqual(['new <T>(name: string, items: T[] = [])']);
    expect(afterName(Stack)).toEqual(['new (name: string, items: T[] = [])']);
    expect(afterName(Queue.prototype.push)).toEqual(['(item: T): number', '(item: T, at: number): number']);
    expect(afterName(Queue.prototype.drain)).toEqual([
      'async <U>(each: (item: T) => U, ...rest: number[]): Promise<void>',
    ]);
    expect(afterName(plus)).toEqual(['(a: number)']);
    expect(afterName(plus(1))).toEqual(['(b: bigint): string']);
    expect(afterName(handle)).toEqual(['(code: number): void']);
    expect(afterName(untyped)).toEqual(['(first, second = 2)']);
    expect([Queue, Queue.prototype.push, plus, plus(1)].map((fn) => infoOf(fn).description)).toEqual([
      'A queue.',
      'Adds one.',
      'Curried.',
      undefined,
    ]);
    expect(infoOf(Queue.prototype.push).isDeprecated).toBe(false);
    expect(attributeOf(new Stack('a'), 'limit')).toEqual(['number | undefined', 'The most it holds.']);
    expect(attributeOf(new Stack('a'), 'name')).toEqual(['string', 'Its name.']);
  });

  test('has its places and its text', () => {
    const { home, exports } = requireFirst(build());
    const file = join(home, 'queue.ts');
    expect(infoOf(exports.Queue).location).toMatchObject({ file, line: 3 });
    const lines = source.split('\n');
    expect(sourceOf(exports.Queue.prototype.drain)).toMatchObject({
      firstLine: 12,
      lines: lines.slice(11, 17).map((line) => line.slice(2)),
    });
    expect(sourceOf(exports.Queue).lines).toEqual(lines.slice(2, 18));
    expect(linesOfFile(file)).toEqual(lines);
  });
});

test('a frame is followed to the original', () => {
  const files = byTsc({ target: 'es2022' });
  const { home } = requireFirst(files);
  const line = files['queue.js'].split('\n').findIndex((text) => text.includes('await each')) + 1;
  expect(originalLocation(join(home, 'queue.js'), line, 9)).toEqual({
    file: join(home, 'queue.ts'),
    line: 16,
    column: 5,
  });
});

test('types are read in the background, and the source serves meanwhile', () => {
  const { plus } = requireFirst(byTsc({ target: 'es2022' })).exports;
  const reader = createReader({ packages: true });
  expect(reader.functionInfo(plus).signatures[0].text).toBe('plus(a)');
  expect(reader.isLoading).toBe(true);
  finishNow(reader.loaded());
  expect(reader.functionInfo(plus).signatures[0].text).toBe('plus(a: number)');
});

test('an original that has changed lends no types', () => {
  const files = { ...byTsc({ target: 'es2022' }), 'queue.ts': source.replace('(a: number)', '(x: Date, y: Date)') };
  expect(infoOf(requireFirst(files).exports.plus).texts).toEqual(['plus(a)']);
});

test.each([
  ['is missing', { 'queue.js.map': undefined }],
  ['is broken', { 'queue.js.map': '{ "version": 3,' }],
  ['is broken', { 'queue.js.map': '{ "version": 3, "mappings": 7 }' }],
  ['is too large', { 'queue.js.map': ' '.repeat(13e6) }],
  ['leads to a missing file', { 'queue.ts': undefined }],
])('a map that %s gives a note, and the built file serves', (fault, changes) => {
  const entries = Object.entries({ ...byTsc({ target: 'es2022' }), ...changes });
  const { home, exports } = requireFirst(Object.fromEntries(entries.filter(([, text]) => text !== undefined)));
  const file = join(home, 'queue.js');
  expect(infoOf(exports.plus)).toMatchObject({
    texts: ['plus(a)'],
    description: 'Curried.',
    location: { file },
    notes: [`the source map of ${file} ${fault}`],
  });
});

test.each(['plain', '[id]', '~'])(
  'frames have their original names and lines, in a folder named %s',
  async (folder) => {
    const cart = `const refuse = () => { throw new Error('no') };
    function check() { refuse() }
    export class Cart { total() { check() } }`;
    const options = { loader: 'ts', format: 'cjs', minify: true, sourcemap: 'inline', sourcefile: 'cart.ts' };
    const files = { [`${folder}/cart.js`]: transformSync(cart, options).code };
    const { stderr } = await pipe([`new (require('./${folder}/cart.js').Cart)().total()`], { files });
    expect(stderr).toMatch(
      /at refuse \(.*cart\.ts:1:.*\n +at check \(.*cart\.ts:2:.*\n +at Cart\.total \(.*cart\.ts:3:/,
    );
  },
);
