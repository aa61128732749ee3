import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { executable } from '../support/home.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';

const historyOf = ({ home }) =>
  readFileSync(join(home, '.local/state/objscope/history.jsonl'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line).input);

/** objscope under a shell, which outlives it and shows what it leaves behind. */
async function underShell(rest = '') {
  const screen = new Screen(['-i'], {
    command: '/bin/sh',
    env: { PS1: '$ ', NODE: process.execPath, BIN: executable },
  });
  await screen.waitFor(/\$$/);
  screen.type(`"$NODE" "$BIN" ${rest}\r`);
  await screen.waitFor(rest ? /^objscope/m : /^>$/m);
  return screen;
}

async function expectUsable(screen) {
  await screen.waitFor(/\$$/);
  expect(screen.terminal.modes.bracketedPasteMode).toBe(false);
  // The shell does no echoing of its own, and Enter ends a line only in the ordinary mode.
  await screen.enter('echo $((6 * 7))', /echo \$\(\(6 \* 7\)\)\n42\n\$$/);
}

test('a 20×5 window', async () => {
  const screen = await openPrompt({ columns: 20, rows: 5 });
  screen.type('"abc".padStart(');
  await screen.waitFor(/\npadStart\(.*…$/);
  await screen.enter('4, "-")', /^'-abc'\n>$/m);
  await screen.enter('new Map([[1, 2]])');
  await screen.enter(':help');
  expect(historyOf(screen)).toHaveLength(3);
});

test('TERM=dumb gets no escape codes', async () => {
  const screen = await openPrompt({ env: { TERM: 'dumb' } });
  await screen.enter('({ depth: 6 * 7 })', /depth: 42[\s\S]*\n>$/);
  await screen.enter('[1,\r2].length', /^2\n>$/m);
  expect(screen.raw).not.toContain('\x1b');
  expect(historyOf(screen)).toEqual(['({ depth: 6 * 7 })', '[1,\n2].length']);
});

test('a locale without UTF-8 gets ASCII', async () => {
  const screen = await openPrompt({ columns: 50, env: { LANG: 'C' } });
  await screen.enter('new URL("https://example.test/a")');
  await screen.enter(':help');
  expect(screen.raw).toMatch(/^\p{ASCII}*$/u);
});

test('Ctrl-Z gives the shell a usable terminal, and fg gives back the line', async () => {
  const screen = await underShell();
  screen.type(`[20 +${KEYS.ctrl('z')}`);
  await expectUsable(screen);
  await screen.enter('fg', /> \[20 \+$/);
  await screen.enter('1][0]', /^21\n>$/m);
  expect(screen.terminal.modes.bracketedPasteMode).toBe(true);
  await screen.enter('new (class { #needsInspector = 6 * 7 })()', /#needsInspector: 42/);
});

test.each([
  ['a program listens for SIGTSTP', '--no-init'],
  ['it is the debugger', '--debug'],
])('Ctrl-Z suspends the prompt when %s', async (_, flag) => {
  const screen = await underShell(flag);
  await screen.waitFor(/^>$/m);
  await screen.enter('process.on("SIGTSTP", () => {});');
  screen.type(KEYS.ctrl('z'));
  await expectUsable(screen);
  await screen.enter('fg', /\n>$/);
  await screen.enter('20 + 1', /^21\n>$/m);
});

test.each(['SIGTERM', 'SIGHUP'])('%s ends it, and leaves the terminal and the history', async (signal) => {
  const screen = await underShell();
  const [pid] = /^\d+$/m.exec(await screen.enter('process.pid', /^\d+\n>$/m));
  process.kill(Number(pid), signal);
  await expectUsable(screen);
  expect(historyOf(screen)).toEqual(['process.pid']);
});

test('process.exit() leaves the terminal and the history', async () => {
  const screen = await underShell();
  screen.type('setTimeout(process.exit);\r');
  await expectUsable(screen);
  expect(historyOf(screen)).toEqual(['setTimeout(process.exit);']);
});

test('a closed output pipe ends it, and leaves the terminal and the history', async () => {
  // It may be gone before it reads the line, so sed takes what is left and the shell shows just one prompt.
  const screen = await underShell('| (head -1; exec <&-; echo closed >&2); echo ended; sed -n /done/q');
  await screen.waitFor(/closed$/m);
  screen.type('true\r');
  await screen.waitFor(/ended$/m);
  screen.type('done\r');
  await expectUsable(screen);
  expect(screen.text).not.toContain('EPIPE');
});

test.each([
  ['with marks', '\x1b[200~', '\x1b[201~'],
  ['without marks', '', ''],
])('a paste of 5,000 lines %s', async (_, start, end) => {
  const screen = await openPrompt();
  const code = `[\n${Array.from({ length: 4998 }, (_, index) => `  ${index},\n`).join('')}].length`;
  screen.type(`${start}${code.replaceAll('\n', '\r')}\r${end}`);
  await screen.waitFor(/^4998\n>$/m);
  expect(historyOf(screen)).toEqual([code]);
});

test('a home that cannot be written gives one warning, and history works for the run', async () => {
  // Files in the way of the folders stop even root.
  const screen = await openPrompt({ files: { '.local': '', '.config': '', '.cache': '' } });
  await screen.enter('6 * 7', /^42\n>$/m);
  await screen.enter('1', /^1\n>$/m);
  await screen.enter(KEYS.up + KEYS.up, /^1\n> 6 \* 7\n42\n>$/m);
  expect(screen.text.match(/Warning/g)).toHaveLength(1);
});

test('damaged settings give one warning, on a line of its own', async () => {
  const screen = await openPrompt({ files: { '.config/objscope/settings.json': '\0\0' } });
  await screen.enter('6 * 7', /^42\n>$/m);
  expect(screen.text.match(/.*Warning/g)).toEqual(['Warning']);
});

test('under node --inspect', async () => {
  const screen = await openPrompt({ nodeArgs: ['--inspect=127.0.0.1:0'] });
  await screen.enter('new (class Safe { #code = 6 * 7 })()', /#code: 42[\s\S]*\n>$/);
  screen.type(KEYS.ctrl('d'));
  expect((await screen.exited).exitCode).toBe(0);
  expect(historyOf(screen)).toHaveLength(1);
});
