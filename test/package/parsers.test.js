import { expect, test } from 'vitest';
import { run } from '../support/run.js';

// The build changes acorn and js-tokens, so these need the built product.

test.each([
  ['const pattern = /(/', 'Unterminated group'],
  ['await 0; /(?<a>.)\\k<b>/u', 'Invalid named capture'],
  ['const pattern = /a/gg', 'flags'],
])('%s is a syntax error', async (code, cause) => {
  const { stderr, exit } = await run(['-e', code]);
  expect([exit, stderr]).toEqual([1, expect.stringMatching(new RegExp(`SyntaxError.*${cause}`))]);
});

test('names beyond ASCII are declared, and read from a class', async () => {
  const code = "const größe = new (class { #é𐐷 = /\\p{L}/u.test('é'); mañana(año, 𐐷 = 1) {} })";
  const { stdout } = await run(['-e', code]);
  expect(stdout).toMatch(/größe[\s\S]*#é𐐷: true[\s\S]*mañana\(año, 𐐷 = 1\)/);
});
