import { EventEmitter } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { types } from 'node:util';
import { runInNewContext } from 'node:vm';
import zlib from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ask, attributeAt, functionText, methodText, overloadsOf, siteOf } from './support.js';

describe('a method', () => {
  test.each([
    ['of a primitive', 'x', 'repeat', /^\(count: number\): string$/],
    ['of a collection', new Set(), 'add', /^\(value: T\): this$/],
    ['under a symbol', new Map(), Symbol.iterator, /MapIterator<\[K, V\]>$/],
    ['of a typed array', new Float32Array(1), 'fill', /^\(value: number, start\?: number/],
    ['of an iterator', 'ab'.matchAll(/a/g), 'next', /IteratorResult/],
    ['of a generator', (function* () {})(), 'throw', /^\(e: any\)/],
    ['of Intl', new Intl.Collator(), 'resolvedOptions', /ResolvedCollatorOptions$/],
    ['of Buffer', Buffer.alloc(1), 'readUInt8', /^\(offset\?: number\): number$/],
    ['of process', process, 'hrtime', /^\(time\?: \[number, number\]\)/],
    ['of a stream', new PassThrough(), 'pipe', /destination: T/],
    ['of a server', new http.Server(), 'closeIdleConnections', /^\(\): void$/],
    ['of a web global', new Headers(), 'append', /^\(name: string, value: string\): void$/],
    ['of a class with no export', setTimeout(() => {}), 'hasRef', /^\(\): boolean$/],
    ['of a file’s stats', fs.statSync('.'), 'isFIFO', /^\(\): boolean$/],
    ['that a user’s class inherits', new (class extends EventEmitter {})(), 'setMaxListeners', /^\(n: number\): this$/],
    ['from another realm', runInNewContext('new WeakSet'), 'has', /^\(value: T\): boolean$/],
  ])('%s', (_, receiver, key, text) => expect(methodText(receiver, key)).toMatch(text));

  test('of a file handle', async () => {
    const handle = await fs.promises.open(process.execPath);
    onTestFinished(() => handle.close());
    expect(methodText(handle, 'truncate')).toBe('(len?: number): Promise<void>');
  });

  test('that typed arrays share does not name one of them', () => {
    expect(overloadsOf(Float64Array.prototype.subarray)[0]).toMatch(/: TypedArray</);
  });
});

describe('a function with no site', () => {
  test.each([
    ['a native one', Math.hypot, '(...values: number[]): number'],
    ['a lazy global', btoa, '(data: string): string'],
    ['one that Node wraps', os.hostname, '(): string'],
    ['one that Node binds', path.format, '(pathObject: FormatInputPathObject): string'],
    ['one made by a factory', zlib.gunzipSync, /^\(buf: InputType/],
    ['one in a namespace', types.isDate, '(object: unknown): object is Date'],
    ['a method of a lazy class', AbortController.prototype.abort, '(reason?: any): void'],
    ['one from another realm', runInNewContext('"".at'), '(index: number): string | undefined'],
    ['a class', URLSearchParams, /^new \(init\?: /],
  ])('%s', (_, fn, text) => expect(functionText(fn)).toMatch(text));

  test('keeps its overloads and its comment', () => {
    const overloads = ask((reader) => reader.signaturesOf(''.substr));
    expect(overloads[0].comment).toMatch(/^[/*\s]*Gets a substring.*@deprecated/s);
    expect(overloadsOf([].reduce)).toHaveLength(3);
  });
});

describe('a look-alike has no declaration:', () => {
  function replace(holder, key, value) {
    const original = holder[key];
    holder[key] = value;
    onTestFinished(() => {
      holder[key] = original;
    });
  }

  test.each([
    ['a function', function cbrt(_other) {}],
    ['a bound function', function cbrt() {}.bind(null)],
    ['a proxy', new Proxy(Math.cbrt, {})],
  ])('%s in a built-in’s place', (_, standIn) => {
    replace(Math, 'cbrt', standIn);
    expect(methodText(Math, 'cbrt')).toBeUndefined();
  });

  test('a class with a built-in’s name', () => {
    class Timeout {
      ref() {}
      unref() {}
      hasRef() {}
      delay = 1;
    }
    expect(methodText(new Timeout(), 'ref')).toBeUndefined();
  });

  test('an override', () => {
    class Registry extends Map {
      get() {}
    }
    expect(methodText(new Registry(), 'get')).toBeUndefined();
  });

  test('a method with an argument bound', () => {
    const map = new Map();
    map.set = map.set.bind(map, 'key');
    expect(methodText(map, 'set')).toBeUndefined();
  });

  test('and a built-in in another’s place keeps its own', () => {
    replace(Math, 'cbrt', Number.parseInt);
    expect(methodText(Math, 'cbrt')).toBe('(string: string, radix?: number): number');
    const emitter = Object.assign(new EventEmitter(), { emit: path.basename });
    expect(methodText(emitter, 'emit')).toMatch(/^\(path: string/);
  });
});

test('attributes have a type and a comment', () => {
  expect(attributeAt(new Map(), 'size').type).toBe('number');
  expect(attributeAt(process, 'pid')).toMatchObject({
    type: 'number',
    comment: expect.stringContaining('PID'),
  });
  expect(attributeAt({ size: 1 }, 'size')).toBeUndefined();
});

test('a module has a comment, with or without its prefix', () => {
  const comments = ['os', 'node:os'].map((name) => ask((reader) => reader.moduleComment(name)));
  expect(comments).toEqual([expect.stringContaining('operating system'), comments[0]]);
});

test('no getter or trap runs', () => {
  const touched = [];
  const traps = new Proxy({}, { get: (_, trap) => void touched.push(trap) });
  const receiver = Object.create(new Proxy({}, traps), {
    join: { value: [].join },
    constructor: { get: () => touched.push('constructor') },
    [Symbol.toStringTag]: { get: () => touched.push('tag') },
  });
  expect(overloadsOf([].join, siteOf(receiver, 'join'))).toEqual(['(separator?: string): string']);
  expect(attributeAt(receiver, 'constructor')).toBeUndefined();
  expect(touched).toEqual([]);
});
