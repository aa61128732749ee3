import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { makeProject } from '../support/home.js';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt, Screen } from '../support/screen.js';

const CTRL_C = KEYS.ctrl('c');

test("Ctrl-C during an await leaves the user's child processes alone", async () => {
  const screen = await openPrompt();
  await screen.enter(
    'const child = child_process.spawn(process.execPath, ["-e", "process.stdin.pipe(process.stdout)"]);',
  );
  for (const [index, rest] of ['', 'for (;;);'].entries()) {
    await screen.enter(
      `await new Promise(() => setTimeout(() => { console.log("waiting", ${index} + 1); ${rest} }))`,
      `waiting ${index + 1}`,
    );
    screen.type(CTRL_C);
    await screen.waitFor(/Interrupted\n>$/);
  }
  await screen.enter('child.stdin.write("ali" + "ve"); String(await events.once(child.stdout, "data"))', "'alive'");
});

test.each(['for (;;);', 'await 0; for (;;);'])(
  'Ctrl-C just after Enter stops %s, with nothing on the PATH',
  async (loop) => {
    const screen = await openPrompt({ env: { PATH: '' }, rows: 80 });
    for (const [index, delay] of [10, 0, 1, 2, 4, 8, 30].entries()) {
      await screen.enter(`${loop} // ${index}`, () => true);
      await sleep(delay);
      screen.type(CTRL_C);
      await screen.waitFor(new RegExp(`// ${index}\\n(.*\\n)*Interrupted\\n>$`));
    }
  },
);

describe('Ctrl-C just as the synchronous part of an input ends', () => {
  test.each(['await new Promise(() => {})', 'for (;;) await 0', 'await 0; for (;;);'])('stops %s', async (rest) => {
    const screen = await openPrompt();
    // The terminal's mode is set right after that part.
    const signal = 'delete this.setRawMode; child_process.spawnSync("sh", ["-c", "kill -INT $PPID"])';
    const trap = `process.stdin.setRawMode = function (isRaw) { ${signal}; this.setRawMode(isRaw) }`;
    await screen.enter(`${trap}; ${rest}`, /Interrupted\n>$/);
    expect(screen.text.match(/Interrupted/g)).toHaveLength(1);
    await screen.enter('6 * 7', /^42\n>$/m);
  });

  test('leaves a slow timer alone', async () => {
    const screen = await openPrompt();
    const slow = 'for (const end = Date.now() + 700; Date.now() < end; ); console.log("fini" + "shed")';
    await screen.enter(`setTimeout(() => { ${slow} }); console.log("spin" + "ning"); for (;;);`, 'spinning');
    screen.type(CTRL_C);
    await screen.waitFor(/Interrupted[\s\S]*finished/);
  });

  test.each([
    ['await new Promise(() => {})', 'Interrupted'],
    ['throw 0', '(Interrupted|Uncaught 0)'],
  ])('ends %s, and spares the next input', async (rest, answer) => {
    const screen = await openPrompt();
    // The window is drawn later than its bytes arrive.
    screen.child.onData((data) => data.includes('\x07') && screen.type(CTRL_C));
    for (let round = 0; round < 100; round++) {
      const heard = new RegExp(`// ${round}\\n[^]*${answer}[^]*\\n>$`);
      await screen.enter(`fs.writeSync(1, "\\x07"); ${rest} // ${round}`, heard);
      await screen.enter(`${round} + 1000`, new RegExp(`\\n${round + 1000}\\n>$`));
    }
  });
});

test.each(['setTimeout', 'setInterval', 'setImmediate', 'process.nextTick', 'queueMicrotask'])(
  'Ctrl-C stops a loop in a callback of %s, and the variables survive',
  async (schedule) => {
    const screen = await openPrompt();
    await screen.enter(`let kept = 6; ${schedule}(() => { console.log("spin" + "ning"); for (;;); });`, 'spinning');
    screen.type(CTRL_C);
    await screen.waitFor(/Interrupted\n>$/);
    await screen.enter('await timers.promises.setTimeout(1, kept * 7)', /^42\n>$/m);
  },
);

test.each([
  ['the first immediate of a turn', '', ''],
  ['a later immediate', 'setImmediate(() => {});', ''],
  ['an immediate in an async context of its own', 'setImmediate(() => {});', 'async_hooks.AsyncResource.bind'],
])('Ctrl-C stops %s, and the others still run', async (_, earlier, wrap) => {
  const screen = await openPrompt();
  const spin = `setImmediate(${wrap}(() => { console.log("spin" + "ning"); for (;;); }))`;
  await screen.enter(`${earlier} ${spin}; setImmediate(() => (globalThis.kept = 6));`, 'spinning');
  screen.type(CTRL_C);
  await screen.waitFor(/Interrupted\n>$/);
  await screen.enter('await timers.promises.setImmediate(kept * 7)', /^42\n>$/m);
});

test('Ctrl-C stops a callback that is blocked in Atomics.wait', async () => {
  const screen = await openPrompt();
  const block = 'console.log("block" + "ed"); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';
  await screen.enter(`setTimeout(() => { ${block} }, 20);`, 'blocked');
  screen.type(CTRL_C);
  await screen.waitFor(/Interrupted\n>$/);
  await screen.enter('6 * 7', /^42\n>$/m);
});

