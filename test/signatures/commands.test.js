import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { makeHome } from '../support/home.js';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt } from '../support/screen.js';

async function printed(lines, options) {
  const { stdout, stderr } = await pipe(lines, options);
  expect(stderr).toBe('');
  return stdout;
}

const kitchen = {
  'node_modules/kitchen/package.json': '{ "name": "kitchen", "version": "1.2.3", "description": "Cooks things." }',
  'node_modules/kitchen/index.js': 'exports.boil = function (a) {};',
  'node_modules/kitchen/index.d.ts': '/** Boils an egg. */\nexport function boil(minutes: number): boolean;',
};

describe(':doc', () => {
  test('shows every part of a comment', async () => {
    const files = {
      'mix.cjs': `/**
 * Mixes **two** colours.
 * @param {string} a The first.
 * @returns {string} The blend.
 * @deprecated Use \`blend\`.
 * @example
 * mix('red')
 */
exports.mix = function mix(a) {};`,
    };
    expect(await printed([':doc require("./mix.cjs").mix'], { files })).toBe(`mix(a: string): string
mix.cjs:9 · from its JSDoc

Deprecated
  Use \`blend\`.

Mixes two colours.

Parameters
  a  The first.

Returns
  The blend.

Example
  mix('red')
`);
  });

  test('takes attributes, instances and classes, and evaluates its expression once', async () => {
    const lines = [
      'let made = 0;',
      '/** A lamp. */ class Lamp { /** In watts. */ power = 40; /** Lights it. */ on(level) {} };',
      ':doc (made++, new Lamp()).power',
      'new Lamp()?',
      ':doc Lamp.on',
      ':doc Map.prototype.size',
      'made',
    ];
    const text = await printed(lines);
    expect(text).toMatch(/power: number = 40\n\nIn watts\./);
    expect(text).toMatch(/an instance of Lamp\n\nA lamp\.[\s\S]*Methods from Lamp\n {2}on\(level\)\n +Lights it\./);
    expect(text).toMatch(/^on\(level\)\nREPL2:1/m);
    expect(text).toMatch(/size: number\n[\s\S]*\n1\n$/);
  });

  test('takes a package by name, waits for its types, and lists modules', async () => {
    const text = await printed([':doc "kitchen"', ':doc modules'], { files: kitchen });
    expect(text).toMatch(/module kitchen 1\.2\.3[\s\S]*boil\(minutes: number\): boolean\n +Boils an egg\./);
    expect(text).toMatch(/node:fs\/promises[\s\S]*kitchen +1\.2\.3 +Cooks things\./);
  });

  test('says what is wrong', async () => {
    const { stderr } = await pipe([
      ':doc "absent"',
      ':doc Math.absent',
      ':doc (null).x',
      ':source Math.max',
      ':stub 1',
    ]);
    expect(stderr).toMatch(
      /no module named "absent".*\nMath has no member absent\n\(null\) is null\nMath\.max is native code.*\n1 is not a class/,
    );
  });
});

describe('typed code', () => {
  test('keeps apart the docs of overloads that differ only in their tags', async () => {
    const text = await printed([
      '/** Picks. @param a the text */ function pick(a: string): string;',
      '/** Picks. @param a the count */ function pick(a: number): number;',
      'function pick(a: any) { return a };',
      'pick?',
    ]);
    expect(text).toMatch(/the text[\s\S]*the count/);
  });

  test('keeps a comment and overloads from the inputs before it', async () => {
    const lines = [
      '/**',
      ' * Halves it.',
      ' * @param {number} n',
      ' */',
      'function half(n) { return n / 2 };',
      'half?',
      '/** Picks. */ function pick(a: string): string;',
      'function pick(a: number): number;',
      'function pick(a: any) { return a };',
      'pick?',
    ];
    const text = await printed(lines);
    expect(text).toMatch(/half\(n: number\)\n.*\n\nHalves it\./);
    expect(text).toMatch(/pick\(a: string\): string\npick\(a: number\): number\n.*\n\nPicks\./);
  });

  test('is told from an identical input', async () => {
    const text = await printed(['all = [];', ...Array(3).fill('all.push((a) => a);'), 'all[1]?', 'all[2]?', 'all[0]?']);
    expect(text.match(/REPL\d+/g)).toEqual(['REPL3', 'REPL4', 'REPL2']);
  });

  test('is shown as typed, however it was rewritten', async () => {
    const typed = 'const [a, b] = await [(x: 1) => import("os"), (x: 2) => 0];';
    const plain = 'await 0; /** Loads. */ const load = () => import("os");';
    const text = await printed([typed, 'a?', 'b?', 'a??', plain, 'load?', 'load??']);
    expect(text).toMatch(/^\(x: 1\)\n.*\n\(x: 2\)\n/);
    for (const part of [typed, plain, '\nLoads.\n']) expect(text).toContain(part);
  });
});

