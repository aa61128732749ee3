import { expect } from 'vitest';
import { pipe } from '../support/run.js';

/** What the built objscope prints for these inputs, none of which may fail. */
export async function linesPrinted(lines, options) {
  const { stdout, stderr } = await pipe(lines, options);
  expect(stderr).toBe('');
  return stdout.trimEnd().split('\n');
}
