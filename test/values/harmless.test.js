import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { createContext, runInContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isIndex, keyName } from '../../src/agent/describe/keys.js';
import { evaluateGuarded } from '../../src/agent/inspector/guard.js';
import { format } from '../../src/library.js';
import { widthOfText } from '../../src/text/width.js';
import { executable, root } from '../support/home.js';
import { run, runNode } from '../support/run.js';
import { make, named, names, previews, report } from './support.js';

const tally = { runs: 0 };
const counted = () => ++tally.runs;
const countingTraps = Object.fromEntries(
  Object.getOwnPropertyNames(Reflect).map((trap) => [trap, (...args) => counted() && Reflect[trap](...args)]),
);

const TEMPTING = ['then', 'toJSON', 'toString', 'valueOf', 'length', 'splice', 'name', 'message', 'stack', 'size'];
const key = fc.oneof(
  fc.constantFrom(
    ...TEMPTING,
    'constructor',
    'prototype',
    '__proto__',
    'cause',
    'next',
    'href',
    '0',
    '漢字',
    '\x1b[2J',
  ),
  fc.constantFrom(Symbol.iterator, Symbol.toStringTag, Symbol.toPrimitive, inspect.custom, Symbol('\n')),
  fc.string({ unit: 'binary', maxLength: 4 }),
);
const BASES = {
  object: () => ({}),
  bare: () => Object.create(null),
  array: (link) => [link, link],
  map: (link) => new Map([[link, link]]),
  set: (link) => new Set([link]),
  weakMap: (link) => new WeakMap([[tally, link]]),
  error: () => new Error('boom'),
  promise: (link) => {
    const promise = Promise.reject(link);
    promise.catch(() => {});
    return promise;
  },
  longArray: () => new Array(3000).fill(0),
  fn: (link) => () => link,
  // The receiver of a bound function cannot be screened, as docs/values.md says.
  bound: (link) => counted.bind(null, link),
  type: () => class {},
  regexp: () => /x/,
  date: () => new Date(0),
  bytes: () => new Uint8Array(3),
  heir: (link) => Object.create(link),
  holder: (link) =>
    new (class {
      #held = link;
      get held() {
        return this.#held;
      }
    })(),
  generator: (link) =>
    (function* (held) {
      yield held;
    })(link),
};
const nodeSpec = fc.record({
  base: fc.constantFrom(...Object.keys(BASES)),
  isProxied: fc.nat(3).map((n) => n === 0),
  members: fc.array(fc.tuple(key, fc.constantFrom('link', 'getter', 'method', 'text'), fc.nat(5), fc.boolean()), {
    maxLength: 5,
  }),
});

function buildGraph(specs) {
  const targets = [];
  const nodes = [];
  for (const { base, isProxied } of specs) {
    targets.push(BASES[base](nodes.at(-1) ?? {}));
    nodes.push(isProxied ? new Proxy(targets.at(-1), countingTraps) : targets.at(-1));
  }
  for (const [index, { members }] of specs.entries()) {
    for (const [name, how, to, enumerable] of members) {
      const values = { link: nodes[to % nodes.length], method: counted, text: '\x07全角\r'.repeat(to * 9) };
      const descriptor = how === 'getter' ? { get: counted } : { value: values[how] };
      try {
        Reflect.defineProperty(targets[index], name, { ...descriptor, enumerable });
      } catch {
        // An array's length takes only numbers.
      }
    }
  }
  return { value: nodes.at(-1), target: targets.at(-1) };
}

test('any graph is described whole, as JSON, within the width, and none of its code runs', () => {
  const property = fc.property(
    fc.array(nodeSpec, { minLength: 1, maxLength: 4 }),
    fc.integer({ min: 1, max: 90 }),
    (specs, width) => {
      const { value, target } = buildGraph(specs);
      tally.runs = 0;
      const described = report(value, { all: true });
      const text = format(value, { width });
      expect(tally.runs).toBe(0);
      expect(JSON.parse(JSON.stringify(described))).toStrictEqual(described);
      const listed = names([...described.attributes, ...described.methods, ...(described.entries?.items ?? [])]);
      const keys = Reflect.ownKeys(target).filter((name) => !isIndex(name) || Number(name) < 100);
      const isExcused = described.notes.includes('keys other than its indices could not be listed');
      if (!isExcused) expect(listed).toEqual(expect.arrayContaining(keys.map(keyName)));
      expect(text).not.toMatch(/(?!\n)\p{Cc}/u);
      expect(Math.max(...text.split('\n').map(widthOfText))).toBeLessThanOrEqual(width);
    },
  );
  fc.assert(property, { seed: 20_26, numRuns: 200 });
});

test('an error whose message leads back to it is described once', () => {
  const proxy = new Proxy(new Error('e'), countingTraps);
  proxy.message = proxy;
  tally.runs = 0;
  expect(report(proxy).summary).toBe('Proxy([Error: [circular]])');
  expect(tally.runs).toBe(0);
});

