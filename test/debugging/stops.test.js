import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { executable } from '../support/home.js';
import { KEYS, Screen } from '../support/screen.js';
import { DebugScreen, FOR_A_BUSY_LOOP, homeWithPackages, request } from './support.js';

const CART = `export class Cart {
  #vat = 0.25;
  gross(net: number): number {
    const tax = net * this.#vat;
    return net + tax;
  }
}`;
const SERVER = `import express from 'express';
import { Cart } from './cart.js';
async function lookUp(sku: string): Promise<number> {
  await new Promise((done) => setTimeout(done, 5));
  return sku.length;
}
const [app, cart] = [express(), new Cart()];
app.get('/:sku', async function bill(request, response) {
  let net: number = await lookUp(request.params.sku);
  const total = cart.gross(net);
  response.json({ total });
});
const server = app.listen(0, '127.0.0.1', () => console.log('port', (server.address() as any).port));`;

const lineOf = (panel) => Number(/▸ +(\d+)/.exec(panel)?.[1]);

async function stopIn(code, label, args = []) {
  const screen = new DebugScreen(['--debug', ...args, 'a.cjs'], { files: { 'a.cjs': code } });
  await screen.atPrompt(label);
  return screen;
}

test('it steps through a TypeScript Express handler, and an assignment changes the reply', async () => {
  const home = homeWithPackages({ 'server.ts': SERVER, 'cart.ts': CART });
  const screen = new DebugScreen(['--debug', '--break', 'server.ts:9', 'server.ts'], { home });
  const port = Number(/port (\d+)/.exec(await screen.waitFor(/port \d+/))[1]);
  const reply = request(port, '/tea');
  expect(await screen.atPrompt('bill')).toMatch(/bill {2}server\.ts:9 ─+ breakpoint 1/);
  expect(await screen.ask(':next', 'bill')).toMatch(/▸ 10 [\s\S]*\* +net: 3/);
  await screen.ask('net = 80', 'bill');
  await screen.ask(':display net / 2', 'bill');
  expect(await screen.ask(':step', 'gross')).toMatch(/cart\.ts:4[\s\S]*net \/ 2: 40[\s\S]*from bill, server\.ts:10/);
  expect(await screen.ask('', 'gross')).toMatch(/\* +tax: 20[\s\S]*this: Cart \{ #vat: 0\.25 \}/);
  expect(await screen.ask('this.#vat', 'gross')).toBe('0.25');
  expect(await screen.ask('', 'gross')).toBe('');
  expect(await screen.ask(':finish', 'bill')).toContain('gross returned 100');
  screen.type(':continue\r');
  expect(await reply).toBe('{"total":100}');

  screen.type(KEYS.ctrl('c'));
  expect(await screen.atPrompt('paused')).toContain('None of your code is running');
  screen.type('.exit\r');
  expect(await screen.exited).toMatchObject({ signal: 2 });
});

test('steps pass over throws, logs and recursion, and into a listener that Node calls', async () => {
  const screen = await stopIn(
    `const bell = new (require('events'))().on('ring', function heard(times) {
      return times;
    });
    function sum(n) {
      const rest = n > 0 ? sum(n - 1) : 0;
      return n + rest;
    }
    function main() {
      debugger;
      (() => { try { null.x } catch {} })();
      bell.emit('ring', 2);
      for (let i = 0; i < 1e5; i++) Math.abs(i);
      const total = sum(3);
      console.log('total', total);
    }
    main();`,
    'main',
    ['--break', 'a.cjs:6 log n'],
  );
  expect([lineOf(await screen.ask(':next', 'main')), lineOf(await screen.ask('', 'main'))]).toEqual([10, 11]);
  expect(await screen.ask(':step', 'heard')).toContain('times: 2');
  await screen.ask(':up', 'main');
  expect(await screen.ask(':until 3', 'main')).toContain('not in this function');
  expect(lineOf(await screen.ask(':until 13', 'main'))).toBe(13);
  await screen.ask(':step', 'sum');
  expect(await screen.ask(':finish', 'main')).toMatch(/n: 0\n.*n: 1\n.*n: 2\n.*n: 3\n[\s\S]*sum returned 6/);
  expect(await screen.ask(':list 1', 'main')).toContain('1  const bell');
});

test('a step off the end of an async function reaches the caller that awaits it with others', async () => {
  const screen = await stopIn(
    `async function one(n) { await 0; if (n) debugger; }
    (async function main() {
      const all = await Promise.all([one(0), one(1)]);
      console.log(all);
    })();`,
    'one',
  );
  expect(await screen.ask(':finish', 'one')).toContain('Returns Promise');
  expect(lineOf(await screen.ask(':next', 'main'))).toBe(4);
});

test.each([
  ['its arguments', 'const own = { job }; own.job("slow"); own.job("fast");'],
  ['its this', 'for (const name of ["slow", "fast"]) ({ name, job }).job();'],
])(':until and :finish stay in their own call of an async function, known by %s', async (_, calls) => {
  const screen = await stopIn(
    `async function job(given, count = 0) {
      var isSlow = () => (given ?? this.name).startsWith('slow');
      if (isSlow()) debugger;
      if (isSlow()) await new Promise(setImmediate);
      count++;
      if (isSlow()) await new Promise(setImmediate);
      return isSlow();
    }
    function start() { ${calls} }
    start(), setImmediate(() => job('late'));`,
    'job',
  );
  expect(lineOf(await screen.ask(':until 5', 'job'))).toBe(5);
  expect(await screen.ask('isSlow()', 'job')).toBe('true');
  await screen.ask('given = "slower"', 'job');
  expect(await screen.ask(':finish', 'job')).toContain('Returns Promise { true }');
});

test(':finish leaves an async generator for the loop that reads it', async () => {
  const screen = await stopIn(
    `async function* pages() { debugger; yield 1; await 0; debugger; }
    (async function main() {
      for await (const page of pages())
        console.log(page);
      console.log('done');
    })();`,
    'pages',
  );
  await screen.ask(':finish', 'main');
  await screen.ask(':continue', 'pages');
  expect(lineOf(await screen.ask(':finish', 'main'))).toBe(5);
});

test('a step that a throw cuts short ends in the catch of a caller', async () => {
  const screen = await stopIn(
    `function now() { debugger; null.x }
    async function late() { await 0; debugger; null.x }
    async function main() {
      for (const fail of [now, late, late])
        try { await fail() } catch (error) {
          console.log(error.name);
        }
    }
    main();`,
    'now',
  );
  expect(lineOf(await screen.ask(':finish', 'main'))).toBe(6);
  await screen.ask(':continue', 'late');
  expect(lineOf(await screen.ask(':finish', 'main'))).toBe(6);
  await screen.ask(':continue', 'late');
  await screen.ask(':next', 'late');
  expect(lineOf(await screen.ask(':next', 'main'))).toBe(6);
});

test('--catch all stops at a package’s throw during a step', async () => {
  const files = {
    'node_modules/lib/index.js': 'exports.check = () => null.x; exports.run = (test) => { try { test() } catch {} }',
    'a.cjs': 'const lib = require("lib");\nlib.run(function own() {\n  lib.check();\n});',
  };
  const screen = new DebugScreen(['--debug', '--catch', 'all', '--break', 'a.cjs:3', 'a.cjs'], { files });
  await screen.atPrompt('own');
  expect(await screen.ask(':next', 'own')).toMatch(/TypeError[\s\S]*a\.cjs:3 ─+ throw/);
});

test('--catch all stops at a rejection during a step, and the next step is its catch', async () => {
  const code = `(async function load() {
    debugger;
    try { await require('fs').promises.readFile('missing') } catch (error) {
      console.log(error.code);
    }
  })();`;
  const screen = await stopIn(code, 'load', ['--catch', 'all']);
  await screen.ask(':next', 'load');
  expect(await screen.ask(':next', 'load')).toMatch(/ENOENT[\s\S]*a\.cjs:3 ─+ throw/);
  expect(lineOf(await screen.ask(':next', 'load'))).toBe(4);
});

test('a tool that shares the terminal neither draws nor reads during another’s stop', async () => {
  const files = {
    'node_modules/tool/index.js': `const child = require('child_process').fork('a.cjs', { silent: true });
      process.stdin.on('data', (keys) => console.log('took', String(keys)));
      child.on('message', (word) => { console.log('heard', word); process.exit() });`,
    'a.cjs': '(function own() { debugger })()',
  };
  const screen = new DebugScreen(['--debug', 'node_modules/tool/index.js'], { files });
  await screen.atPrompt('own');
  expect(await screen.ask('process.send("hello")', 'own')).toBe('true');
  expect(await screen.ask('6 * 7', 'own')).toBe('42');
  screen.type(':continue\r');
  expect(await screen.exited).toMatchObject({ exitCode: 0 });
  expect(screen.everything).toMatch(/42\nown> :continue\nheard hello$/);
});

test('the prompt keeps its keys when another process ends during a stop', async () => {
  const files = {
    'a.cjs': `const { fork } = require('child_process');
      const idle = fork('idle.cjs').on('exit', () => console.log('gone'));
      idle.on('message', () => fork('own.cjs').on('message', () => idle.disconnect()));`,
    'idle.cjs': 'process.on("message", () => {}).send("ready")',
    'own.cjs': '(function own(longName) { debugger })()',
  };
  const screen = new DebugScreen(['--debug', 'a.cjs'], { files });
  await screen.atPrompt('own');
  await screen.enter('process.send("now")', /gone/);
  screen.type('longNa\t');
  await screen.waitFor(/longName$/);
});

test('typed code assigns, is refused, awaits and loops without harm to the pause', async () => {
  const screen = await stopIn(
    `let calls = 0;
    const count = () => ++calls;
    function main(word) {
      const fixed = 1;
      debugger;
      console.log('end', word, fixed, count(), calls);
    }
    main('old');`,
    'main',
  );
  expect(await screen.ask('fixed = 2', 'main')).toContain('it is a constant');
  expect(await screen.ask('word = "new"; null.x', 'main')).toContain('TypeError');
  await screen.ask('count()', 'main');
  expect(await screen.ask('calls', 'main')).toBe('1');
  expect(await screen.ask('await count()', 'main')).toContain('await cannot run here');
  expect(await screen.ask('({ get stuck() { for (;;); } })', 'main')).toContain('takes too long');
  await screen.enter('console.log("loop" + "ing"); for (;;);', 'looping');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\nmain>$/);
  screen.type(KEYS.ctrl('d'));
  await screen.waitFor('end new 1 2 2');
  expect(await screen.exited).toMatchObject({ exitCode: 0 });
});

test('an export whose declaration has not run never shows as V8’s hole', async () => {
  const files = { 'a.mjs': 'debugger;\nexport class Late {}' };
  const screen = new DebugScreen(['--debug', 'a.mjs'], { files });
  await screen.atPrompt('frame 0');
  await screen.ask('1', 'frame 0');
  expect(await screen.ask('[Late]', 'frame 0')).toMatch(/^\[undefined\]$|^ReferenceError/);
});

test('the program hears of it when the terminal goes away during a stop', async () => {
  const files = {
    'a.cjs': `process.on('SIGHUP', () => { require('fs').writeFileSync('heard', ''); process.exit() });
      setTimeout(() => {}, 9e4);
      debugger;`,
  };
  // This shell never passes the hang-up on, as a slow one would not in time.
  const line = ['-c', 'trap : HUP; "$@"; :', 'sh', process.execPath, executable, '--debug', 'a.cjs'];
  const screen = new Screen(line, { command: '/bin/sh', files });
  await screen.waitFor(/^frame 0>$/m);
  screen.child.destroy();
  await expect.poll(() => existsSync(join(screen.home, 'heard')), { timeout: 30_000 }).toBe(true);
});

test('a frame in another vm context sees that context’s globals', async () => {
  const code = 'require("vm").runInNewContext("(function far(list) { debugger })([])", { near: 7 }, "/far.js")';
  const screen = await stopIn(code, 'far');
  expect(await screen.ask('list instanceof Array && near', 'far')).toBe('7');
});

test('Ctrl-C stops a busy program, which reads the terminal again afterwards', async () => {
  const code = `function spin() { console.log('spinning'); while (!globalThis.isDone); }
    spin();
    console.log('name?');
    process.stdin.once('data', (line) => { console.log('hello', String(line)); process.exit(4) });`;
  const screen = new DebugScreen(['--debug', ...FOR_A_BUSY_LOOP, 'a.cjs'], { files: { 'a.cjs': code } });
  await screen.waitFor('spinning');
  screen.type(KEYS.ctrl('c'));
  await screen.atPrompt('spin');
  await screen.ask('globalThis.isDone = true', 'spin');
  await screen.enter(':continue', /^name\?$/m);
  await screen.enter('Ada', 'hello Ada');
  expect(await screen.exited).toMatchObject({ exitCode: 4 });
});

test('breakpoints on a setter and a built-in method are listed and deleted', async () => {
  const screen = await stopIn(
    `const user = { set name(text) { this.text = text } };
    function main() {
      debugger;
      user.name = 'Ada';
      new Map().set('key', 1);
      user.name = 'Bo';
    }
    main();`,
    'main',
  );
  await screen.ask(':break user.name', 'main');
  await screen.ask(':break Map.prototype.set', 'main');
  expect(await screen.ask(':break user', 'main')).toContain('is this Object');
  expect(await screen.ask(':continue', 'set name')).toContain("text: 'Ada'");
  expect(await screen.ask(':break', 'set name')).toMatch(/^1 +user\.name +1 hit\n2 +Map\.prototype\.set$/);
  await screen.ask(':break --delete 1', 'set name');
  expect(lineOf(await screen.ask(':continue', 'main'))).toBe(5);
  screen.type(':continue\r');
  expect(await screen.exited).toMatchObject({ exitCode: 0 });
});

test('it stops in vitest, and says once how to lift the time limit', async () => {
  const code = `import { expect, test } from 'vitest';
    test('adds', function adds() {
      let sum: number = 41;
      debugger;
      expect(sum).toBe(42);
    });`;
  const command = [
    process.execPath,
    'node_modules/vitest/vitest.mjs',
    'run',
    '--test-timeout=0',
    '--no-cache',
    '--reporter=tap',
  ];
  const screen = new DebugScreen(['--debug', '--', ...command], { home: homeWithPackages({ 'a.test.ts': code }) });
  expect(await screen.atPrompt('adds')).toMatch(/--test-timeout=0[\s\S]*a\.test\.ts:4/);
  expect(await screen.ask(':next', 'adds')).not.toContain('timeout');
  await screen.ask('sum++', 'adds');
  screen.type(':continue\r');
  expect(await screen.exited).toMatchObject({ exitCode: 0 });
});

test.each([
  ['CommonJS', ['main.test.ts']],
  ['vitest', ['--', process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--no-cache', '--reporter=tap']],
])('imports and exports keep their names under %s', async (_, command) => {
  const home = homeWithPackages({
    'tsconfig.json': '{ "compilerOptions": { "module": "commonjs", "esModuleInterop": true } }',
    'price.ts': `export const RATE = 0.5;
      export function gross(net: number) {
        return net + net * RATE;
      }
      export default 'euro';`,
    'main.test.ts': `import unit, { gross as withTax, // not the net
        RATE } from './price';
      import * as prices from './price';
      export let count = 0;
      function bill(net: number) {
        count++;
        return [withTax(net), unit, { RATE }, prices.RATE];
      }
      function hides(RATE: number) {
        return withTax(RATE);
      }
      for (const net of [2, 4]) bill(net);
      hides(7);
      bill(10);
      console.log('count', count);`,
  });
  const places = ['main.test.ts:7 if withTax(net) === 6', 'main.test.ts:10 log RATE'];
  const screen = new DebugScreen(['--debug', ...places.flatMap((place) => ['--break', place]), ...command], { home });
  expect(await screen.atPrompt('bill')).toContain('net: 4');
  expect(await screen.ask('[withTax(8), unit, RATE, prices.RATE, count]', 'bill')).toBe("[12, 'euro', 0.5, 0.5, 2]");
  expect(await screen.ask('RATE = 1', 'bill')).toContain('it is a constant');
  await screen.ask('count = 40', 'bill');
  await screen.ask(':break withTax if net * RATE === 5', 'bill');
  expect(await screen.ask(':continue', 'gross')).toMatch(/RATE: 7[\s\S]*net: 10/);
  await screen.ask(':up', 'bill');
  expect(await screen.ask('count', 'bill')).toBe('41');
});

test('one step enters an imported function, though a compiler has put a getter before it', async () => {
  const home = homeWithPackages({
    'price.ts': 'export function gross(net: number) {\n  return net * 2;\n}',
    'a.test.ts': 'import { gross } from "./price";\n(function own() {\n  const all = [gross(4)];\n})();',
  });
  const command = [process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--no-cache', '--reporter=tap'];
  const screen = new DebugScreen(['--debug', '--break', 'a.test.ts:3', '--', ...command], { home });
  await screen.atPrompt('own');
  expect(await screen.ask(':step', 'gross')).toContain('net: 4');
});

test('stops in the processes of node:test wait their turn', async () => {
  const code = (word) => `require('node:test')('t', function check() { const word = '${word}'; debugger; });`;
  const files = { 'a.test.cjs': code('one'), 'b.test.cjs': code('two') };
  const screen = new DebugScreen(
    [
      '--debug',
      '--',
      process.execPath,
      '--test',
      '--test-concurrency=2',
      '--test-reporter=tap',
      '--test-reporter-destination=out',
    ],
    { files },
  );
  await screen.atPrompt('check');
  const first = await screen.ask('word', 'check');
  await screen.ask(':continue', 'check');
  expect([first, await screen.ask('word', 'check')].sort()).toEqual(["'one'", "'two'"]);
  screen.type(':continue\r');
  expect(await screen.exited).toMatchObject({ exitCode: 0 });
});

test('--debug alone stops and steps typed code', async () => {
  const screen = new DebugScreen(['--debug']);
  await screen.atPrompt();
  await screen.ask('function half(n) { const m = n / 2; return m };');
  await screen.ask(':break half');
  expect(await screen.ask('half(8) + 1', 'half')).toContain('n: 8');
  expect(await screen.ask(':next', 'half')).toMatch(/\* +m: 4/);
  expect(await screen.ask(':continue')).toBe('5');
  expect(await screen.ask('await Promise.resolve(_ + 1)')).toBe('6');
  expect(await screen.ask('.clear')).toBe('');
  expect(await screen.ask(':whos')).toContain('1 variable');
  screen.type('process.exit(5)\r');
  expect(await screen.exited).toMatchObject({ exitCode: 5 });
});
