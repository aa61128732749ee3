import { beforeEach, describe, expect, test } from 'vitest';
import { textOf } from '../../src/text/row.js';
import { methodRow } from '../../src/ui/panel/member-rows.js';
import { installed } from '../declarations/support.js';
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
  'shop.ts': `const logged = (fn: any, _: unknown) => function (this: unknown, ...args: unknown[]) { return fn.apply(this, args) };
    const noted = (_fn: unknown, _: unknown) => {};
    type Speed = 'slow' | 'fast';
    interface Address { /** The town. */ town: string; next?: Address }
    interface Parcel extends Address { speed: Speed; wrap(paper: string): void }
    export function send(parcel: Partial<Parcel>, how: { signed: boolean }): void {}
    class Base { /** Writes one record. */ save(id: string): void {} }
    export class Shop extends Base {
      /** Prices a basket. */ @logged price(items: string[], coupon?: string): number { return 0 }
      @noted count(shelf: number): number { return 0 }
      /** @inheritdoc */ save(id: string): void {}
    }`,
};

const SET_UP = [
  'const boats = require("ferry"), ferry = new boats.Ferry();',
  'const { Shop, send } = require("./shop.ts");',
];
const LINES = [
  'boats.Ferry?',
  'ferry.moor?',
  'send?',
  ':doc Address',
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
  ':doc Nonesuch',
  ':lookfor',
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

describe(':doc takes a type', () => {
  test.each([
    [':doc Crew', /^type ferry\.Crew[\s\S]*captain: string\n +Who steers\./],
    [':doc ferry.Options', /cars\?: number[\s\S]*crew\?: Crew/],
    [':doc boats.Options.horn', /^ferry\.Options\.horn\?: [\s\S]*pitch: number/],
    [':doc Options.crew.captain', /captain: string[\s\S]*Who steers/],
    [':doc Deck', /Deck = 'upper' \| 'lower'/],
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