test('what a promise or a proxy holds is screened before the inspector sees it', () => {
  const touchy = Object.defineProperty({}, 'splice', { get: counted });
  class Job extends Promise {}
  tally.runs = 0;
  expect(report(Job.resolve(touchy)).summary).toBe('Job { {…} }');
  expect(report(new Proxy(new Proxy(touchy, {}), {})).attributes[0].name).toBe('splice');
  expect(tally.runs).toBe(0);
});

test('private fields can be read just before a garbage collection', async () => {
  const script = `${library} for (let i = 0; i < 50; i++) format(new (class { #x = 1 })()); gc(); console.log('survived')`;
  expect((await runNode(['--expose-gc', 'main.cjs'], { files: { 'main.cjs': script } })).stdout).toBe('survived\n');
});

test.each([
  ['has', 'new Safe()', true],
  ['lacks', 'Object.create(Safe.prototype)', false],
])('a garbage collection is survived in the middle of reading a field that the object %s', async (_, code, isShown) => {
  const script = `${library}
    const { prototype } = require('node:inspector').Session;
    const { disconnect } = prototype;
    let collections = 0;
    prototype.disconnect = function () { gc(); collections++; disconnect.call(this) };
    class Safe { #code = 1234 }
    console.log(format(${code}).includes('1234'), collections > 0)`;
  const answer = await runNode(['--expose-gc', 'main.cjs'], { files: { 'main.cjs': script } });
  expect(answer).toEqual({ stdout: `${isShown} true\n`, stderr: '', exit: 0 });
});

test('a getter that is refused, endless or throwing is a row that says so', () => {
  const { attributes } = report({
    get counts() {
      return counted();
    },
    get fails() {
      throw new RangeError('no');
    },
    get spins() {
      for (;;);
    },
    fine: 1,
  });
  expect(attributes.map(({ state }) => state)).toEqual(['not-run', 'threw', 'not-run', 'value']);
  expect(previews(attributes)).toMatchObject({ fails: '(threw [RangeError: no])', spins: '(not run: takes too long)' });
});

test('a getter that is slow only the first time is read', () => {
  const readyAt = Date.now() + 120;
  const expression = `(() => { while (Date.now() < ${readyAt}); return 'ready' })()`;
  expect(evaluateGuarded(expression, 100)).toEqual({ state: 'value', value: 'ready' });
});

test('the getters of one view share their time', () => {
  const spin = () => {
    for (;;);
  };
  const slow = Object.defineProperties(
    {},
    Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`g${n}`, { get: spin }])),
  );
  expect(named(report(slow).attributes, 'g5').preview).toBe('(not run: other getters used up the time)');
});

test("a value's getters are read though it spent all its time on describing itself", () => {
  const reply = make(`return new (class Reply {
    [Symbol.for('nodejs.util.inspect.custom')]() { for (;;); }
    toJSON() { for (;;); }
    get status() { return 201 }
  })()`);
  expect(previews(report(reply).attributes)).toEqual({ status: '201' });
});

test.skipIf(process.platform === 'win32')(
  'a quick getter is read while the machine has little time for it',
  async () => {
    const script = `${library}
    const getters = Object.fromEntries([1, 2, 3].map((n) => ['g' + n, { get() { for (let i = 0; i < 3e5; i++); return n } }]));
    format({ get warm() { return 0 } });
    console.log('ready');
    let text = '';
    for (let round = 0; round < 3; round++) text += format(Object.defineProperties({}, getters));
    console.log(text)`;
    const child = spawn(process.execPath, ['-e', script]);
    await once(child.stdout, 'data');
    const output = text(child.stdout);
    for (; child.kill('SIGSTOP'); await sleep(10)) {
      await sleep(120);
      child.kill('SIGCONT');
    }
    expect((await output).match(/g(\d): \1/g)).toHaveLength(9);
  },
);

test('a getter cannot leave a rejected promise behind', async () => {
  const code =
    '({ get a() { return Promise.reject(1) }, get b() { return (async () => { throw 2 })() }, get c() { return new Promise((_, no) => no(3)) } })';
  const { stdout, stderr, exit } = await run([], {
    lines: [code, 'await new Promise((done) => setTimeout(done, 5, "end"))'],
  });
  expect({ stderr, exit }).toEqual({ stderr: '', exit: 0 });
  expect(stdout).toMatch(/c: [\s\S]*'end'/);
});

const library = `const { describe, format } = require(${JSON.stringify(root)});`;

