import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { executable } from '../support/home.js';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';

const SHED = 'const shed = { rake: 1, tins: { blue: 2 } };';
const OPEN = 'q quit';

async function openShed(setUp = '', options = {}) {
  const screen = await openPrompt(options);
  await screen.enter(SHED + setUp);
  await screen.enter(':inspect shed', OPEN);
  return screen;
}

/** Runs objscope from an interactive shell, which outlives it and can tell how the terminal was left. */
async function openShedInShell(setUp = '') {
  const env = { PS1: 'shell$ ', NODE: process.execPath, OBJSCOPE: executable };
  const screen = new Screen(['-i'], { command: '/bin/sh', env });
  await screen.waitFor('shell$');
  await screen.enter('"$NODE" "$OBJSCOPE"', /^>$/m);
  await screen.enter(SHED + setUp);
  const pid = Number(/^(\d+)\n>$/m.exec(await screen.enter('process.pid'))[1]);
  await screen.enter(':inspect shed', OPEN);
  return { screen, pid };
}

async function expectUsableShell(screen) {
  await screen.waitFor(/shell\$$/);
  expect(screen.isAlternate).toBe(false);
  expect(screen.terminal.modes).toMatchObject({ wraparoundMode: true, bracketedPasteMode: false });
  expect(screen.raw.lastIndexOf('\x1b[?25h')).toBeGreaterThan(screen.raw.lastIndexOf('\x1b[?25l'));
  expect(await screen.enter('stty -a', /icanon[\s\S]*shell\$$/)).toMatch(/\sicanon\s[\s\S]*\secho\s/);
}

test('q leaves the scrollback as it was, and keys typed after it reach the prompt', async () => {
  const screen = await openPrompt({ env: { CI: 'true' } });
  await screen.enter(SHED);
  const before = screen.everything;
  await screen.enter(':i shed', OPEN);
  expect(screen.isAlternate).toBe(true);
  screen.type(`${KEYS.down}${KEYS.right}y`);
  await screen.waitFor('Asked the terminal to copy shed.tins.blue');
  expect(screen.raw).toContain(`\x1b]52;c;${btoa('shed.tins.blue')}\x07`);
  await screen.enter('hq40 + 2', /^42\n>$/m);
  expect(screen.everything).toBe(`${before} :i shed\n> 40 + 2\n42\n>`);
});

test('held output that only sets modes or colours leaves no empty line', async () => {
  const screen = await openShed(`Object.defineProperty(shed, 'rake', { set() { process.stdout.write('\\x1b[0m') } });`);
  screen.type('e7\r');
  await screen.waitFor('Assigned');
  await screen.enter('q40 + 2', /^42\n>$/m);
  expect(screen.text).toContain('> :inspect shed\n> 40 + 2');
});

test('keys typed before it has opened are its own', async () => {
  const screen = await openPrompt();
  await screen.enter(`${SHED}\r:inspect shed\re7\rqshed.rake * 3`, /^21\n>$/m);
});

test('a lone Esc quits', async () => {
  const screen = await openShed();
  screen.type(KEYS.escape);
  await screen.waitFor(/^>$/m);
});

test('works in a 20×5 window, and follows resizes that come while it draws', async () => {
  const screen = await openShed('', { columns: 20, rows: 5 });
  expect(screen.text).toMatch(/^ shed.*\nAttributes\n▸ rake: 1\n {2}tins: \{ blue: 2 \}\n.*q quit$/);
  for (let columns = 21; columns <= 90; columns += 3) {
    screen.type('jk');
    screen.resize(columns, 5 + (columns % 16));
  }
  const text = await screen.waitFor(/^╰.{88}╯\n.*q quit$/m);
  expect(
    text
      .split('\n')
      .map(({ length }) => length)
      .slice(1, -1),
  ).toEqual(Array(13).fill(90));
});

test('draws in ASCII in a locale without UTF-8', async () => {
  const screen = await openShed('', { env: { LANG: 'C' } });
  expect(screen.text).toMatch(/^[ -~\n]+$/);
  expect(screen.text).toContain('> rake: 1');
});

