import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ask, attributeAt, functionText, installed, methodText, overloadsOf, project, siteOf } from './support.js';

const kiln = installed('kiln', {
  'index.js': `
    class Base { cool(a) {} }
    class Kiln extends Base {
      constructor(a) { super(); this.heat = 0; this.stop = this.stop.bind(this) }
      static load(a) {}
      fire(a, b) {} stop(a) {} secret(a) {}
    }
    const shared = { glaze(a) {}, dry(a) {}, pile(a) {} };
    exports.Kiln = Kiln;
    exports.tray = () => Object.assign(function (a) {}, shared);
    exports.other = () => ({ glaze(a) {}, one() {}, two() {}, three() {} });`,
  'index.d.ts': `export * from './kiln'; export { makeTray as tray } from './tray';`,
  'kiln.d.ts': `
    declare class Base { cool(minutes?: number): void }
    /** Bakes clay. */
    export class Kiln extends Base {
      constructor(size: number);
      /** In degrees. */
      heat: number;
      static load(file: string): Kiln;
      fire(cone: number): this;
      fire<T>(plan: T[], /* by step */ options: {
        hold: boolean; // for an hour
      }): T;
      stop(isUrgent: boolean): void;
    }`,
  'tray.d.ts': `
    type Step<Input> = (input: Input) => void;
    interface Shelf { pile(height: number): void }
    interface Tray extends Shelf { (pot: string): void; glaze: Step<'matt' | 'gloss'>; dry: Step<number> }
    export function makeTray(): Tray;`,
});

describe('a package with its own types', () => {
  test('classes', () => {
    const { Kiln } = project(kiln)('kiln');
    const oven = new Kiln();
    expect(functionText(Kiln)).toBe('new (size: number)');
    expect(ask((reader) => reader.signaturesOf(Kiln))[0].comment).toBe('/** Bakes clay. */');
    expect(methodText(Kiln, 'load')).toBe('(file: string): Kiln');
    expect(overloadsOf(oven.fire)).toEqual(['(cone: number): this', '<T>(plan: T[], options: { hold: boolean }): T']);
    expect(methodText(oven, 'cool')).toBe('(minutes?: number): void');
    expect(methodText(oven, 'stop')).toBe('(isUrgent: boolean): void');
    expect(methodText(oven, 'secret')).toBeUndefined();
    expect(attributeAt(oven, 'heat')).toEqual({ type: 'number', comment: '/** In degrees. */' });
  });

  test('what a factory makes is known by its members, and one shared name is not enough', () => {
    const { tray, other } = project(kiln)('kiln');
    expect(functionText(tray)).toBe('(): Tray');
    expect(functionText(tray())).toBe('(pot: string): void');
    expect(methodText(tray(), 'pile')).toBe('(height: number): void');
    expect(methodText(tray(), 'dry')).toBe('(input: number): void');
    expect(methodText(other(), 'glaze')).toBeUndefined();
  });

  test('the user’s functions do not borrow its declarations', () => {
    const { Kiln, tray } = project(kiln)('kiln');
    expect(methodText(Object.assign(new Kiln(), { fire() {} }), 'fire')).toBeUndefined();
    expect(methodText({ glaze() {}, dry() {}, pile() {} }, 'glaze')).toBeUndefined();
    expect(methodText(Object.assign(new Kiln(), { fire: tray }), 'fire')).toBe('(): Tray');
  });
});

test('shapes that fit equally give only what they agree on', () => {
  const require = project(
    installed('twins', {
      'index.js': 'module.exports = () => ({ open(a) {}, shut(a) {}, lock(a) {} })',
      'index.d.ts': `
        export interface Door { open(angle: number): void; shut(): void; lock(key: string): void }
        export interface Safe { open(code: string): void; shut(): boolean; lock(key: string): void }`,
    }),
  );
  const thing = require('twins')();
  expect(['open', 'shut', 'lock'].map((key) => methodText(thing, key))).toEqual([
    undefined,
    '()',
    '(key: string): void',
  ]);
});

test('an instance’s methods are not given the statics of the same names', () => {
  const require = project(
    installed('money', {
      'index.js': `module.exports = class M { add(a) {} sub(a) {} mul(a) {}
        static add(a, b) {} static sub(a, b) {} static mul(a, b) {} }`,
      'index.d.ts': `declare const money: Record<'add' | 'sub' | 'mul', (a: number, b: number) => number>;
        export = money;`,
    }),
  );
  const Money = require('money');
  expect([methodText(Money, 'add'), methodText(new Money(), 'add')]).toEqual([
    '(a: number, b: number): number',
    undefined,
  ]);
});

