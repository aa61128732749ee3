import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseDocComment } from '../../src/agent/signatures/doc-comment.js';
import { attributeOf, infoOf, requireFirst } from './support.js';

const infoIn = (code) => infoOf(requireFirst({ 'a.cjs': `${code}\nmodule.exports = f;` }).exports);
const comment = (...lines) => `/**\n${lines.map((line) => ` * ${line}\n`).join('')} */\n`;

describe('types', () => {
  test.each([
    [['@param {string} a', '@param {number} [b]', '@return {void}'], 'a, b', 'f(a: string, b?: number): void'],
    [['@param {number=} a', '@param {?Date} [b=now]'], 'a = 1, b', 'f(a: number = 1, b: Date | null = now)'],
    [['@param {...(string|number)} a'], '...a', 'f(...a: (string | number)[])'],
    [['@param {{ x: { y: 1 } }} point', '@param {number} point.x'], '{ x }', 'f({ x }: { x: { y: 1 } })'],
    [['@template {object} T', '@param {Array.<T>} a', '@returns {*}'], 'a', 'f<T extends object>(a: Array<T>): any'],
    [['@param {import("./types.js").Data} a'], 'a', 'f(a: Data)'],
    [['@param {string} renamed', '@param {number} b'], 'a, b', 'f(a, b: number)'],
    [['@param {string} a', '@param {number} b'], '...args', 'f(a: string, b: number)'],
  ])('%j', (lines, params, text) => {
    expect(infoIn(`${comment(...lines)}function f(${params}) {}`).signatures).toMatchObject([{ text, from: 'jsdoc' }]);
  });

  test('stand in for `arguments`', () => {
    expect(infoIn(`${comment('@param {...number} n')}function f() { return arguments }`).texts).toEqual([
      'f(...n: number[])',
    ]);
  });

  test('may declare overloads', () => {
    const overloads = ['string', 'number'].map((type) => comment('@overload', `@param {${type}} a`)).join('');
    expect(infoIn(`${overloads}${comment('@param {*} a')}function f(a) {}`).texts).toEqual([
      'f(a: string)',
      'f(a: number)',
    ]);
  });

  test('leave a signature without any as from the source', () => {
    expect(infoIn('/** Old. @deprecated */ function f(a) {}')).toMatchObject({
      isDeprecated: true,
      signatures: [{ from: 'source' }],
    });
  });
});

describe('a comment', () => {
  test.each([
    '/** Mine. */\nconst f = async (a) => a;',
    '/** Other. */ let x; /** Mine. */ const f = function () {};',
    '/** Other. */\n/** Mine. */\n// a directive for a linter\nfunction f() {}',
    'const { f } = { /** Other. */ e() {}, /** Mine. */ f() {} };',
    "const { f } = {\n  /** Mine. */\n  'f': () => {} };",
    'class C { /** Mine. */ static async f() {} }; const { f } = C;',
    'const o = {};\r\n/** Mine. */\r\no.a = o["b"] = function () {}; const f = o.a;',
    '\ufeff/** Mine. */ function f() {}',
  ])('is found in %j', (code) => expect(infoIn(code).description).toBe('Mine.'));

  test.each([
    '/** Other. */ let x;\nfunction f() {}',
    '/** Other. */ const [f] = [() => {}];',
    '/** Other. */ const outer = () => () => {}; const f = outer();',
    '/** Other. */ const outer = a => b => {}; const f = outer();',
    '/* Plain. */ function f() {}',
    '/** A library. @license MIT */\nfunction f() {}',
  ])('is not taken in %j', (code) => expect(infoIn(code).description).toBeUndefined());

  test('comes from the running code after the file has changed', () => {
    const { home, exports } = requireFirst({ 'a.cjs': '/** Before. */\nexports.f = (a) => a;' });
    writeFileSync(join(home, 'a.cjs'), '/** After. */\n\nexports.f = (b) => b;');
    expect(infoOf(exports.f)).toMatchObject({ description: 'Before.', location: { line: 2, column: 13 } });
  });
});

test('a class has its own comment, its constructor types and commented fields', () => {
  const { exports: Tank } = requireFirst({
    'a.cjs': `/** Holds water. */
      module.exports = class Tank {
        /** Litres. @type {number} */
        level = 0;
        /** The most. */
        static level = 9;
        /** @param {string} label */
        constructor(label) {
          /** What it says. */
          this.label = label;
        }
        /** Whether it is dry. @returns {boolean} */
        get isEmpty() { return this.level === 0 }
      }`,
  });
  expect(infoOf(Tank)).toMatchObject({
    texts: ['new Tank(label: string)'],
    description: 'Holds water.',
    location: { line: 2 },
  });
  const tank = new Tank('a');
  expect(attributeOf(tank, 'level')).toEqual(['number', 'Litres.']);
  expect(attributeOf(Tank, 'level')).toEqual([undefined, 'The most.']);
  expect(attributeOf(tank, 'label')).toEqual([undefined, 'What it says.']);
  expect(attributeOf(tank, 'isEmpty', Tank.prototype)).toEqual(['boolean', 'Whether it is dry.']);
});

test('a comment is taken apart at its tags, but not inside fenced code', () => {
  const raw = comment(
    'See {@link other}.',
    '```ts',
    '@sealed',
    'class A {}',
    '```',
    '@param {T} [a=[1]] - The',
    'first.',
    '@example',
    'f(',
    '  1)',
  );
  expect(parseDocComment(raw)).toEqual({
    description: 'See `other`.\n```ts\n@sealed\nclass A {}\n```',
    isDeprecated: false,
    tags: [
      { name: 'param', subject: 'a', text: 'The\nfirst.' },
      { name: 'example', text: 'f(\n  1)' },
    ],
  });
});