test("a locale without UTF-8 changes the frames, and never the user's text", async () => {
  const screen = await openPrompt({ env: { LANG: 'C' } });
  const text = '2×3 → a·b… ─│▸';
  await screen.enter(`const sign = new (class Sign { '←' = '${text}' })();`);
  expect(await screen.enter('sign')).toMatch(new RegExp(`^\\+- sign.*\\+\\n(.*\\n)*\\| +'←': '${text}' +\\|`, 'm'));
  expect(await screen.enter(':plot [1, 3, 2]')).toMatch(/:plot[ -~\n]+$/);
  expect(await screen.enter(':inspect sign', OPEN)).toContain(`| > '←': '${text}'`);
});

test.each([
  ['FORCE_COLOR=off', { env: { FORCE_COLOR: 'off' } }],
  ['--no-color', { args: ['--no-color'] }],
  ['--no-color with FORCE_COLOR=1', { args: ['--no-color'], env: { FORCE_COLOR: '1' } }],
])('%s leaves no colour, in console.log either', async (_, options) => {
  const screen = await openPrompt(options);
  await screen.enter('console.log({ n: 1 }); console.error([true]); new (class Sign { n = 2 })()', /n: 2[\s\S]*\n>$/);
  expect(screen.raw).not.toMatch(/\[\d+m/);
});

test('a log written straight to the descriptor is drawn over, with no key pressed', async () => {
  const log = `require('fs').writeSync(1, 'noise\\n'.toUpperCase().repeat(40))`;
  const screen = await openShed(`Object.defineProperty(shed, 'rake', { set() { setTimeout(() => ${log}, 300) } });`);
  await screen.enter('e1', 'Assigned');
  await screen.waitFor(
    (text) => screen.raw.includes('NOISE') && /^ shed[\s\S]*Assigned/.test(text) && !text.includes('NOISE'),
  );
});

test('keys still act when a test library has faked the timers and process.nextTick', async () => {
  const names = 'setTimeout setInterval setImmediate clearTimeout clearImmediate queueMicrotask'.split(' ');
  const fakes = `for (const name of ${JSON.stringify(names)}) globalThis[name] = () => {};`;
  const screen = await openPrompt();
  await screen.enter(`${SHED}${fakes} process.nextTick = () => {}; performance.now = Date.now = () => 0;`);
  await screen.enter(':inspect shed\rj', '▸ blue: 2');
  await screen.enter('qshed.rake', /^1\n>$/m);
});

test('where ink cannot run, a panel is written plainly', async () => {
  const screen = await openPrompt({ nodeArgs: ['--jitless'] });
  await screen.enter('const sign = new (class Sign { n = 2 })();');
  expect(await screen.enter('sign')).toMatch(/^sign: Sign.*\n(.*\n)* +n: 2$/m);
  expect(await screen.enter(':inspect sign')).toMatch(/:inspect sign\nsign: Sign.*\n(.*\n)* +n: 2$/m);
});

test('prints the panel on a dumb terminal, and off a terminal', async () => {
  const screen = await openPrompt({ env: { TERM: 'dumb' } });
  await screen.enter(':inspect ({ rake: 1 })', /rake: 1\b[^)]*\n>$/);
  expect(screen.raw).not.toContain('\x1b[?1049h');
  expect((await pipe([SHED, ':inspect --workspace'])).stdout).toMatch(/shed: \{ rake: 1/);
});

test('Ctrl-C stops an edit that loops or waits, and a getter that loops', async () => {
  const started = 'require("fs").writeSync(1, "started")';
  const screen = await openShed(`Object.defineProperty(shed, 'stuck', { get() { ${started}; for (;;); } });`);
  for (const keys of [
    `e{ ${started}; for (;;); }\r`,
    `\x15await new Promise(() => setImmediate(() => ${started}))\r`,
    '\x03jjr',
  ]) {
    screen.type(keys);
    await screen.waitFor(/^started/);
    screen.type(KEYS.ctrl('c'));
    await screen.waitFor((text) => text.includes('Interrupted') && !text.startsWith('started'));
  }
  await screen.enter('qshed.rake', /^1\n>$/m);
});

test('o gives the terminal to the editor, at the line', async () => {
  const editor = `console.log('editing', process.argv.slice(2).join('|')); process.stdin.once('data', () => process.exit());`;
  const files = { 'editor.cjs': editor, 'my tools.cjs': '\n\nexports.dig = function dig() {};' };
  const screen = await openPrompt({ files, env: { VISUAL: `"${process.execPath}" editor.cjs` } });
  await screen.enter(':inspect require("./my tools.cjs")', OPEN);
  screen.type('o');
  await screen.waitFor(`editing +3|${join(screen.home, 'my tools.cjs')}`);
  expect(screen.isAlternate).toBe(false);
  await screen.enter('', OPEN);
});

test.skipIf(process.platform === 'win32')('$EDITOR is a piece of shell, and the path stays text', async () => {
  const editor = `console.log('editing', process.env.MODE, process.argv.slice(2).join('|'));`;
  const files = { 'bin/editor.cjs': editor, '$(a) b;.cjs': 'exports.dig = function dig() {};' };
  const screen = await openPrompt({
    files,
    env: { NODE: process.execPath, EDITOR: 'MODE=quick "$NODE" ~/bin/editor.cjs' },
  });
  await screen.enter(':edit require("./$(a) b;.cjs").dig', `editing quick +1|${join(screen.home, '$(a) b;.cjs')}`);
});

test('an error thrown by a timer is reported afterwards, and replaced built-ins do no harm', async () => {
  const fuse = `Object.defineProperty(shed, 'rake', { set() { setImmediate(() => { shed.tins = 0; throw new Error('late') }) } });`;
  const vandal = `for (const name of ['map', 'slice', 'filter', 'flatMap', 'at']) Array.prototype[name] = null;`;
  const screen = await openShed(fuse + vandal);
  await screen.enter('e1', 'Assigned');
  screen.type('R');
  await screen.waitFor('tins: 0');
  expect(screen.text).not.toContain('Error: late');
  screen.type('q');
  await screen.waitFor(/> :inspect shed\n.*Error: late[\s\S]*\n>$/);
});

test('holds nothing once it is closed', async () => {
  const screen = await openPrompt({ nodeArgs: ['--expose-gc'] });
  await screen.enter('const box = { inner: new (class { #part = { n: 1 }; get n() { return 1 } })() };');
  await screen.enter('const weak = new WeakRef(box.inner);');
  await screen.enter(':inspect box', OPEN);
  await screen.enter('llhRqdelete box.inner', /^true\n>$/m);
  await screen.enter('await new Promise(setImmediate), gc(), "inner is " + weak.deref()', "'inner is undefined'");
});

describe.skipIf(process.platform === 'win32')('with signals', () => {
  test('what timers print is shown afterwards, and a flood is cut short', async () => {
    const flood = `for (let n = 0; n < 50000; n++) console.log('drip ' + n); process.stderr.write('dry'); shed.rake = 'wet'`;
    const { screen, pid } = await openShedInShell(`process.on('SIGUSR2', () => { ${flood} });`);
    process.kill(pid, 'SIGUSR2');
    while (!screen.text.includes("rake: 'wet'")) {
      screen.type('R');
      await screen.waitFor('Refreshed');
      screen.type('x');
      await screen.waitFor(OPEN);
    }
    expect(screen.raw).not.toContain('drip 0');
    screen.type('q');
    await screen.waitFor(/drip 49999\ndry\n>$/);
    expect(screen.raw).toMatch(/drip 0\r\ndrip 1\r\n[\s\S]*bytes of output left out/);
    expect(screen.raw.length).toBeLessThan(400_000);
  });

  test.each([
    ['SIGTERM', 143, ''],
    ['SIGHUP', 129, ''],
    ['SIGUSR2', 7, `process.on('SIGUSR2', () => { console.log('last', 'words'); process.exit(7) });`],
  ])('%s, ending in status %i, leaves the terminal usable and the history kept', async (signal, status, setUp) => {
    const { screen, pid } = await openShedInShell(setUp);
    process.kill(pid, signal);
    await screen.waitFor(/shell\$$/);
    await screen.enter('echo status $?', `status ${status}`);
    if (setUp) expect(screen.text).toContain('last words');
    await expectUsableShell(screen);
    await screen.enter('"$NODE" "$OBJSCOPE"', /^>$/m);
    screen.type(KEYS.up);
    await screen.waitFor(/^> :inspect shed$/m);
  });

  test.each(['Ctrl-Z', 'SIGTSTP'])('%s gives the shell a usable terminal, and fg comes back', async (how) => {
    const { screen, pid } = await openShedInShell();
    screen.type('j');
    await screen.waitFor('▸ tins');
    if (how === 'SIGTSTP') process.kill(pid, how);
    else screen.type(KEYS.ctrl('z'));
    await expectUsableShell(screen);
    await screen.enter('fg', /▸ tins/);
    await screen.enter('qshed.rake', /^1\n>$/m);
  });
});
