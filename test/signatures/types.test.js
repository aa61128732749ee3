import { beforeEach, describe, expect, test } from 'vitest';
import { briefOf } from '../../src/agent/describe/prompt.js';
import { textOf } from '../../src/text/row.js';
import { methodRow } from '../../src/ui/panel/member-rows.js';
import { signatureRow } from '../../src/ui/panel/signature-row.js';
import { installed, project } from '../declarations/support.js';
import { finish } from '../support/agent.js';
import { pipe } from '../support/run.js';

const files = {
  ...installed('ferry', {
    'index.js': `exports.trapped = 0;
      const handler = { get: (target, key) => (exports.trapped++, () => key) };
      exports.Ferry = class Ferry {
        constructor(a) { this.routes = new Proxy({ ferry: this }, handler) }
        sail(a) {} load(a) {} first() {} bail() {} moor(a) {}
      };`,
    'index.d.ts': `type Deck = 'upper' | 'lower';
      interface Harbour { /** Where it starts. */ port?: string; crew?: Crew }
      interface Crew { /** Who steers. */ captain: string }
      export interface Options extends Harbour {
        /**
         * The most cars.
         * @default 40
         */
        cars?: number;
        deck: Deck | undefined;
        horn?: { /** In hertz. */ pitch: number };
      }
      export class Ferry<Cargo> {
        constructor(options?: Options);
        routes: { /** Crosses the strait. */ cross(knots: number): void };
        sail<Chart extends { plot(): void }>(chart: Chart): Chart;
        /** Sails to an island. */
        sail(island: string): Promise<void>;
        load<Crate extends Crew, Note = string>(crate: Crate, note: Note[], side: Crate['captain']): Crate;
        first(): Cargo;
        private bail;
        moor(options: Partial<Pick<Options, 'cars'>>, extra?: Readonly<Object>): void;
      }`,
  }),
  ...installed('yard', {
    'index.js': 'exports.build = (a) => {}; exports.paint = (a) => {};',
    'index.d.ts': `export function build(options: { Hull?: new (onDone: () => void) => Date }): void;
      interface Mix { red: number }
      type Colour = string | Mix;
      interface Coats { [side: string]: number }
      interface Finish { coats?: Coats }
      export function paint(colour: Colour, ...steps: [() => void, () => void]): void;
      export function paint(colour: Colour, finish?: Finish): void;`,
  }),
  ...installed('post', {
    'index.js': `for (const name of ['send', 'stamp', 'sort', 'route']) exports[name] = (...a) => {};
      exports.Van = class Van { load(a) {} };`,
    'index.d.ts': `declare class Settings { /** In grämmes. */ weight: number; merge(other: Settings): void }
      export function send(options: Partial<Omit<Settings, 'merge'>>, base: Readonly<Date>): void;
      export function stamp(...args: [town: string, hours?: Map<string, number> | undefined]): void;
      export function sort<T>(bag: string): void;
      export function sort<T extends { a: 1 }>(key: string, value: T[keyof T]): void;
      export function sort(key: string, value: number): void;
      ${['Date', 'URL', 'Error', 'null'].map((type) => `export function sort(key: ${type}, value: number): void;`).join('')}
      type Class = 'first' | 'second';
      type Blank<T> = T | '';
      interface Table<T> { [key: string]: T }
      export interface Prices extends Table<number> {}
      interface Route<Stop extends string = string> {
        from: Stop;
        classes?: Array<Class>;
        note?: Blank<string>;
\t\t/**
\t\tWhether to hurry.

\t\tIt costs more.

\t\t@default [\`false\`](https://example.com/speed)

\t\tSee the tariff.
\t\t*/
        express?: boolean;
      }
      export function route(route: Route): void;
      export class Van<Load extends Uint8Array> { load(what: Load): void }`,
  }),
  'shop.ts': `const logged = (fn: any, _: unknown) => function (this: unknown, ...args: unknown[]) { return fn.apply(this, args) };
    const noted = (_fn: unknown, _: unknown) => {};
    type Speed = 'slow' | 'fast';
    interface Address { /** The town. */ town: string; next?: Address }
    interface Parcel extends Address { speed: Speed; wrap(paper: string): void }
    export function send(parcel: Partial<Parcel>, how: { signed: boolean }): void {}
    export function pack(one: Pick<Parcel, 'town' | 'speed'>, many: Array<Omit<Parcel, 'town' | 'speed' | 'next'>>) {}
    class Base { /** Writes one record. */ save(id: string): void {} }
    export class Shop extends Base {
      /** Prices a basket. */ @logged price(items: string[], coupon?: string): number { return 0 }
      @noted count(shelf: number): number { return 0 }
      /** @inheritdoc */ save(id: string): void {}
    }`,
};