test('everything within two steps of the globals and the built-in modules is described with no warning', async () => {
  const script = `${library}
    process.removeAllListeners('warning');
    const load = (name) => { try { return [require(name)] } catch { return [] } };
    const seen = new Set([globalThis, ...require('node:module').builtinModules.flatMap(load)]);
    for (let step = 0; step < 2; step++) {
      for (const holder of [...seen]) {
        for (const { value } of Object.values(Object.getOwnPropertyDescriptors(holder))) {
          if (Object(value) === value) seen.add(value);
        }
      }
    }
    setTimeout(() => {
      process.on('warning', (warning) => console.error(warning.message));
      for (const value of seen) {
        const { notes, summary } = describe(value);
        if (/cannot be listed|\\(cannot be read/.test(notes + summary)) console.error(summary, notes);
      }
      console.log(seen.size);
    }, 10);`;
  const { stdout, stderr, exit } = await runNode(['main.cjs'], { files: { 'main.cjs': script } });
  expect({ stderr, exit }).toEqual({ stderr: '', exit: 0 });
  expect(Number(stdout)).toBeGreaterThan(1500);
});

test('looking keeps nothing alive', async () => {
  const script = `${library}
    const refs = [
      () => new (class Box { #held = {}; get held() { return this.#held } open() {} })(),
      () => ((secret) => () => secret)({}),
      () => Promise.resolve({}),
      () => new Proxy({}, {}),
      () => (function* () {})(),
      () => new Array(5000).fill(0),
    ].map((make) => { const value = make(); format(value); return new WeakRef(value) });
    setTimeout(() => { gc(); console.log(refs.map((ref) => ref.deref() === undefined).join()) }, 10);`;
  const { stdout } = await runNode(['--expose-gc', 'main.cjs'], { files: { 'main.cjs': script } });
  expect(stdout).toBe('true,true,true,true,true,true\n');
});

test('replaced built-ins and additions to Object.prototype change nothing', async () => {
  const sabotage = `const value = new (class Tin { #n = 1; list = [1, 2]; map = new Map([[1, 2]]); get n() { return this.#n } shut(lid) {} })();
    const fail = () => { throw new Error('replaced') };
    for (const name of ['map', 'filter', 'slice', 'find', 'includes', 'every', 'some', 'flatMap', 'forEach']) Array.prototype[name] = fail;
    Object.keys = Object.entries = Object.getOwnPropertyDescriptor = Reflect.ownKeys = Map.prototype.get = Function.prototype.toString = fail;
    Object.prototype.toJSON = Object.prototype.extra = fail;
    value`;
  const { stdout, stderr } = await run(['-e', sabotage]);
  expect(stderr).toBe('');
  expect(stdout).toMatch(/list: \[1, 2\]\n.*map: Map\(1\) \{ 1 => 2 \}\n.*#n: 1[\s\S]*\bn: 1[\s\S]*shut\(lid\)/);
});

test('with no inspector it shows what reflection gives, and says what is missing', async () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const code = 'new (class Tin { #n = 1; size = new Set([1]); get n() { return this.#n } shut(lid) {} })()';
  const { stdout, exit } = await runNode([permission, '--allow-fs-read=*', executable, '-e', code]);
  expect(exit).toBe(0);
  expect(stdout).toMatch(
    /size: Set\(1\) \{ 1 \}[\s\S]*\bn: \(not run: no inspector[\s\S]*shut\(lid\)[\s\S]*Note: no inspector here/,
  );
});

const LOOKS = [
  'it',
  '[it, it]',
  '({ it })',
  'Object.create(it)',
  ':props it',
  ':table [it, it]',
  ':whos',
  ':find it 1',
  ':diff it, {}',
  ':doc it',
];

test.each([
  [
    'the global of a context over a proxy',
    `const counting = new Proxy({}, { get: (_, trap) => (...args) => ++runs && Reflect[trap](...args) });
     var it = vm.runInContext('this', vm.createContext(new Proxy({ a: 1 }, counting)))`,
  ],
  [
    'the global of a context over getters',
    `var it = vm.runInContext('this', vm.createContext({ get a() { return ++runs }, get splice() { return ++runs } }))`,
  ],
  ['an object that was given a stack', 'var it = { get message() { return ++runs } }; Error.captureStackTrace(it)'],
])('no command runs the code of %s', async (_, setUp) => {
  const lines = [
    `var runs = 0; ${setUp.replaceAll('\n', '')}; runs = 0;`,
    ...LOOKS.flatMap((look) => [look, '"ran " + runs']),
  ];
  const { stdout } = await run([], { lines });
  expect(stdout.match(/'ran \d+'/g)).toEqual(LOOKS.map(() => "'ran 0'"));
});

test("a context's global shows its members, or says that it cannot", () => {
  const globalOver = (sandbox) => runInContext('this', createContext(sandbox));
  expect(previews(report(globalOver({ tea: 4 })).attributes)).toMatchObject({ tea: '4' });
  expect(report(globalOver(new Proxy({}, countingTraps))).notes).toContain(
    'its members cannot be listed without running code',
  );
});

test('an object that was logged after a look is freed', async () => {
  const script = `${library} format(new (class { #a = 1; get b() { return 2 } })());
    const reference = new WeakRef({});
    console.log(reference.deref());
    setTimeout(() => { gc(); console.log(reference.deref()) })`;
  expect((await runNode(['--expose-gc', '-e', script])).stdout).toBe('{}\nundefined\n');
});
