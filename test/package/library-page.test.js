import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProject, root } from '../support/home.js';
import { runNode } from '../support/run.js';

const page = readFileSync(join(root, 'docs', 'library.md'), 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, text]) => text);

const files = Object.fromEntries(blocks('js').map((code) => [/^\/\/ (\S+)\n/.exec(code)[1], code]));
const runs = blocks('console').map((block) => {
  const [, typed, file, shown] = /^\$ (?:echo '(.*?)' \| )?node (\S+)(?: \| cat)?\n(.*)/s.exec(block);
  return { file, lines: typed ? [typed] : [], shown };
});

test('the page has an example of every function', async () => {
  const { stdout } = await runNode(['-p', "Object.keys(require('objscope')).join()"], { home: makeProject() });
  for (const name of stdout.trim().split(',')) expect(runs.map(({ file }) => files[file]).join()).toContain(`${name}(`);
});

test.each(runs)('$file prints what the page shows', async ({ file, lines, shown }) => {
  const { stdout, stderr, exit } = await runNode([file], { home: makeProject(files), lines });
  expect((stderr + stdout).trimEnd()).toBe(shown.trimEnd());
  expect(exit).toBe(0);
});
