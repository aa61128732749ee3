import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { anchorOf, parseFunction } from '../../src/agent/signatures/from-source.js';
import { createReader } from '../../src/agent/signatures/index.js';

const infoOf = (code, site) => createReader({ packages: false }).functionInfo(runInThisContext(code), site);
const textOf = (code, site) => infoOf(code, site).signatures[0].text;
const only = (literal) => `((holder) => holder[Reflect.ownKeys(holder)[0]])(${literal})`;

describe('parameters', () => {
  test.each([
    ['(function none() {})', 'none()'],
    ['(function f(a, b = [1, ")"], ...more) {})', 'f(a, b = [1, ")"], ...more)'],
    ['(function f(a /* ) */, // b)\n c,) {})', 'f(a, c)'],
    ['(function f({\n  a, // first\n  b = /[/)]/,\n} = {}, [c, , d]) {})', 'f({ a, b = /[/)]/ } = {}, [c, , d])'],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: it is source text
    ['(function f(t = `(${`)`}`, g = (x) => { x }, n = (1, 2)) {})', 'f(t = `(${`)`}`, g = (x) => { x }, n = (1, 2))'],
    ['(async function* walk(tree) {})', 'async *walk(tree)'],
    ['(x => x)', '(x)'],
    ['(async x => x)', 'async (x)'],
    ['(async => async)', '(async)'],
    ['(async (a, b) => a)', 'async (a, b)'],
    ['new Function("a", "b = 2", "")', 'anonymous(a, b = 2)'],
    ['(function sloppy(yield, await, twice, twice) {})', 'sloppy(yield, await, twice, twice)'],
    [only('{ async(a) {} }'), 'async(a)'],
    [only('{ class(a) {} }'), 'class(a)'],
    [only('{ function(a) {} }'), 'function(a)'],
    [only('{ [String("k")](a) {} }'), 'k(a)'],
    [only('{ m(a = super.x, b = new.target) {} }'), 'm(a = super.x, b = new.target)'],
    ['(class { #n; static m(a = this.#n) {} }).m', 'm(a = this.#n)'],
  ])('%s', (code, text) => expect(textOf(code)).toBe(text));

  test('are also given as data', () => {
    expect(infoOf('(function f(a, b = 1, ...c) {})').signatures[0]).toMatchObject({
      from: 'source',
      params: [
        { name: 'a', optional: false, rest: false },
        { name: 'b', default: '1', optional: true, rest: false },
        { name: 'c', rest: true },
      ],
    });
  });

  test.each([
    ['run', 'run(a)'],
    ['#run', '#run(a)'],
    ['two words\n', "'two words\\n'(a)"],
    [Symbol.iterator, '[Symbol.iterator](a)'],
    [Symbol('tag'), '[Symbol(tag)](a)'],
  ])('take their name from the key %s', (key, text) => {
    expect(textOf('(function other(a) {})', { key, holder: {}, receiver: {} })).toBe(text);
  });
});

describe('arguments', () => {
  test.each([
    ['(function f() { return g.apply(this, arguments) })', 'f(…)'],
    ['(function f(first) { return () => [...arguments] })', 'f(first, …)'],
    ['(async function f() { await g(arguments[0]) })', 'async f(…)'],
    ['(function f() { return arguments.length })', 'f(…)'],
    ['(function f(a) { return arguments.length > 0 })', 'f(a)'],
    ['(function f() { return function () { return arguments } })', 'f()'],
    ['(function f() { return this.arguments + "arguments" })', 'f()'],
    ['(class A extends Object { constructor(a) { super(a, arguments[1]) } })', 'new A(a, …)'],
    ['(class A { constructor() {} *m() { return arguments } })', 'new A()'],
  ])('%s', (code, text) => expect(textOf(code)).toBe(text));
});

describe('classes', () => {
  test.each([
    ['(class Pool { constructor(size = 4) {} })', 'new Pool(size = 4)'],
    ['(class Bare {})', 'new Bare()'],
    [
      '(class A { static constructor(no) {} inner = class { constructor(no) {} }\n "constructor"(yes) {} })',
      'new A(yes)',
    ],
    ['(class A { ["constructor"](no) {} m() { return /}/.test(this.constructor(1)) } })', 'new A()'],
    ['(class A extends class { constructor(base) {} } { constructor(own) { super() } })', 'new A(own)'],
    ['(class A extends function Old(legacy) {} {})', 'new A(legacy)'],
    ['(class A extends class { constructor(b) {} } { constructor(...all) { super(...all); } })', 'new A(b)'],
    ['(class A extends null {})', 'new A()'],
  ])('%s', (code, text) => expect(textOf(code)).toBe(text));

  test('name the base whose constructor they use', () => {
    const info = infoOf('(class C extends class B extends class A { constructor(id) {} } {} {})');
    expect(info).toMatchObject({ inheritedFrom: 'A', signatures: [{ text: 'new C(id)' }] });
  });
});

describe('wrappers', () => {
  test.each([
    ['(async function add(a, b, c = 3) {}).bind(null, 1)', 'async add(b, c = 3)'],
    ['(function add(a, b, ...more) {}).bind(null, 1).bind(null, 2, 3)', 'add(...more)'],
    ['(class Box { constructor(w, h) {} }).bind(null, 1)', 'new Box(h)'],
    ['new Proxy(function inner(a) {}.bind(null), new Proxy({}, { get() { throw 1 } }))', 'inner(a)'],
    ['(({ proxy, revoke }) => (revoke(), proxy))(Proxy.revocable(function gone(a) {}, {}))', '(…)'],
  ])('%s', (code, text) => expect(textOf(code)).toBe(text));
});

test('a comment among plain parameters, which sends them to the tokenizer, changes nothing', () => {
  const initial = fc.constantFrom('', ' = 0', '=-1.5', " = 'utf-8'", ' = {}', '\n  = []', ' = a.b', ' = 1 ==\n 2');
  const ending = fc.constantFrom('', 'last,\n', '...rest', '... rest ');
  const form = fc.constantFrom(
    '(function f(LIST) {})',
    '(async function* (LIST){})',
    '((LIST) => 1)',
    '(async(LIST)=>1)',
  );
  fc.assert(
    fc.property(fc.array(initial, { maxLength: 4 }), ending, form, (initials, last, code) => {
      const list = initials.map((one, index) => `p${index}${one}, `).join('') + last;
      const [plain, commented] = [list, `/**/${list}`].map((text) => runInThisContext(code.replace('LIST', text)));
      expect(parseFunction(plain)).toEqual(parseFunction(commented));
      expect(anchorOf(plain)).toBe(anchorOf(commented));
    }),
    { seed: 7, numRuns: 300 },
  );
});

test('a long body is not parsed', () => {
  expect(textOf(`(function big(a, b) { ${'a++;'.repeat(1e6)} })`)).toBe('big(a, b)');
});

test('a constructor beyond the scanned length falls back to the arity', () => {
  const [signature] = infoOf(`(class Big { m() { ${'a++;'.repeat(1e5)} } constructor(a, b) {} })`).signatures;
  expect(signature).toMatchObject({ text: 'new Big(…) /* arity 2 */', from: 'arity' });
});

test('getters on the function are not run', () => {
  const fn = (a) => a;
  let runs = 0;
  for (const key of ['name', 'length', 'toString']) Object.defineProperty(fn, key, { get: () => runs++ });
  expect(createReader({ packages: false }).functionInfo(fn).signatures[0].text).toBe('(a)');
  expect(runs).toBe(0);
});
