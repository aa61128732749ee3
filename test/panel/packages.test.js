import { expect, test } from 'vitest';
import { installed } from '../declarations/support.js';
import { pipe, run } from '../support/run.js';
import { openPrompt } from '../support/screen.js';

const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

async function reportOn(code, files) {
  return JSON.parse((await run(['-e', code, '--json'], { files })).stdout);
}

test('a crowded module shows declared classes and functions, and not its helpers', async () => {
  const files = installed('loom', {
    'index.js': [
      numbered(20, (n) => `exports.helper${n} = () => {};`),
      numbered(40, (n) => `exports.Frame${n} = class {};`),
      numbered(40, (n) => `exports.weave${n} = (a) => {};`),
    ].join('\n'),
    'index.d.ts': numbered(40, (n) => `export class Frame${n} {}\nexport function weave${n}(rows: number): void;`),
  });
  const screen = await openPrompt({ columns: 60, rows: 15, files });
  await screen.enter('loom = require("loom");');
  await screen.enter('loom.weave0?');
  const shown = await screen.enter('loom');
  expect(shown).toMatch(/Classes.*new Frame1\(\).*Functions.*weave1\(rows: number\): void.*Others.*Frame2/s);
  expect(shown).not.toContain('helper');
});

test("a subclass of Node's shows its instance methods, and not the statics that it inherits", async () => {
  const screen = await openPrompt({ columns: 60, rows: 15 });
  const shown = await screen.enter('class Bell extends events.EventEmitter { ring() {} }');
  expect(shown).toMatch(/Instance methods.*\n.*ring\(\)/);
  expect(shown).not.toContain('Static');
});

test("the global object shows the user's variables first", async () => {
  const screen = await openPrompt({ columns: 60, rows: 15 });
  await screen.enter('harvest = 7;');
  expect(await screen.enter('globalThis')).toContain('harvest: 7');
});

test('minified names say nothing, and a factory that borrows a prototype is no class', async () => {
  const files = installed('tide', {
    'index.js': `class M { rise() {} } function O(t) { return new M() } O.prototype = M.prototype;
      O.low = function S() {}; O.high = function _high() {}; O.ebb = function retreat() {}; module.exports = O;`,
    'index.d.ts': 'export = tide; declare function tide(port: string): object;',
  });
  const { kind, signatures, methods } = await reportOn('require("tide")', files);
  expect([kind, signatures[0].text]).toEqual(['function', 'tide(port: string): object']);
  expect(methods.map(({ flags }) => flags)).toEqual([[], [], ['named retreat']]);
});

test('a function with a capital that only reads `this` is a method', async () => {
  const { methods } = await reportOn('({ log: function LOG(text) { this.write(text) } })');
  expect(methods[0].signatures[0].text).toBe('log(text)');
});

test('thousands of exports behind getters are all read', async () => {
  const lines = numbered(3000, (n) => `const v${n} = ${n}; give("v${n}", () => v${n});`);
  const files = { 'big.cjs': `const give = (key, get) => Object.defineProperty(exports, key, { get });\n${lines}` };
  const { stdout } = await pipe(['require("./big.cjs")'], { files });
  expect(stdout).toMatch(/v999: 999/);
});

test('an export whose getter has an effect is not run, and the others are', async () => {
  const files = {
    'mixed.cjs': `const plain = 1, counter = { runs: 0, get next() { return ++this.runs } };
      Object.defineProperties(exports, { a: { get: () => counter.next }, b: { get: () => plain }, c: { get: () => counter.runs } });`,
  };
  const { attributes } = await reportOn('require("./mixed.cjs")', files);
  expect(attributes.map(({ preview }) => preview)).toEqual(['(not run: may have side effects)', '1', '0']);
});

test("a package that passes on one of Node's modules has that module's types", async () => {
  const files = installed('more-os', {
    'index.js': 'exports.hostname = () => {}; exports.age = () => {};',
    'index.d.ts': `import * as os from 'os';\nexport * from 'os';\nexport const age: typeof os.uptime;`,
  });
  const { methods } = await reportOn('require("more-os")', files);
  expect(methods.map(({ signatures }) => signatures[0].text)).toEqual(['hostname(): string', 'age(): number']);
});

test('a handler that may be null is an attribute', async () => {
  const files = installed('pipe', {
    'index.js': 'exports.Pipe = class { get onend() { return null } flush() {} }',
    'index.d.ts': 'export class Pipe { onend: (() => void) | null; flush(): void }',
  });
  const { attributes, methods } = await reportOn('new (require("pipe").Pipe)()', files);
  expect([attributes, methods].map((members) => members.map(({ name }) => name))).toEqual([['onend'], ['flush']]);
});

test(':doc says a summary once, and leaves no gap for an image', async () => {
  const files = {
    'a.cjs':
      '/**\n * @summary Spins.\n * @description Spins.\n *\n * ![](a.png)\n *\n * Fast.\n */\nexports.spin = () => {};',
  };
  const { stdout } = await pipe(['require("./a.cjs").spin?'], { files });
  expect(stdout).toMatch(/source\n\nSpins\.\n\nFast\./);
});

test('a default export that a factory made in another file has its declaration', async () => {
  const sources = {
    'index.js': `import { make } from './make.js'; export default make();`,
    'make.js': 'export const make = () => (a) => {};',
    'index.d.ts': 'export default function parse(words: string[]): void;',
  };
  const files = installed('argue', sources, { type: 'module', exports: './index.js' });
  const { stdout } = await pipe(['import parse from "argue";', 'parse'], { files });
  expect(stdout).toContain('(words: string[]): void');
});

test(':doc lists a method that a getter makes on first use among the methods', async () => {
  const files = installed('dye', {
    'index.js': 'exports.Vat = class { get dip() { return this.made = () => {} } }',
    'index.d.ts': 'export class Vat { dip(seconds: number): void }',
  });
  const { stdout } = await pipe(['new (require("dye").Vat)()?'], { files });
  expect(stdout).toMatch(/Methods.*\n {2}dip\(seconds: number\): void/);
});
