import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { textOf } from '../../src/text/row.ts';
import { widthOf } from '../../src/text/width.ts';
import { namesOf } from '../../src/ui/commands/command.ts';
import { parseCommand } from '../../src/ui/commands/parse.ts';
import { commandRows, overviewRows } from '../../src/ui/commands/session/help.ts';
import { COMMAND_GROUPS, COMMANDS } from '../../src/ui/commands/table.ts';
import { root } from '../support/home.js';
import { runNode } from '../support/run.js';

test('the reference in docs/ equals the tables in the code', async () => {
  expect(await runNode([join(root, 'scripts/reference.mjs'), '--check'])).toMatchObject({ stderr: '', exit: 0 });
  const page = readFileSync(join(root, 'docs/commands.md'), 'utf8');
  for (const { name } of COMMANDS) expect(page).toContain(`#### \`:${name}`);
});

test('no two commands share a name, and each example parses as its command', () => {
  const names = COMMANDS.flatMap(namesOf);
  expect([...new Set(names)]).toEqual(names);
  for (const command of COMMANDS) expect(parseCommand(command.example, () => false).command).toBe(command);
});

test.each([20, 50, 80])('help names every command and option within %i columns', (width) => {
  const overview = overviewRows(COMMAND_GROUPS, width);
  for (const command of COMMANDS) {
    const rows = commandRows(command, width);
    expect(overview.map(textOf).join()).toContain(`:${command.name}`);
    for (const { name } of command.options ?? []) expect(rows.map(textOf).join()).toContain(`--${name}`);
    expect(Math.max(...[...overview, ...rows].map(widthOf))).toBeLessThanOrEqual(width);
  }
});

test.each([
  [100, 30, 'Walk through a value'],
  [80, 24, 'Walk through a value'],
  [50, 15, ':inspect'],
])('the list of commands fits a window of %i×%i', (width, height, first) => {
  const lines = overviewRows(COMMAND_GROUPS, width, height - 1).map(textOf);
  expect(lines.length).toBeLessThan(height);
  expect(lines.join()).toContain(first);
  for (const { name } of COMMANDS) expect(lines.join()).toContain(`:${name}`);
});
