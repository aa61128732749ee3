import { describe, expect, test } from 'vitest';
import { makeProject } from '../support/home.js';
import { run, runNode } from '../support/run.js';
import { homeWithPackages } from './support.js';

// Off a terminal each stop is written to standard error, and the program goes on.

const SHARE = 'function share(total, parts) {\n  const spare = total % 7;\n  return parts.length + spare;\n}\n';

const debug = (args, files, options) => run(['--debug', ...args], { files, ...options });
const stopsIn = (stderr) => stderr.match(/^\S+ {2}\S+:\d+ {2}.*/gm) ?? [];

test('the arguments, input, output and exit code are the program’s', async () => {
  const code = 'console.log(process.argv.slice(2), require("fs").readFileSync(0, "utf8")); process.exitCode = 3';
  expect(await debug(['a.cjs', '--json', '--debug'], { 'a.cjs': code }, { lines: ['hi'] })).toEqual({
    stdout: "[ '--json', '--debug' ] hi\n\n",
    stderr: '',
    exit: 3,
  });
});

test('a program that a signal ends, ends objscope in the same way', async () => {
  const { exit } = await debug(['a.cjs'], {
    'a.cjs': 'process.kill(process.pid, "SIGTERM"); setTimeout(() => {}, 9e4)',
  });
  expect(exit).toBe('SIGTERM');
});

test('a log may name an export whose declaration has not run, and assign to a variable of the module', async () => {
  const files = { 'a.mjs': 'let seen = 0;\nconsole.log(seen);\nexport const late = {};' };
  const { stdout, stderr, exit } = await debug(['--break', 'a.mjs:2 log [late, ++seen]', 'a.mjs'], files);
  expect([stdout, stderr, exit]).toEqual(['1\n', expect.stringContaining(': [undefined, 1]'), 0]);
});

test('SIGUSR2 is passed on, and the debugger stays', async () => {
  const { stderr, exit } = await debug(['a.cjs'], {
    'a.cjs': `const timer = setTimeout(() => {}, 9e4);
      process.on('SIGUSR2', function heard() { clearTimeout(timer); debugger });
      process.kill(process.ppid, 'SIGUSR2');`,
  });
  expect([stopsIn(stderr), exit]).toEqual([['heard  a.cjs:2  debugger'], 0]);
});

test('it stops at debugger and at breakpoint(), in workers and children too', async () => {
  const home = makeProject({
    'a.mjs': `class A { #s = 42 }
      import { breakpoint } from 'objscope';
      import { Worker } from 'node:worker_threads';
      import { execFileSync } from 'node:child_process';
      function sync(word) { breakpoint(); console.log(word) }
      sync('said');
      execFileSync(process.execPath, ['b.cjs']);
      new Worker('./b.cjs');`,
    'b.cjs': '\nconst id = require("worker_threads").threadId > 0;\ndebugger;',
  });
  const { stdout, stderr } = await debug(['a.mjs'], {}, { home });
  expect(stdout).toBe('said\n');
  expect(stderr).toMatch(
    /^sync {2}a\.mjs:5 {2}breakpoint\(\)\n[\s\S]*word: 'said'[\s\S]*id: false[\s\S]*thread \d[\s\S]*id: true/,
  );
});

test('a worker that is terminated as it joins the debugger ends', async () => {
  const code = `const { Worker } = require('worker_threads');
    // The delays spread over a worker's start.
    for (let ms = 0; ms < 600; ms += 40) {
      const worker = new Worker('./idle.cjs');
      setTimeout(() => worker.terminate(), ms);
    }`;
  const files = { 'a.cjs': code, 'idle.cjs': 'setInterval(() => {}, 1000)' };
  expect(await debug(['a.cjs'], files)).toMatchObject({ exit: 0 });
});

describe('a TypeScript program', () => {
  test.each(['{}', '{ "type": "module" }'])(
    'is the main module, after --import, with the package %s',
    async (manifest) => {
      const files = {
        'package.json': manifest,
        'first.mjs': 'console.log("first")',
        'app.ts': 'console.log(import.meta.main as boolean);\nawait new Promise(() => {});',
        'plain.mjs': 'console.log(import.meta.main);\nawait new Promise(() => {});',
      };
      const inNode = await runNode(['--import', './first.mjs', 'plain.mjs'], { files });
      const { stdout, exit } = await debug(['--import', './first.mjs', 'app.ts'], files);
      expect([stdout, exit]).toEqual([inNode.stdout, 13]);
    },
  );

  test.each([[[]], [['--import', 'node:os']]])('is the main module as CommonJS, with the flags %j', async (flags) => {
    const files = {
      'app.cts': 'import "./lib.cts"; console.log(import.meta.main)',
      'lib.cts': 'console.log(import.meta.main)',
    };
    expect((await debug([...flags, 'app.cts'], files)).stdout).toBe('false\ntrue\n');
  });

  test.each(['work.mts', 'work.cts'])('can start the worker %s', async (worker) => {
    const files = {
      'app.ts': `import { Worker } from 'node:worker_threads'; new Worker('./${worker}');`,
      [worker]: 'enum Kind { A = 7 }\nconst kind = Kind.A;\nconsole.log(kind);',
    };
    const { stdout, stderr } = await debug(['--break', `${worker}:3`, 'app.ts'], files);
    expect([stdout, stderr]).toEqual(['7\n', expect.stringMatching(/thread \d[\s\S]*kind: 7/)]);
  });
});

