import { expect, test } from 'vitest';
import { pipe } from '../support/run.js';

test('the result of :debug goes by a name that gives it again', async () => {
  const { stdout } = await pipe(['({ inner: { depth: 1 } });', ':debug _.inner;', ':inspect']);
  expect(stdout).toMatch(/^Object\nAttributes\n +depth: 1\n/);
});
