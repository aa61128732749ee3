import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeHome, root } from '../support/home.js';
import { pipe } from '../support/run.js';

const MARK = '=====';

test('each input of the walk-through prints what the page shows', async () => {
  const page = readFileSync(join(root, 'docs', 'walk-through.md'), 'utf8');
  const transcript = [...page.matchAll(/^```text\n(.*?)^```/gms)].map(([, block]) => block).join('');
  const steps = [...transcript.matchAll(/^(> .*\n(?:\.\.\. .*\n)*)((?:(?!> ).*\n)*)/gm)];
  const home = makeHome();
  symlinkSync(join(root, 'node_modules'), join(home, 'node_modules'), 'junction');
  const lines = steps.flatMap(([, input]) => [input.trimEnd(), `console.log('${MARK}');`]);
  const { stdout, stderr } = await pipe(lines, { home });
  expect(stderr).toBe('');
  expect(steps.length).toBeGreaterThan(10);
  expect(stdout.split(`${MARK}\n`).slice(0, -1)).toEqual(steps.map(([, , output]) => output));
  expect(readFileSync(join(home, 'months.csv'), 'utf8')).toMatch(/^month,rain,high\r?\n1,3\.758/);
  expect(readFileSync(join(home, 'months.svg'), 'utf8')).toMatch(/^<svg/);
});