const SET_UP = [
  'const boats = require("ferry"), ferry = new boats.Ferry();',
  'const post = require("post");',
  'const { Shop, send, pack } = require("./shop.ts");',
];
const LINES = [
  'boats.Ferry?',
  'ferry.moor?',
  'send?',
  ':doc Address',
  'pack?',
  ':doc Blank<Map<string, Crew>>',
  ':doc Crew',
  ':doc ferry.Options',
  ':doc boats.Options.horn',
  ':doc Options.crew.captain',
  ':doc Deck',
  ':doc fs.MakeDirectoryOptions',
  'fs.mkdirSync?',
  'child_process.spawn?',
  ':methods ferry',
  ':methods new events()',
  ':methods ferry.routes',
  'boats.trapped',
  'ferry.routes.cross?',
  ':methods new Shop()',
  ':doc Shop.prototype.save',
  ':lookfor "symbolic link" fs',
  ':lookfor STEERS',
  ':lookfor island sails ferry',
  ':lookfor zzyzx',
  ':lookfor transpileModule',
  ':lookfor describedBy',
  ':doc Nonesuch',
  ':lookfor',
  'post.send?',
  'post.route?',
  'post.stamp?',
  'post.sort?',
  'fs.promises.readFile?',
  'Promise.prototype.catch?',
  'new post.Van().load?',
  ':doc Blank',
  ':doc Prices',
];
const shown = {};
let errors;

// One session serves every test, since reading the types is the slow part.
beforeEach(async () => {
  if (errors !== undefined) return;
  const { stdout, stderr } = await pipe([...SET_UP, ...LINES.flatMap((line) => ['console.log("=====");', line])], {
    files,
  });
  for (const [index, text] of stdout.split('=====\n').slice(1).entries()) shown[LINES[index]] = text;
  errors = stderr;
}, 120_000);

