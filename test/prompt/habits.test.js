import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseCommand } from '../../src/ui/commands/parse.ts';
import { makeProject } from '../support/home.js';
import { pipe, runNode } from '../support/run.js';
import { KEYS, openPrompt } from '../support/screen.js';

const pasted = (text) => `\x1b[200~${text.replaceAll('\n', '\r')}\x1b[201~`;

test('what the program prints later goes above the line being typed, which keeps its cursor', async () => {
  const screen = await openPrompt({ columns: 40 });
  const later = 'process.on("SIGUSR2", () => steps.shift()()); var w = (t) => () => process.stdout.write(t);';
  await screen.enter(
    `${later} var steps = [() => console.log("one"), w("tw"), w("o\\n"), () => console.error("three")];`,
  );
  const line = `"${'-'.repeat(45)}".length + 0`;
  screen.type(line + KEYS.left);
  await screen.waitFor('+ 0');
  for (const shown of [/\none\n> "/, /\ntw\n> "/, /\ntwo\n> "/, /\nthree\n> "/]) {
    screen.child.kill('SIGUSR2');
    await screen.waitFor(shown);
  }
  const shown = await screen.enter('1', /\n55\n>$/);
  expect(shown).toMatch(/;\none\ntwo\nthree\n> "-+\n-+"\.length \+ 10\n55\n>$/);
  await screen.enter('Object.hasOwn(process.stdout, "write")', /\nfalse\n>$/);
});

test('↑ and ↓ move inside a recalled input of several lines, and then through the history', async () => {
  const screen = await openPrompt();
  await screen.enter('"older"', /'older'\n>$/);
  await screen.enter('[10 +\r2][0]', /\n12\n>$/);
  await screen.enter(`${KEYS.up}${KEYS.up}${KEYS.left}${KEYS.left}0${KEYS.down}${KEYS.left.repeat(3)}0`, /\n120\n>$/);
  await screen.enter(KEYS.up.repeat(5), /120\n> "older"\n'older'\n>$/);
});

test('a pasted transcript runs its inputs, and not what they printed', async () => {
  const screen = await openPrompt();
  screen.type(
    pasted(
      '> const a = 2\nundefined\n> function f() {\n...   return a * 21\n... }\n> f()\nUncaught nonsense here\n> [\n|  1,\n| ].length\n1\n',
    ),
  );
  const shown = await screen.waitFor(/\n42\n[\s\S]*\n1\n>$/);
  expect(shown).not.toMatch(/Error|nonsense/);
});

test('lines that come one by one may keep their prompts too', async () => {
  const lines = ['> [1,', '... 2].length', '> 3 > 2', '[0, 1', '> 0][1]'];
  expect(await pipe(lines)).toEqual({ stdout: '2\ntrue\ntrue\n', stderr: '', exit: 0 });
});

test.each([
  [':whos;', '', {}],
  [':set display line ;', 'display line', {}],
  [':load a.csv as b;', 'a.csv as b', {}],
  [':load a.csv --delimiter ;', 'a.csv', { delimiter: ';' }],
  [':load a.csv --delimiter=;;', 'a.csv', { delimiter: ';' }],
  [':props x --own;', 'x', { own: true }],
  [':find ;', ';', {}],
])('%s is a command', (typed, text, options) => {
  const parsed = parseCommand(typed, () => false);
  expect([parsed.text, { ...parsed.options }]).toEqual([text, options]);
});

test('a semicolon after :load hides the value', async () => {
  expect((await pipe([':load a.json;', 'a.n'], { files: { 'a.json': '{ "n": 7 }' } })).stdout).toBe('7\n');
});

test('NODE_REPL_HISTORY=/dev/null stores nothing, and ↑ still works', async () => {
  const screen = await openPrompt({ env: { NODE_REPL_HISTORY: '/dev/null' } });
  await screen.enter('"secret".length', /\n6\n>$/);
  await screen.enter(KEYS.up, /\n6\n> "secret".length\n6\n>$/);
  expect(existsSync(join(screen.home, '.local'))).toBe(false);
});

test("the server's eval is called back after an input that closes the prompt", async () => {
  const program = `
    const input = new (require('node:stream').PassThrough)();
    const server = require('objscope').startRepl({ input, output: process.stderr, context: { leave: () => server.close() } });
    const ours = server.eval;
    server.eval = (code, context, file, done) =>
      ours(code, context, file, (...result) => (code.includes('leave') && console.log('called back'), done(...result)));
    input.write('leave()\\n');`;
  expect(await runNode(['main.cjs'], { home: makeProject({ 'main.cjs': program }) })).toMatchObject({
    stdout: 'called back\n',
    exit: 0,
  });
});

test('a hint stays when a timer prints', async () => {
  const screen = await openPrompt();
  await screen.enter('function add(left) {}; process.on("SIGUSR2", () => console.log("he" + "ard"));');
  screen.type('add(');
  await screen.waitFor(/> add\(\n.*left/);
  screen.child.kill('SIGUSR2');
  await screen.waitFor(/heard\n> add\(\n.*left/);
});

test('repl.repl is the prompt, as in node', async () => {
  const screen = await openPrompt();
  await screen.enter('repl.repl.defineCommand("hi", () => console.log("hello"));', /;\n>$/);
  await screen.enter('.hi', /^hello$/m);
  expect(screen.text).not.toContain('Invalid');
});

test('an answer to the running code is not run or remembered, and the prompt outlives its reader', async () => {
  const screen = await openPrompt();
  await screen.enter('setInterval(() => {}, 1000); var rl, n = 0;');
  const ask = 'rl = readline.promises.createInterface(process.stdin, process.stdout); await rl.question("who" + "? ")';
  await screen.enter(`${ask}.finally(() => rl.close())`, /who\?$/);
  await screen.enter('n++', /\n'n\+\+'\n>$/);
  await screen.enter('[n]', /\n\[0\]\n>$/);
  expect(await screen.enter(':history', /\d +\[n\]\n>$/)).not.toMatch(/\d +n\+\+/);
});

test.each(['pause', 'unref'])('the variables outlive process.stdin.%s()', async (method) => {
  const screen = await openPrompt();
  await screen.enter(`var kept = 6; process.stdin.${method}(); 'done'`, /\n'done'\n>$/);
  expect(await screen.enter('kept * 7', /\n42\n>$/)).not.toMatch(/Error/);
});
