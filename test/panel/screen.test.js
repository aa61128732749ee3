import { expect, test } from 'vitest';
import { executable } from '../support/home.js';
import { pipe, run } from '../support/run.js';
import { openPrompt, Screen } from '../support/screen.js';

const LAMP = 'class Lamp { #watts = 40; room = "hall"; get watts() { return this.#watts } dim(level = 0.5) {} };';

test('a value gets a framed panel that is as small as the value', async () => {
  const screen = await openPrompt({ columns: 60 });
  await screen.enter(LAMP);
  expect(await screen.enter('lamp = new Lamp()')).toContain(
    [
      '╭─ lamp: Lamp < Object ── REPL1:1 ─╮',
      '│ Attributes                       │',
      "│     room: 'hall'                 │",
      '│   #watts: 40             private │',
      '│    watts: 40                 get │',
      '│ Methods                          │',
      '│   dim(level = 0.5)               │',
      '╰─ :inspect lamp ──────────────────╯',
    ].join('\n'),
  );
});

test('-e frames its panel as the prompt does', async () => {
  const code = ':props ({ 名前: "値", blank: "", list: [1, 2] })';
  const frameIn = (text) => /╭[\s\S]*╯/.exec(text)[0];
  const once = new Screen([executable, '-e', code]);
  await once.exited;
  expect(frameIn(once.text)).toBe(frameIn(await (await openPrompt()).enter(code)));
});

test('a big object fits the window with its line and the next prompt, public members first', async () => {
  const screen = await openPrompt({ columns: 50, rows: 15 });
  const rows = (await screen.enter('http.createServer()')).split('\n');
  expect([rows[0], rows[14]]).toEqual(['> http.createServer()', '>']);
  expect(rows.slice(1, 14).map((row) => row.length)).toEqual(new Array(13).fill(50));
  expect(rows.join('\n')).not.toMatch(/_events|Symbol\(/);
});

test('NO_COLOR and FORCE_COLOR are honoured', async () => {
  const screen = await openPrompt({ env: { NO_COLOR: '1' } });
  await screen.enter('({ text: "green" })');
  expect(screen.raw).not.toMatch(/\[3\dm/);
  expect((await run(['-e', '({ text: "green" })'], { env: { FORCE_COLOR: '1' } })).stdout).toContain("\x1b[32m'green'");
});

test('the settings choose a line for the panel, and hide private members', async () => {
  const { stdout } = await pipe([LAMP, ':set private off', 'new Lamp()', ':set display line', 'new Lamp()']);
  expect(stdout).not.toContain('#watts');
  expect(stdout).toMatch(/^Lamp \{ room: 'hall' \}$/m);
});

test(':props and :methods narrow and sort', async () => {
  const output = async (line) => (await pipe([LAMP, line])).stdout;
  expect(await output(':props --own --sort new Lamp()')).toMatch(/Attributes\n +#watts: 40.*\n +room: 'hall'\n$/);
  expect(await output(':methods --all --grep ^HAS new Lamp()')).toMatch(
    /Methods from Object\n +hasOwnProperty\([^\n]*\n$/,
  );
  expect(await output(':methods --own new Lamp()')).toContain('No own methods');
  expect(await pipe([':props --grep ( {}'])).toMatchObject({
    exit: 1,
    stderr: expect.stringMatching(/--grep: Invalid regular/),
  });
});

test(':chain tells where each class is', async () => {
  const { stdout } = await pipe([LAMP, ':chain new Lamp()']);
  expect(stdout).toMatch(/Lamp +REPL1:1 +2 members: watts dim\n< Object +11 members/);
});

test(':table makes a table of ragged data, and refuses what has no rows', async () => {
  const { stdout, stderr } = await pipe([':table new Map([["a", { x: 1 }], ["b", { y: 2 }]])', ':table 5']);
  expect(stdout).toMatch(/ +x +y\n'a' +1\n'b' +2\n/);
  expect(stderr).toBe('There are no rows to make a table of in 5\n');
});

test('--json prints the report', async () => {
  const report = JSON.parse((await run(['--json', '-e', `${LAMP} new Lamp()`])).stdout);
  expect(report).toMatchObject({ version: 1, kind: 'object', type: 'Lamp', methods: [{ name: 'dim', owner: 'Lamp' }] });
});
