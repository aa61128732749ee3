import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { members, viewOf } from '../../src/agent/describe/index.js';
import { make, named, names, previews, report } from './support.js';

class Vehicle {
  static fleet = 3;
  #serial = 'V-1';
  wheels = 4;
  get serial() {
    return this.#serial;
  }
  drive(distance) {
    return distance;
  }
  honk() {}
}

class Truck extends Vehicle {
  static #built = 12;
  #load = [1, 2];
  static build(kind) {
    return kind + Truck.#built;
  }
  get #weight() {
    return this.#load.length * 500;
  }
  #weigh(unit) {
    return this.#weight + unit;
  }
  drive(distance, slowly = true) {
    return this.#weigh(distance, slowly);
  }
}

test('attributes stand in definition order, own before inherited', () => {
  const { attributes, type, chain } = report(new Truck());
  expect([type, ...names(chain)]).toEqual(['Truck', 'Truck', 'Vehicle', 'Object']);
  expect(attributes.map(({ name, owner, preview }) => [name, owner, preview])).toEqual([
    ['wheels', null, '4'],
    ['#serial', null, "'V-1'"],
    ['#load', null, '[1, 2]'],
    ['#weight', 'Truck', '1000'],
    ['serial', 'Vehicle', "'V-1'"],
  ]);
});

test('an overridden method shows once, marked', () => {
  const { methods } = report(new Truck());
  expect(methods.map(({ name, owner }) => `${owner}.${name}`)).toEqual(['Truck.drive', 'Truck.#weigh', 'Vehicle.honk']);
  expect(methods[0].flags).toContain('overrides Vehicle');
});

test('what every object inherits is counted, and listed with `all`', () => {
  expect(report({}).omitted).toContainEqual({ section: 'methods', owner: 'Object', count: 10, reason: 'folded' });
  expect(named(report({}, { all: true }).methods, 'hasOwnProperty').owner).toBe('Object');
});

test('private members can be left out, of previews too', () => {
  const secret = make('return new (class Secret { #pin = 4711 })()');
  expect(report({ secret }).attributes[0].preview).toBe('Secret { #pin: 4711 }');
  expect(JSON.stringify([report({ secret }, { private: false }), report(secret, { private: false })])).not.toMatch(
    /4711/,
  );
});

test('a class and its base can each have a private field of one name', () => {
  const both = make("class A { #id = 'a' }; class B extends A { #id = 'b' }; return new B()");
  expect(report(both).attributes.map(({ owner, preview }) => `${owner} ${preview}`)).toEqual(["A 'a'", "B 'b'"]);
});

test('a class shows its statics and what its instances get', () => {
  const { kind, attributes, methods } = report(Truck);
  expect(kind).toBe('class');
  expect(previews(attributes)).toMatchObject({ '#built': '12', fleet: '3', serial: '(not run: needs an instance)' });
  expect(named(methods, 'build').flags).toContain('static');
  expect(named(methods, 'honk')).toMatchObject({ owner: 'Vehicle', flags: expect.arrayContaining(['instance']) });
});

test('an ES5 constructor is known even when its prototype was replaced', () => {
  const dog = make(
    'function Pet() {}; function Dog() {}; Dog.prototype = Object.create(Pet.prototype); return new Dog()',
  );
  expect(names(report(dog).chain)).toEqual(['Dog', 'Pet', 'Object']);
});

test('two classes of one name in a chain are told apart', async () => {
  const { Server } = await import('node:http');
  expect(names(report(new Server()).chain)).toEqual(['Server', 'net.Server', 'EventEmitter', 'Object']);
});

test('a method stored under another name shows both', () => {
  expect(report({ alias: function original() {} }).methods[0].flags).toContain('named original');
});

test.each([
  [Object.freeze({ a: 1 }), 'frozen'],
  [Object.seal({ a: 1 }), 'sealed'],
  [Object.preventExtensions({ a: 1 }), 'not extensible'],
  [Object.create(null), 'it has no prototype'],
  [runInNewContext('[1]'), 'it comes from another realm'],
  [Object.assign(new Truck(), { constructor: Map }), "its constructor property says Map, but its prototype is Truck's"],
  [
    Object.defineProperty({}, Symbol.toStringTag, { value: 'Map' }),
    "its type tag says 'Map', which is not in its prototype chain",
  ],
  [{ [Symbol.toStringTag]: 'Date' }, "its type tag says 'Date', which is not in its prototype chain"],
])('what is unusual gets a note (%#)', (value, note) => {
  expect(report(value).notes).toEqual([note]);
});

test('a constructor property is no news when its prototype has none', () => {
  const big = make('function Big() { this.constructor = Big } Big.prototype = { abs() {} }; return new Big()');
  expect(report(big).notes).toEqual([]);
});

test("the language's own tags are no news", () => {
  for (const value of [Math, new Map(), new Intl.NumberFormat(), new Uint8Array(1), Buffer.alloc(1), Truck.prototype]) {
    expect(report(value).notes).toEqual([]);
  }
});

test('members() filters live members', () => {
  const truck = new Truck();
  const keys = (filter) => members(truck, filter).map(({ key }) => key);
  expect(keys({ kind: 'attribute', own: true, private: false })).toEqual(['wheels']);
  expect(keys({ kind: 'method', private: true })).toEqual(['#weigh']);
  expect(keys({ name: /^.?serial$/g })).toEqual(['#serial', 'serial']);
  expect(members(truck, { name: 'honk' })[0].value).toBe(Vehicle.prototype.honk);
});

test('every path evaluates to its member', () => {
  const value = {
    plain: 1,
    'two words': 2,
    "it's\n": 3,
    7: 4,
    [Symbol.for('a')]: 5,
    [Symbol('b')]: 6,
    ['__proto__']: 7,
  };
  const map = new Map([
    ['k', 8],
    [{}, 9],
    [-1n, 10],
  ]);
  for (const [subject, list] of [
    [value, viewOf(value).attributes],
    [map, viewOf(map).entries],
  ]) {
    const slots = list.slice(0, Infinity);
    expect(slots.length).toBeGreaterThan(2);
    for (const slot of slots) expect(make(`return ${slot.pathFrom('arg')}`, subject)).toBe(slot.read().value);
  }
});

test('a slot runs setters, writes private fields, and says why it is refused', () => {
  const slotOf = (value, name) => named(viewOf(value).attributes.slice(0, Infinity), name);
  const truck = new Truck();
  slotOf(truck, '#serial').write('V-2');
  expect(truck.serial).toBe('V-2');
  expect(() => slotOf(truck, 'serial').write(1)).toThrow('Cannot set serial: it has a getter and no setter');
  expect(() => slotOf(Object.freeze({ a: 1 }), 'a').write(2)).toThrow(/frozen/);
});
