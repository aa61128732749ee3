import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { textOf } from '../../src/text/row.js';
import { helpRows, KEYMAP, keyLabels } from '../../src/ui/explorer/keymap.js';

const bindings = KEYMAP.flatMap((group) => group.bindings);

test('the manual lists exactly the keys of the keymap', () => {
  const manual = readFileSync(new URL('../../docs/explorer.md', import.meta.url), 'utf8');
  const tables = KEYMAP.map(({ heading, bindings }) => {
    const rows = bindings.map((binding) => `| \`${keyLabels(binding).join('` `')}\` | ${binding.help} |`);
    return [`| ${heading} | |`, '|---|---|', ...rows].join('\n');
  });
  expect(/## Keys\n\n((?:\|.*\n+)+)/.exec(manual)[1].trim()).toBe(tables.join('\n\n'));
});

test.each([70, 140])('the help lists every binding in %i columns', (width) => {
  const text = helpRows(width).map(textOf).join('\n');
  for (const { help } of bindings) expect(text).toContain(help);
});