test("a stall with none of the user's code on the stack is left alone", async () => {
  const screen = await openPrompt();
  const wait = 'setTimeout(Atomics.wait, 1, new Int32Array(new SharedArrayBuffer(4)), 0, 0, 700)';
  await screen.enter(`${wait}; setTimeout(console.log, 5, 6 * 7);`, /^42$/m);
  // Pastes stop being marked for the input itself, and would again for a stall.
  expect(screen.raw.split('\x1b[?2004l')).toHaveLength(2);
});

test('keys typed while a callback keeps the thread busy are kept', async () => {
  const screen = await openPrompt();
  const busy = 'console.log("bu" + "sy"); for (const end = Date.now() + 700; Date.now() < end; );';
  await screen.enter(`setTimeout(() => { ${busy} }, 20);`, 'busy');
  await screen.enter('6 * 7', /^42\n>$/m);
});

test.each([
  ['SIGTERM', 15],
  ['SIGHUP', 1],
])('%s ends a prompt that is stuck in a timer', async (name, signal) => {
  const screen = await openPrompt();
  await screen.enter('setTimeout(() => { console.log("spin" + "ning"); for (;;); }, 20);', 'spinning');
  // Pastes are no longer marked once the stall has been noticed.
  await screen.waitFor(() => !screen.terminal.modes.bracketedPasteMode);
  screen.child.kill(name);
  expect(await screen.exited).toMatchObject({ signal });
});

test('a signal that comes together with Enter is not lost', async () => {
  const screen = await openPrompt();
  await screen.enter(
    'process.stdin.prependListener("data", (keys) => keys.includes(13) && process.kill(process.pid));',
  );
  screen.type('for (;;);\r');
  expect(await screen.exited).toMatchObject({ signal: 15 });
});

test('a hang-up ends a prompt whose stall has not been noticed yet', async () => {
  const screen = await openPrompt();
  await screen.enter('setTimeout(() => { console.log("spin" + "ning"); for (;;); }, 20);', 'spinning');
  screen.child.destroy();
  expect(await screen.exited).toMatchObject({ signal: 1 });
});

describe('with fake timers', () => {
  const FAKE = `for (const holder of [globalThis, require('timers')])
    for (const name of ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask']) holder[name] = () => {};
    globalThis.performance = { now: () => 0 };
    const ticks = []; process.nextTick = (tick) => void ticks.push(tick);`.replaceAll(/\n */g, ' ');
  const files = { 'stock.csv': 'tea\n42\n' };

  test('the explorer, :load and Ctrl-C work, and typed code keeps the fakes', async () => {
    const screen = await openPrompt({ files });
    await screen.enter(FAKE);
    await screen.enter(':load stock.csv', /42[\s\S]*\n>$/);
    await screen.enter(':inspect stock', /q quit/);
    screen.type('q');
    await screen.waitFor(/\n>$/);
    await screen.enter(
      'await new Promise((done) => { console.log("wait" + "ing"); process.nextTick(done) })',
      'waiting',
    );
    screen.type(CTRL_C);
    await screen.waitFor(/Interrupted\n>$/);
    await screen.enter('process.nextTick(eval); ticks.includes(eval)', /^true\n>$/m);
    screen.type(KEYS.ctrl('d'));
    expect((await screen.exited).exitCode).toBe(0);
  });

  test('piped input runs to its end', async () => {
    const lines = [
      `const { setTimeout: wait } = timers.promises; ${FAKE} await wait(50);`,
      ':load stock.csv',
      'stock[0].tea',
    ];
    expect(await pipe(lines, { files })).toEqual({ stdout: expect.stringMatching(/\n42\n$/), stderr: '', exit: 0 });
  });

  test('explore and breakpoint work, and leave the program its fakes', async () => {
    const main = `const { explore, breakpoint } = require('objscope'); ${FAKE}
      const fake = process.nextTick;
      (async function job(size) { await explore({ size }); await breakpoint(); console.log('same', process.nextTick === fake) })(6)`;
    const screen = new Screen(['main.cjs'], { home: makeProject({ 'main.cjs': main }) });
    await screen.waitFor(/q quit/);
    screen.type('q');
    await screen.waitFor(/^job>$/m);
    await screen.enter('size * 7', /^42\njob>$/m);
    await screen.enter(':continue', 'same true');
  });
});

test('Ctrl-C stops the code that :show runs', async () => {
  const screen = await openPrompt();
  await screen.enter('const stuck = new (class { toJSON() { console.log("spin" + "ning"); for (;;); } })();');
  await screen.enter(':show stuck', 'spinning');
  screen.type(CTRL_C);
  await screen.waitFor(/interrupted[\s\S]*\n>$/i);
  expect(screen.text).not.toContain('too long');
});

test('output goes on after Ctrl-C has stopped :show in the middle of a write', async () => {
  const screen = await openPrompt();
  const spin = 'delete this._write; fs.writeSync(1, "spin" + "ning"); for (;;);';
  await screen.enter(`const stuck = { toJSON() { process.stdout._write = function () { ${spin} }; console.log() } };`);
  await screen.enter(':show Object.create(stuck)', 'spinning');
  screen.type(CTRL_C);
  await screen.waitFor(/interrupted[\s\S]*\n>$/i);
});
