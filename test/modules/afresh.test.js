import { expect, test } from 'vitest';
import { pipe } from '../support/run.js';

test('an ES module with an upper-case extension can be loaded', async () => {
  const files = { 'A.MJS': 'export const n = 20;', 'B.JS': 'export const n = 3;' };
  const { stdout, stderr } = await pipe([':load A.MJS as a', ':load B.JS as b', 'a.n + b.n'], { files });
  expect(stderr).toBe('');
  expect(stdout).toMatch(/^23$/m);
});

test('loading again evaluates a changed TypeScript dependency, and shows its new types', async () => {
  const files = { 'main.ts': "export { f } from './f';", 'f.ts': 'export const f = (a: 1) => 1;' };
  const change = "fs.writeFileSync('f.ts', 'export const f = (a: 22) => 22;');";
  const { stdout, stderr } = await pipe([':load main.ts', change, ':load main.ts', 'main.f()', 'main.f?'], { files });
  expect(stderr).toBe('');
  expect(stdout).toMatch(/^22\nf\(a: 22\)\nf\.ts:1/m);
});

test('loading again leaves alone a dependency that has not changed', async () => {
  const files = {
    'main.mjs': "import './db.mjs'; export { n } from './n.mjs';",
    'db.mjs': "console.log('connected');",
    'n.mjs': 'export const n = 1;',
  };
  const lines = [':load main.mjs', "fs.writeFileSync('n.mjs', 'export const n = 22');", ':load main.mjs', 'main.n'];
  const { stdout } = await pipe(lines, { files });
  expect(stdout.match(/^(connected|22)$/gm)).toEqual(['connected', '22']);
});