test('each entry of an exports map has its own types', () => {
  const entry = (name) => ({ types: `./types/${name}.d.ts`, default: `./out/${name}.js` });
  const require = project(
    installed(
      '@maps/atlas',
      {
        'out/a.js': 'exports.find = (a) => {}',
        'out/b.js': 'exports.find = (a) => {}',
        'types/a.d.ts': '/** Maps. @packageDocumentation */\n\nexport function find(town: string): void',
        'types/b.d.ts': 'export function find(star: number): void',
      },
      { exports: { '.': entry('a'), './sky/*': entry('*') } },
    ),
  );
  expect(functionText(require('@maps/atlas').find)).toBe('(town: string): void');
  expect(functionText(require('@maps/atlas/sky/b').find)).toBe('(star: number): void');
  expect(ask((reader) => reader.moduleComment('@maps/atlas'))).toContain('Maps.');
});

test('a minified bundle that exports through getters', () => {
  const require = project(
    installed('tiny', {
      'index.js': `var e={},n=class{run(t){}},r=t=>t;
        for(var[k,g]of Object.entries({Engine:()=>n,start:()=>r}))Object.defineProperty(e,k,{get:g});module.exports=e`,
      'index.d.ts': 'export class Engine { run(laps: number): void } export function start(key: string): Engine',
    }),
  );
  const { Engine, start } = require('tiny');
  expect(functionText(start)).toBe('(key: string): Engine');
  expect(methodText(new Engine(), 'run')).toBe('(laps: number): void');
});

test('an inner module of a bundle, which is an object of getters', () => {
  const require = project(
    installed('quill', {
      'index.js': `const trim = (a) => {}, wrap = (a) => {}, state = { get trim() { return true }, get wrap() { return 80 }, id: 1 };
        const utils = { get trim() { return trim }, get wrap() { return wrap } };
        module.exports = () => ({ utils, state })`,
      'index.d.ts': `declare namespace utils { function trim(text: string): string; function wrap(done: () => void): void }
        interface Quill { utils: typeof utils; write(): void }
        declare function quill(): Quill; export = quill`,
    }),
  );
  const { utils, state } = require('quill')();
  const declaredAt = (holder) => ask((reader) => reader.methodAt(siteOf(holder, 'wrap')))?.[0].params[0].name;
  expect([utils, state].map(declaredAt)).toEqual(['done', undefined]);
  expect(methodText(utils, 'trim')).toBe('(text: string): string');
});

test('a type that is another file’s default export is not called `default`', () => {
  const require = project(
    installed('ink', {
      'index.js': 'exports.mix = (a) => {}',
      'index.d.ts': `export function mix(base: import('./pot').default): import('./Colour').default`,
      'pot.d.ts': 'export default class Pot {}',
      'Colour.d.ts': 'export default class Colour {}',
    }),
  );
  expect(functionText(require('ink').mix)).toBe(`(base: import('./pot').default): Colour`);
});

test('types in a tree of their own tell apart exports of one name', () => {
  const require = project(
    installed(
      'flow',
      {
        'dist/cjs/index.js': `Object.defineProperty(exports, 'zip', { get: () => require('./make/zip').zip });
          Object.defineProperty(exports, 'zipWith', { get: () => require('./ops/zip').zip })`,
        'dist/cjs/make/zip.js': 'exports.zip = function zip(a) {}',
        'dist/cjs/ops/zip.js': 'exports.zip = function zip(a) {}',
        'dist/types/index.d.ts': `export { zip } from './make/zip'; export { zip as zipWith } from './ops/zip'`,
        'dist/types/make/zip.d.ts': 'export function zip(sources: string[]): void',
        'dist/types/ops/zip.d.ts': 'export function zip(other: string): void',
      },
      { main: 'dist/cjs/index.js', types: 'dist/types/index.d.ts' },
    ),
  );
  const { zip, zipWith } = require('flow');
  expect([zip, zipWith].map(functionText)).toEqual(['(sources: string[]): void', '(other: string): void']);
});

test('an @types package covers the functions that a dependency supplies', () => {
  const require = project(
    installed('hub', { 'index.js': `exports.board = require('pins')` }, { exports: './index.js' }),
    installed('pins', { 'index.js': 'module.exports = () => ({ high(a) {}, low(a) {}, read(a) {} })' }),
    installed('@types/hub', {
      'index.d.ts': `export function board(): { high(pin: number): void; low(pin: number): void; read(pin: number): 0 | 1 }`,
    }),
  );
  expect(methodText(require('hub').board(), 'read')).toBe('(pin: number): 0 | 1');
});

