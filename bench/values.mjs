import { inspect } from 'node:util';
import { format } from '../dist/index.js';
import { comparePairs, median } from './support/statistics.mjs';

const RUNS = 15;

/** Made from bytes, so that it lies in one piece as a string read from a file does. */
const stringOf = (length) => Buffer.alloc(length, 'x').toString('latin1');
const mapOf = (size) => new Map(Array.from({ length: size }, (_, index) => [`key${index}`, index]));

class Vault {
  #content;

  constructor(content) {
    this.#content = content;
  }

  get content() {
    return this.#content;
  }
}

/** A container as libraries write them: a tree of chunks, with a size, an iterator and a `toArray`. */
class Rope {
  constructor(size) {
    this.size = size;
    this.root = { chunks: new Map() };
    for (let start = 0; start < size; start += 32) {
      this.root.chunks.set(
        start,
        Array.from({ length: Math.min(32, size - start) }, (_, offset) => start + offset),
      );
    }
  }

  get(index) {
    return this.root.chunks.get(index - (index % 32))[index % 32];
  }

  toArray() {
    return [...this];
  }

  [Symbol.iterator]() {
    const state = { index: 0 };
    return { next: () => (state.index < this.size ? { value: this.get(state.index++) } : { done: true }) };
  }
}

class Matrix {
  constructor(cells) {
    const side = Math.round(Math.sqrt(cells));
    this._rows = Array.from({ length: side }, (_, row) => Array.from({ length: side }, (_, column) => row * column));
  }

  toArray() {
    return this._rows.map((row) => row.slice());
  }
}

const listOf = (length) => Array.from({ length }, (_, index) => index);

const KINDS = [
  ['an array of 5,000,000', 5e6, (length) => Array.from({ length }, (_, index) => index)],
  ['a Buffer of 200 MB', 2e8, (length) => Buffer.alloc(length, 7)],
  ['a Map of 1,000,000', 1e6, mapOf],
  ['a Set of 1,000,000', 1e6, (size) => new Set(mapOf(size).keys())],
  ['1,000,000 records', 1e6, (length) => Array.from({ length }, (_, id) => ({ id, name: `n${id}`, score: id / 4 }))],
  ['an object holding a 100 MB string', 1e8, (length) => ({ text: stringOf(length) })],
  ['a 100 MB string in a private field', 1e8, (length) => new Vault(stringOf(length))],
  ['an instance holding a Map of 1,000,000', 1e6, (size) => new Vault(mapOf(size))],
  ["a library's list of 1,000,000", 1e6, (size) => new Rope(size)],
  ["a library's matrix of 1,000,000", 1e6, (cells) => new Matrix(cells)],
  ['a list of 1,000,000 deep in a record', 1e6, (length) => ({ reply: { page: { items: listOf(length) } } })],
];

function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The megabytes that one call takes up before any collection gives them back. */
function megabytesTaken(work) {
  globalThis.gc();
  const before = process.memoryUsage();
  work();
  const after = process.memoryUsage();
  const growth = Math.max(after.rss - before.rss, after.heapUsed + after.external - before.heapUsed - before.external);
  return Math.max(0, growth) / 2 ** 20;
}

function measure([name, size, make]) {
  const [small, huge] = [make(1000), make(size)];
  for (let run = 0; run < 3; run++) format(small);
  const memory = megabytesTaken(() => format(huge));
  const times = Array.from({ length: RUNS }, () => [time(() => format(huge)), time(() => format(small))]);
  return [
    { name: `format: ${name}, against 1,000`, ...comparePairs(times), unit: 'ms', limit: 3 },
    { name: `format: ${name}, memory`, ours: memory, unit: 'MB', limit: 20 },
  ];
}

function measureManyKeys() {
  const wide = Object.fromEntries(mapOf(1e6));
  const [ours, baseline] = [format, inspect].map((print) => median([1, 2, 3].map(() => time(() => print(wide)))));
  return { name: 'format: 1,000,000 keys, against util.inspect', ours, baseline, unit: 'ms', limit: 1 };
}

export default async () => [...KINDS.flatMap(measure), measureManyKeys()];