describe('x? opens an options parameter', () => {
  test('with required fields first, inherited ones, defaults, aliases and types written in place', () => {
    expect(shown['boats.Ferry?']).toContain(`options: Options
  deck: Deck
      Deck = 'upper' | 'lower'
  cars?: number  default 40
      The most cars.
  horn?: {…}
      pitch: number
          In hertz.
  port?: string
      Where it starts.`);
    expect(shown['boats.Ferry?']).not.toContain('captain: string');
  });

  test('of a mapped type', () =>
    expect(shown['ferry.moor?']).toMatch(/options\n {2}cars\?: number {2}default 40\n +The most cars\.\n$/));

  test('of a type that is mapped from a class, unless it keeps the methods', () =>
    expect(shown['post.send?']).toMatch(/\n\noptions\n {2}weight\?: number\n +In grämmes\.\n$/));

  test('with constraints for type parameters, the alias in an Array, and a comment that has no stars', () => {
    expect(shown['post.route?']).toContain(`route: Route
  from: string
  classes?: Array<Class>
      Class = 'first' | 'second'
  note?: Blank<string>
  express?: boolean  default false
      Whether to hurry.
      It costs more.
`);
  });

  test('of the user’s own TypeScript', () => {
    expect(shown['send?']).toContain(`parcel: Parcel
  speed?: Speed
      Speed = 'slow' | 'fast'
  wrap?(paper: string): void
  town?: string
      The town.
  next?: Address

how
  signed: boolean`);
    expect(shown[':doc Address']).toMatch(/town: string\n +The town/);
  });

  test('of a built-in, and leaves a class such as URL closed', () => {
    expect(shown['fs.mkdirSync?']).toMatch(/options: MakeDirectoryOptions\n {2}recursive\?: boolean {2}default false/);
    expect(shown['fs.mkdirSync?']).not.toContain('hostname');
  });

  test('after the description, which no list of overloads pushes away', () => {
    const lines = shown['child_process.spawn?'].split('\n');
    expect(lines[0]).toMatch(/^spawn\(command: string, args\?: .*, options\?: /);
    expect(lines.findIndex((line) => line.includes('spawns a new process'))).toBeLessThan(8);
    expect(shown['child_process.spawn?']).toMatch(/cwd\?: string[\s\S]*As declared/);
  });
});

describe('x? opens on the plain form', () => {
  test.each([
    ['new post.Van().load?', 'load(what: Uint8Array): void', 'load(what: Load): void'],
    ['post.stamp?', 'stamp(town: string, hours?: Map<string, number>): void', 'stamp(...args: [town: string, '],
  ])('%s', (line, plain, declared) => {
    expect(shown[line].split('\n')[0]).toBe(plain);
    expect(shown[line]).toContain(`As declared\n${declared}`);
  });

  test('of each overload, when they are few', () =>
    expect(shown['fs.promises.readFile?']).toMatch(
      /^(async readFile.*\n)+async readFile.*BufferEncoding\): Promise<string>\n/,
    ));

  test('without a `never` that a default has left in a union', () =>
    expect(shown['Promise.prototype.catch?']).toMatch(/^catch\(.*\): Promise<T>\n/));

  test('and of many overloads with the same names, on one that has all its types', () =>
    expect(shown['post.sort?']).toMatch(/^sort\(bag: string\): void\nsort\(key: string, value: number\): void\n/));
});

test('Pick, Omit and Array of your own types are opened', () => {
  const [, picked, rest] = shown['pack?'].split(/^(?:one|many)$/m);
  expect(picked.match(/^ {2}\w+/gm).join('')).toBe('  speed  town');
  expect(rest.match(/^ {2}\w+/gm).join('')).toBe('  wrap');
});

describe(':doc takes a type', () => {
  test.each([
    [':doc Crew', /^type ferry\.Crew[\s\S]*captain: string\n +Who steers\./],
    [':doc ferry.Options', /cars\?: number[\s\S]*crew\?: Crew/],
    [':doc boats.Options.horn', /^ferry\.Options\.horn\?: [\s\S]*pitch: number/],
    [':doc Options.crew.captain', /captain: string[\s\S]*Who steers/],
    [':doc Deck', /Deck = 'upper' \| 'lower'/],
    [':doc Blank', /^Blank<T> = T \| ''$/m],
    [':doc Blank<Map<string, Crew>>', /^Blank<T> = T \| ''$/m],
    [':doc Prices', /^Prices = \{ \[key: string\]: number \}$/m],
    [':doc fs.MakeDirectoryOptions', /mode\?: Mode/],
  ])('%s', (line, text) => expect(shown[line]).toMatch(text));

  test('and a name that is neither fails as a value would', () => {
    expect(errors).toContain('Nonesuch is not defined');
    expect(shown[':doc Nonesuch']).toBe('');
  });
});