test('a class that is declared to extend one of Node’s', () => {
  const require = project(
    installed('tap', {
      'index.js': 'exports.Tap = class Tap { unshift(a, b) {} }',
      'index.d.ts': `import * as stream from 'stream'; export class Tap extends stream.Readable {}`,
    }),
  );
  expect(methodText(new (require('tap').Tap)(), 'unshift')).toMatch(/^\(chunk: any, encoding\?/);
});

describe.each([
  ['in a pnpm store', 'node_modules/.pnpm/gear@1.0.0/node_modules/gear'],
  ['in a workspace', 'packages/gear'],
])('a package linked from its place %s', (_, place) => {
  test.each([
    ['export =', 'declare function turn(teeth: number): void; export = turn'],
    ['export default', 'export default function turn(teeth: number): void'],
    ['declare module', `declare module 'gear' { function turn(teeth: number): void; export = turn }`],
  ])('with %s', (_, declarations) => {
    const require = project({
      [`${place}/package.json`]: '{ "name": "gear", "types": "api.d.ts" }',
      [`${place}/index.js`]: 'module.exports = function (a) {}',
      [`${place}/api.d.ts`]: declarations,
    });
    mkdirSync(join(require.home, 'node_modules'), { recursive: true });
    symlinkSync(join(require.home, place), join(require.home, 'node_modules', 'gear'), 'junction');
    expect(functionText(require('gear'))).toBe('(teeth: number): void');
  });
});

describe('a note says', () => {
  const code = { 'index.js': 'exports.go = (a) => {}' };
  const notesOn = (fn) => ask((reader) => reader.signaturesOf(fn) ?? reader.notes);

  test.each([
    ['missing', {}, /bad.*index\.d\.ts is missing/],
    ['broken', { 'index.d.ts': '\nexport function go(a: ,,: {' }, /bad\/index\.d\.ts has a syntax error on line 2/],
    ['huge', { 'index.d.ts': `export function go(): void;${' '.repeat(13 * 2 ** 20)}` }, /past 12 MB/],
  ])('that a file is %s', (_, files, note) => {
    const require = project(installed('bad', { ...code, ...files }, { types: 'index.d.ts' }));
    expect(notesOn(require('bad').go)).toEqual([expect.stringMatching(note)]);
  });

  test('that there are no types, until they are installed', () => {
    const require = project(installed('bare', code));
    expect(notesOn(require('bare').go)).toEqual(['no type declarations are installed for bare']);
    const folder = join(require.home, 'node_modules', '@types', 'bare');
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'index.d.ts'), 'export function go(far: boolean): void');
    expect(functionText(require('bare').go)).toBe('(far: boolean): void');
  });
});

test('matching runs none of a package’s getters or traps', () => {
  const require = project(
    installed('shy', {
      'index.js': `const touched = exports.touched = [];
        Object.defineProperty(exports, 'lazy', { enumerable: true, get: () => touched.push('getter') });
        exports.veiled = new Proxy({}, new Proxy({}, { get: (_, trap) => void touched.push(trap) }));
        exports.wave = (a) => {}; exports.hidden = () => () => {};`,
      'index.d.ts': `export const lazy: { a(): void }, veiled: { b(): void }; export function wave(times: number): void`,
    }),
  );
  const shy = require('shy');
  expect([shy.wave, shy.hidden()].map(functionText)).toEqual(['(times: number): void', undefined]);
  expect(shy.touched).toEqual([]);
});

describe('the package that holds a function speaks first:', () => {
  const helper = installed('mint', {
    'index.js': 'exports.make = () => function () {}; exports.coin = function coin(a) {}',
    'index.d.ts': 'export function make(): () => void; export function coin(metal: string): void',
  });
  const bank = installed('bank', {
    'index.js': `class Bank extends require('events') { open(a) {} }
      Bank.prototype.lend = require('mint').make();
      Bank.prototype.audit = new Function('a', '');
      class Branch extends Bank {}
      module.exports = { Bank, Branch, coin: require('mint').coin, isList: Array.isArray };`,
    'index.d.ts': `import { EventEmitter } from 'events';
      export class Bank extends EventEmitter {
        on(event: 'run', listener: () => void): this; open(hour: number): void; lend(sum: number): void; audit(year: number): void }
      export class Branch extends Bank { open(door: 'front' | 'back'): void }
      export function coin(value: number): void; export function isList(thing: unknown): boolean;`,
  });
  const load = () => {
    const require = project(helper, bank);
    return { require, ...require('bank') };
  };

  test('for a method that a helper or `new Function` made', () => {
    const require = project(helper, bank);
    require('mint');
    const made = new (require('bank').Bank)();
    expect([methodText(made, 'lend'), methodText(made, 'audit')]).toEqual([
      '(sum: number): void',
      '(year: number): void',
    ]);
  });

  test('for an inherited method that a subclass declares again', () => {
    const { Bank, Branch } = load();
    expect(methodText(new Bank(), 'on')).toBe("(event: 'run', listener: () => void): this");
    expect(methodText(new Branch(), 'open')).toBe("(door: 'front' | 'back'): void");
    expect(methodText(new Bank(), 'open')).toBe('(hour: number): void');
  });

  test('for what it exports of another package, or of the language', () => {
    const { require, coin } = load();
    expect(functionText(coin)).toBe('(value: number): void');
    expect(methodText(require('mint'), 'coin')).toBe('(metal: string): void');
    expect(methodText(require('bank'), 'isList')).toBe('(thing: unknown): boolean');
    expect(methodText(Array, 'isArray')).toMatch(/^\(arg: any\)/);
  });
});