test.each(['c.mjs', 'c.cjs', 'c.mts', 'c.cts'])('--pause stops at the first statement of %s', async (file) => {
  const { stderr } = await debug(['--pause', file], { [file]: 'function f() {\n  return 1;\n}\nf();' });
  expect(stopsIn(stderr)).toEqual([`(anonymous)  ${file}:4  start`]);
});

test('breakpoints follow source maps, bind in later files, take conditions, log, and say when they never bind', async () => {
  const files = {
    'app.ts': 'enum Kind { A }\nconst { twice } = await import("./lib/late.ts");\nfor (const n of [1, 2, 3]) twice(n);',
    'lib/late.ts':
      'interface Unused {\n  n: number;\n}\nexport function twice(n: number) {\n  const m = 2 * n;\n  return m;\n}',
  };
  const places = ['late.ts:5 log n + 0.5', 'lib/late.ts:6 if m === 4', 'ate.ts:5', 'app.ts:1 if )'];
  const { stderr, exit } = await debug([...places.flatMap((place) => ['--break', place]), 'app.ts'], files);
  expect(stopsIn(stderr)).toEqual(['twice  lib/late.ts:6  breakpoint 2']);
  expect(stderr.match(/(?<=n \+ 0\.5: ).*/g)).toEqual(['1.5', '2.5', '3.5']);
  expect(stderr).toMatch(/Breakpoint 4 is not set[\s\S]*m: 4\n[\s\S]*breakpoint 3 at ate\.ts:5 never bound/);
  expect(exit).toBe(0);
});

test('if and log are keywords only outside the expressions', async () => {
  const places = ['a.cjs:2 log "as if " + log', 'a.cjs:3 if 1 < log && "a log b" log log + 1'];
  const code = 'const log = 2;\nMath.abs(log);\nMath.abs(log);';
  const { stderr } = await debug([...places.flatMap((place) => ['--break', place]), 'a.cjs'], { 'a.cjs': code });
  expect(stderr).toBe(`a.cjs:2  "as if " + log: 'as if 2'\na.cjs:3  log + 1: 3\n`);
});

test('a breakpoint in a function that nothing calls does not stop somewhere else', async () => {
  const code = 'function unused() {\n  return 0;\n}\nconsole.log(1);';
  expect(stopsIn((await debug(['--break', 'a.cjs:2', 'a.cjs'], { 'a.cjs': code })).stderr)).toEqual([]);
});

test('a condition that throws stops, and says so', async () => {
  const { stderr } = await debug(['--break', 'a.cjs:1 if nope', 'a.cjs'], { 'a.cjs': 'console.log(1)' });
  expect(stderr).toContain('Its condition threw ReferenceError: nope is not defined');
});