describe(':source', () => {
  const files = { 'pot.cjs': '\nmodule.exports = class Pot {\n  get size() {\n    return 1;\n  }\n};\n' };

  test("shows an instance's class, and a getter, with line numbers", async () => {
    const text = await printed(['pot = new (require("./pot.cjs"))();', ':source pot', 'pot.size??'], { files });
    expect(text).toMatch(/^pot\.cjs:2\n2 {2}module\.exports = class Pot \{\n3 {4}get size/);
    expect(text).toContain('pot.cjs:3\n3  get size() {\n4    return 1;\n5  }\n');
  });

  test('pages what is taller than the window', async () => {
    const screen = await openPrompt({
      rows: 12,
      files: { 'long.cjs': `exports.f = () => {\n${'  0;\n'.repeat(50)}};` },
    });
    await screen.enter(':source require("./long.cjs").f', /1-11 of 53/);
    screen.type(KEYS.escape);
    await screen.waitFor(() => !screen.isAlternate);
  });
});

test(':edit passes the path as an argument, and refuses typed code', async () => {
  const name = "it's $HOME; a.cjs";
  const home = makeHome({
    [name]: '\n\nexports.f = () => {};',
    'editor.cjs': "require('fs').writeFileSync('arguments.json', JSON.stringify(process.argv.slice(2)))",
  });
  const lines = [`:edit require(${JSON.stringify(`./${name}`)}).f`, ':edit () => {}'];
  const { stderr } = await pipe(lines, { home, env: { EDITOR: `"${process.execPath}" editor.cjs` } });
  expect(JSON.parse(readFileSync(join(home, 'arguments.json'), 'utf8'))).toEqual(['+3', join(home, name)]);
  expect(stderr).toMatch(/^It was typed at the prompt/);
});

describe(':stub', () => {
  test('is a subclass that behaves as its base, for any key and parameter', async () => {
    const base = `const hidden = 7;
      class Root { inherited(a) { return a } }
      class Odd extends Root {
        constructor({ id }, [first] = [hidden]) { super(); this.made = [id, first] }
        defaults(a = hidden, b = { c: [1] }, d = this.made) { return [a, b, d] }
        patterns({ a }, { b }, options, ...[c]) { return [a, b, options, c] }
        'it\\'s\\n'(a) { return a }
        '#fake'() { return 1 }
        0() { return 0 }
        [Symbol.for('a"b')]() { return 2 }
        [Symbol('secret')]() {}
        *[Symbol.iterator]() { yield 3 }
        counts() { return arguments.length }
        get both() { return this.kept }
        set both(value) { this.kept = value }
        static make(a) { return a }
      }
      Odd.prototype.sloppy = function (yield, package, octal = 010) {};`;
    const stub = await printed([base.replaceAll('\n', ' '), ':stub Odd']);
    const use = (type) => `const o = new ${type}({ id: 1 }); o.both = 4;
      JSON.stringify([o.made, o.defaults(), o.patterns({ a: 1 }, { b: 2 }, 3, 4), o['it\\'s\\n'](5), o['#fake'](), o[0](),
        o[Symbol.for('a"b')](), [...o], o.counts(1, 2), o.both, o.inherited(6), ${type}.make(8)])`;
    expect(runInNewContext(`${base}\n${stub}\n${use('MyOdd')}`)).toBe(runInNewContext(`${base}\n${use('Odd')}`));
    expect(runInNewContext(`${base}\n${stub}\nReflect.ownKeys(MyOdd.prototype).length`)).toBe(12);
    expect(stub).toContain('defaults(a, b = { c: [1] }, d) {');
  });

  test('keeps a missing argument missing for a built-in class', async () => {
    const stub = await printed([':stub Array']);
    expect(stub).toContain('// at(index: number): T | undefined');
    expect(runInNewContext(`${stub}; const a = new MyArray(1, 2, 3); a.splice(2); a.reduce((x, y) => x + y)`)).toBe(3);
  });
});

test("a method's row shows a link in its doc as plain words", async () => {
  const text = await printed([
    'class Tap { /** Fills a {@link Pipe} or {@linkcode Tank|the tank}. Then more. */ open() {} };',
    'new Tap()',
  ]);
  expect(text).toMatch(/open\(\) +Fills a Pipe or the tank\.\n/);
});