describe('a row', () => {
  test('shows the plainest overload, with constraints and defaults in place of type parameters', () => {
    expect(shown[':methods ferry']).toMatch(/sail\(island: string\): Promise<void> +Sails to an island/);
    expect(shown[':methods ferry']).toContain('load(crate: Crew, note: string[], side): Crew');
    expect(shown[':methods new events()']).toContain('on(eventName: string | symbol, listener): this');
  });

  test('names a class’s type parameter only under a heading that has it', () => {
    expect(shown[':methods ferry']).toMatch(/Ferry<Cargo>\n[\s\S]*first\(\): Cargo/);
  });

  test('that is too long loses every namespace, and nothing that only looks like one', () => {
    const type = "core.$Check<core.output<this>> | typeof a.b | 'c.d' | 1.5 | { [Symbol.iterator]: 1 }";
    const signature = { text: `f(x: ${type})`, params: [{ name: 'x', type }], from: 'declaration' };
    expect(textOf(signatureRow(signature, signature.text.length - 1))).toBe(
      "f(x: $Check<output<this>> | typeof a.b | 'c.d' | 1.5 | { [Symbol.iterator]: 1 })",
    );
  });

  test('never lets the count of overloads run into another flag', () => {
    const signature = { text: 'on(event: string, listener: () => void): this', params: [], from: 'declaration' };
    const method = { name: 'on', owner: 'Pool', flags: ['overrides Base'], signatures: Array(8).fill(signature) };
    const rows = Array.from({ length: 70 }, (_, extra) => textOf(methodRow(method, 20 + extra)));
    expect(rows.filter((row) => /\+7,? overrides/.test(row))).toEqual([]);
    expect(rows.at(-1)).toContain('+7 overloads, overrides');
  });
});

