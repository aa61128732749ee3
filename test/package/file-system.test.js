import fs, { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../support/home.js';

const read = (file) => readFileSync(join(root, 'src', file), 'utf8');
const sources = readdirSync(join(root, 'src'), { recursive: true }).filter((file) => /\.tsx?$/.test(file));

test('every function that the source takes from node:fs is kept from mocks', () => {
  const kept = [...read('file-system.ts').matchAll(/(\w+): live\.\1,/g)].map(([, name]) => name);
  const used = sources
    .flatMap((file) => [...read(file).matchAll(/\{([^{}]*)\}\s*(?:from 'node:fs'|=\s*fileSystem)/g)])
    .flatMap(([, names]) => names.split(',').map((name) => name.trim().replace(/ as .*/, '')))
    .filter((name) => typeof fs[name] === 'function');
  expect(new Set(used)).toEqual(new Set(kept));
});

test('the source does without node:fs/promises, which a mock can reach before objscope does', () => {
  expect(sources.filter((file) => read(file).includes("'node:fs/promises'"))).toEqual([]);
});