test('a package that implements the DOM gets the browser’s declarations', () => {
  const require = project(
    installed('page', {
      'index.js':
        'class DOMTokenList { add() {} contains() {} item() {} remove() {} toggle() {} } exports.classes = () => new DOMTokenList()',
      'index.d.ts': '/// <reference lib="dom" />\nexport class Tag { classes: DOMTokenList }',
    }),
  );
  expect(methodText(require('page').classes(), 'toggle')).toBe('(token: string, force?: boolean): boolean');
});

test('a method whose type depends on a type argument is not guessed', () => {
  const require = project(
    installed('hook', {
      'index.js': 'exports.Hook = class Hook { use(a, b) {} }',
      'index.d.ts':
        'export class Hook<V> { use: V extends string ? (text: V) => void : (thing: V, deep: boolean) => void }',
    }),
  );
  expect(methodText(new (require('hook').Hook)(), 'use')).toBeUndefined();
});

test('a method that another class borrows under a new name keeps its own declaration', () => {
  const require = project(
    installed('bag', {
      'index.js': `class Base { includes(a) {} } class List extends Base {} class Keys {}
        Keys.prototype.has = Base.prototype.contains = Base.prototype.includes; module.exports = { List, Keys }`,
      'index.d.ts':
        'export class List { includes(value: number): boolean; contains(item: number): boolean } export class Keys { has(key: string): boolean }',
    }),
  );
  const { List, Keys } = require('bag');
  expect(methodText(new List(), 'contains')).toBe('(item: number): boolean');
  expect([methodText(new List(), 'includes'), methodText(new Keys(), 'has')]).toEqual([
    '(value: number): boolean',
    '(key: string): boolean',
  ]);
});

test("a method that its declared class leaves out does not get a look-alike's declaration", () => {
  const require = project(
    installed('columns', {
      'index.js': 'exports.Wide = class Wide { unique() {} nullable() {} index() {} build(a) {} }',
      'index.d.ts': `declare class Column { unique(): this; nullable(): this; index(): this }
        export class Wide extends Column {}
        export class Narrow extends Column { build(narrowTable: string): void }`,
    }),
  );
  const column = new (require('columns').Wide)();
  expect([methodText(column, 'unique'), methodText(column, 'build')]).toEqual(['(): this', undefined]);
});

test('a class is known by what `new` gives, where its `prototype` is declared with less', () => {
  const { Claim } = project(
    installed('claims', {
      'index.js': 'exports.Claim = class Claim { check(a) {} equal(a) {} }',
      'index.d.ts': `interface Core { check(ok: boolean): void }
        interface Full extends Core { equal(expected: string): void }
        export const Claim: { prototype: Core; new (): Full };`,
    }),
  )('claims');
  expect(methodText(new Claim(), 'equal')).toBe('(expected: string): void');
});

test('an API with promises is not taken for its twin with callbacks', () => {
  const { withCallbacks, withPromises } = project(
    installed('twins', {
      'index.js': `exports.withCallbacks = () => ({ lease(a) {}, ask(a, b) {}, quote(a) {} });
        exports.withPromises = () => ({ lease() {}, ask(a, b) {}, quote(a) {} });`,
      'index.d.ts': `interface Pool {
          lease(done: () => void): void; ask(text: string, done?: () => void): void; quote(text: string): string;
        }
        export function withCallbacks(): Pool;`,
    }),
  )('twins');
  expect(methodText(withCallbacks(), 'ask')).toBe('(text: string, done?: () => void): void');
  expect(methodText(withPromises(), 'ask')).toBeUndefined();
});

test('a type that promises too much still fits a class that is named after it', () => {
  const { lazy, other } = project(
    installed('pools', {
      'index.js': `exports.lazy = () => new (class LazyPool { lease() {} ask(a) {} quote(a) {} })();
        exports.other = () => new (class Carpool { lease() {} ask(a) {} quote(a) {} })();`,
      'index.d.ts': `interface Pool {
          lease(): void; ask(text: string): void; quote(text: string): string;
          begin(): void; commit(): void; rollback(): void; ping(): void;
        }
        export function lazy(): Pool;`,
    }),
  )('pools');
  expect(methodText(lazy(), 'ask')).toBe('(text: string): void');
  expect(methodText(other(), 'ask')).toBeUndefined();
});