test('a private member gives way to the public ones', () => {
  expect(shown['boats.Ferry?']).toMatch(/moor\(options[^\n]*\n {2}bail\(\)/);
});

test('a proxy lists its declared methods, and no trap runs for that', () => {
  expect(shown[':methods ferry.routes']).toMatch(/cross\(knots: number\): void +Crosses the strait\. +\(declared\)/);
  expect(shown['boats.trapped']).toBe('0\n');
  expect(shown['ferry.routes.cross?']).toContain('cross(knots: number): void');
});

test('a decorated method keeps its signature, and is marked when it was replaced', () => {
  expect(shown[':methods new Shop()']).toMatch(
    /price\(items: string\[\], coupon\?: string\): number +Prices a basket\. +\(decorated\)/,
  );
  expect(shown[':methods new Shop()']).toMatch(/count\(shelf: number\): number\n/);
});

test('an override inherits its base’s doc', () => {
  expect(shown[':doc Shop.prototype.save']).toMatch(/\n\nWrites one record\.\n$/);
});

describe(':lookfor', () => {
  test('searches a value for a phrase', () => {
    expect(shown[':lookfor "symbolic link" fs']).toMatch(/^fs\.readlink +Reads the contents of the symbolic link/m);
    expect(shown[':lookfor "symbolic link" fs']).not.toContain('mkdtemp');
  });

  test('takes words in any order, and a last one that is a variable as the value', () => {
    expect(shown[':lookfor island sails ferry']).toBe(
      '1 hit for "island sails" in ferry\nferry.sail  Sails to an island.\n',
    );
  });

  test('searches the loaded packages’ types', () =>
    expect(shown[':lookfor STEERS']).toMatch(/^ferry\.Crew\.captain +Who steers/m));

  test('leaves out objscope, and the compiler that it has loaded', () => {
    expect(shown[':lookfor describedBy']).toMatch(/^No hits/);
    expect(shown[':lookfor transpileModule']).toMatch(/^No hits/);
  });

  test('says when there is nothing to find, or nothing to look for', () => {
    expect(shown[':lookfor zzyzx']).toMatch(/^No hits/);
    expect(errors).toContain('Give the words to look for');
  });
});

test('a field that takes a class reads as a constructor type', async () => {
  const { stdout } = await pipe(['require("yard").build?'], { files });
  expect(stdout).toMatch(/^ +Hull\?: new \(onDone: \(\) => void\) => Date$/m);
});

test('the options come before a type that a string can stand for, and a tuple counts as its items', async () => {
  const { stdout } = await pipe(['require("yard").paint?'], { files });
  expect(stdout).toMatch(/^paint\(colour: Colour, finish\?: Finish\)/);
  expect(stdout).toContain('finish: Finish\n  coats?: Coats\n      Coats = { [side: string]: number }\n\ncolour: Mix');
});

test('an export that binds an inner function of its own name keeps all its parameters', async () => {
  const files = installed(
    'wire',
    {
      'index.js': `import { tell as inner } from './tell.js'; export const tell = inner.bind(undefined, 'channel');`,
      'tell.js': 'export const tell = (channel, a, b) => {};',
      'index.d.ts': 'export function tell(message: string, urgent?: boolean): void',
    },
    { type: 'module', exports: './index.js' },
  );
  const { stdout } = await pipe(['const wire = await import("wire");', 'wire.tell?'], { files });
  expect(stdout).toMatch(/^tell\(message: string, urgent\?: boolean\): void$/m);
});

test('a panel says that its unread getters may be methods while their types load', async () => {
  const { schema } = project(
    installed('lazy', {
      'index.js': 'exports.schema = new (class Schema { get parse() { return (this.made = (a) => {}) } })()',
      'index.d.ts': 'declare class Schema { parse(text: string): void } export const schema: Schema',
    }),
  )('lazy');
  const request = { display: 'panel', width: 100, height: 40, patience: 0 };
  const { report } = await finish(briefOf(schema, 'schema', request, {}));
  expect(report.notes).toContain('types are loading, so some getters may be methods');
});

test('the first overload’s options come first, after a lead that ends in no heading, and a union keeps its order', async () => {
  const files = installed('mill', {
    'index.js': 'exports.grind = (a) => {}',
    'index.d.ts': `type Stone = 3 | 1 | 2;
      interface Local { /** Which one. @default 1 */ stone?: Stone }
      interface Remote { url: string }
      /** Grinds.\n * \n * ### Examples\n * \n${' * - one way\n'.repeat(12)} */
      export function grind(grain: string, how?: Local & { fine?: 1 }): void;
      export function grind(grain: URL, how: Remote): void;`,
  });
  const { stdout } = await pipe(['require("mill").grind?'], { files });
  expect(stdout).toMatch(
    /Grinds\.\n\nhow\n {2}stone\?: Stone {2}default 1\n +Which one\.\n +Stone = 3 \| 1 \| 2\n[\s\S]*how: Remote[\s\S]*Examples/,
  );
});

test(':doc takes a name for the type that a row has last shown', async () => {
  const tool = (name) =>
    installed(name, {
      'index.js': 'exports.use = (a) => {}',
      'index.d.ts': `export interface Options { ${name}: 1 } export function use(options: Options): void`,
    });
  const files = { ...tool('saw'), ...tool('axe'), 'own.ts': 'type Grip = 1 | 2; export function hold(grip: Grip) {}' };
  const lines = [
    'require("saw").use?',
    ':methods require("axe")',
    ':doc Options',
    ':methods require("./own.ts")',
    ':doc Grip',
  ];
  const { stdout } = await pipe(lines, { files });
  expect(stdout).toContain('type axe.Options');
  expect(stdout).toContain('Grip = 1 | 2');
});

describe('a JSDoc @typedef is opened', () => {
  test('from anywhere in the function’s file', async () => {
    const files = {
      'post.cjs': `/** @typedef {import('./stamp').Stamp} Stamp */
        /** @param {Stamp} stamp @param {Parcel[]} [parcels] */
        exports.send = (stamp, parcels) => {};
        /**
         * What is sent.
         * @typedef {Object} Parcel
         * @property {Speed} [speed='slow'] - How fast.
         * @property {Object} to
         * @property {string} to.town The town.
         * @property {Parcel} [inner]
         * @typedef {'slow'|'fast'} Speed
         */`,
    };
    const { stdout } = await pipe(['require("./post.cjs").send?', ':doc Parcel'], { files });
    expect(stdout).toContain(`parcels: Parcel
  to: Object
      town: string
          The town.
  speed?: Speed  default 'slow'
      How fast.
      Speed = 'slow' | 'fast'
  inner?: Parcel
type Parcel`);
    expect(stdout).toContain('What is sent.');
    expect(stdout).not.toContain('Stamp =');
  });

  test('from an earlier input', async () => {
    const typedef = '/** @typedef {Object} Point @property {number} x Across. */';
    const { stdout } = await pipe([typedef, '1', '/** @param {Point} at */ function go(at) {};', 'go?']);
    expect(stdout).toContain('at: Point\n  x: number\n      Across.');
  });
});