describe('errors', () => {
  test.each([
    ['in a timer', 'a.cjs', 'setTimeout(() => share(100, null))'],
    ['after a top-level await', 'a.mjs', 'async function main() { await 0; share(100, null) }\nawait main()'],
    ['in a promise that nobody handles', 'a.cjs', 'Promise.resolve().then(() => share(100, null))'],
    ['that is thrown on', 'a.cjs', 'try { share(100, null) } catch (error) { throw error }'],
  ])('one %s stops with the frames of its throw', async (_, file, code) => {
    const { stderr, exit } = await debug([file], { [file]: SHARE + code });
    expect([stopsIn(stderr), exit]).toEqual([[`share  ${file}:3  uncaught error`], 1]);
    expect(stderr).toContain('spare: 2');
  });

  test.each(['42', '{ code: 7 }'])('so does a rejection with %s, which is no Error', async (reason) => {
    const { stderr, exit } = await debug(['a.cjs'], { 'a.cjs': `(async function fail(n) { throw ${reason} })(5)` });
    expect([stopsIn(stderr), exit]).toEqual([['fail  a.cjs:1  uncaught error'], 1]);
    expect(stderr).toMatch(new RegExp(`^Uncaught ${reason}\\n[\\s\\S]*n: 5`));
  });

  test('one that a handler takes is no stop, and neither is any with --catch off', async () => {
    const handled = `${SHARE}process.on('uncaughtException', () => {}); share(1, null)`;
    expect(await debug(['a.cjs'], { 'a.cjs': handled })).toMatchObject({ stderr: '', exit: 0 });
    const { stderr, exit } = await debug(['--catch', 'off', 'a.cjs'], { 'a.cjs': `${SHARE}share(1, null)` });
    expect([stopsIn(stderr), exit]).toEqual([[], 1]);
  });

  test('--catch all stops once where a throw reaches the user’s files, and not at those that a package keeps', async () => {
    const files = {
      'node_modules/lib/index.js': `exports.quiet = () => { try { null.x } catch {} };
        exports.loud = () => { try { null.x } finally {} };
        exports.late = async () => { await 0; null.x };`,
      'a.cjs': `const lib = require('lib');
        function own() { throw new Error('own') }
        function ask(word) { lib[word]() }
        async function wait() { await lib.late() }
        ask('quiet'); require('fs').existsSync(5);
        try { ask('loud') } catch {}
        try { try { own() } catch (error) { throw error } } catch {}
        wait().catch(() => {});`,
    };
    const { stderr, exit } = await debug(['--catch', 'all', 'a.cjs'], files);
    expect(stopsIn(stderr)).toEqual(['ask  a.cjs:3  throw', 'own  a.cjs:2  throw', 'wait  a.cjs:4  throw']);
    expect([stderr.includes("word: 'loud'"), exit]).toEqual([true, 0]);
  });

  test('--catch all stops with the variables where a rejection reaches an await, and not if a package handles it', async () => {
    const files = {
      'node_modules/lib/index.js': `exports.query = () => new Promise((_, reject) => setTimeout(reject, 1, new Error('down')));
        exports.quiet = () => (async () => { await 0; null.x })().catch(() => {});`,
      'a.cjs': `const lib = require('lib');
        async function handle(id) {
          await lib.quiet();
          for (const page of [3]) await lib.query();
        }
        (async () => { await handle(7) })().catch(() => {});`,
    };
    const { stderr, exit } = await debug(['--catch', 'all', 'a.cjs'], files);
    expect([stopsIn(stderr), exit]).toEqual([['handle  a.cjs:4  throw'], 0]);
    expect(stderr).toMatch(/^Error: down\n[\s\S]*page: 3\n +id: 7/);
  });

  test('--catch all stops where the user’s files reject a promise', async () => {
    const code = `const now = () => Promise.reject(new Error('now'));
      const later = () => new Promise((_, reject) => setTimeout(function fail() { reject('later') }));
      async function read() { await require('fs').promises.readFile('missing') }
      now().catch(later).catch(read).catch(() => {});`;
    const { stderr } = await debug(['--catch', 'all', 'a.cjs'], { 'a.cjs': code });
    expect(stopsIn(stderr)).toEqual(['now  a.cjs:1  throw', 'fail  a.cjs:2  throw', 'read  a.cjs:3  throw']);
  });
});

test('the this of an async arrow function is the one around it, at a stop and at a throw', async () => {
  const code = `class Shop { id = 7; sell = async () => { debugger; this.id.x.y } }
    new Shop().sell.call(new Map());`;
  const { stderr } = await debug(['a.cjs'], { 'a.cjs': code });
  expect(stderr.match(/this: \w+/g)).toEqual(['this: Shop', 'this: Shop']);
});

test('a frame in another vm context has its variables', async () => {
  const code = 'require("vm").runInNewContext("(function inner(word) {\\n debugger })(\'far\')", {}, "/far.js")';
  expect((await debug(['a.cjs'], { 'a.cjs': code })).stderr).toMatch(/^inner {2}\/far\.js:2[\s\S]*word: 'far'/);
});

test('a command is followed into vitest’s threads', async () => {
  const home = homeWithPackages({
    'a.test.ts':
      'import { test } from "vitest";\ntest("adds", () => {\n  const sum: number = 42;\n  void sum.toFixed();\n});',
  });
  const command = [process.execPath, 'node_modules/vitest/vitest.mjs', 'run', '--pool=threads', '--no-cache'];
  const { stderr, exit } = await debug(['--break', 'a.test.ts:4', '--', ...command], {}, { home });
  expect([stderr, exit]).toEqual([expect.stringMatching(/a\.test\.ts:4 [\s\S]*sum: 42/), 0]);
});

test.each([
  [['--debug', '--catch', 'some', 'a.js'], 2, '--catch takes all, uncaught or off'],
  [['--debug', '--break', 'main', 'a.js'], 2, '--break takes FILE:LINE'],
  [['--debug', '--json', 'a.js'], 2, '--json does not work with the debugger'],
  [['--debug', '--'], 2, 'needs a command'],
  [['--break', 'a.js:1'], 2, 'works only with --debug or --attach'],
  [['--debug', '--', 'no-such-command'], 127, 'cannot run no-such-command'],
])('%j is refused', async (args, exit, message) => {
  expect(await run(args)).toEqual({ stdout: '', stderr: expect.stringContaining(message), exit });
});

test('at the ordinary prompt, :break and :step point to --debug', async () => {
  const { stderr } = await run([], { lines: [':break f', ':step'] });
  expect(stderr.match(/objscope --debug FILE/g)).toHaveLength(2);
});
