import { describe, expect, test } from 'vitest';
import { pipe } from '../support/run.js';
import { linesPrinted } from './support.js';

const account = `export enum Kind { Saving = 1, Current }
export const enum Flag { On = 'on' }
export interface Owner { name: string }
export class Account {
  constructor(public readonly kind: Kind, private balance: number = 5) {}
  total(): number { return this.balance + this.kind }
}
`;

describe('TypeScript files', () => {
  test('that are imported as CommonJS show no frame of the loader', async () => {
    const { stderr } = await pipe(["await import('./a.cts')"], { files: { 'a.cts': 'throw new Error("no")' } });
    expect(stderr).toMatch(/^Error: no\n {4}at .*a\.cts:1:\d+\)?\n$/);
  });

  test('of every extension can be imported and required', async () => {
    const files = {
      'a.ts': account,
      'b.mts': account,
      'c.cts': account,
      'd.ts': account,
      'e.mts': account,
      'f.cts': account,
    };
    const lines = [
      'const total = ({ Account, Kind }) => new Account(Kind.Current).total();',
      ...['a.ts', 'b.mts', 'c.cts'].map((name) => `total(await import('./${name}'))`),
      ...['d.ts', 'e.mts', 'f.cts'].map((name) => `total(require('./${name}'))`),
    ];
    expect(await linesPrinted(lines, { files })).toEqual(Array(6).fill('7'));
  });

  test.each(['await import', 'require'])('find each other by TypeScript rules, with %s', async (load) => {
    const files = {
      'main.ts': `import { Account, Kind, Owner } from './bank/account.js';
        import { two } from './bank';
        import three from './three.cjs';
        import data from './data.json';
        import { basename } from 'node:path';
        const owner: Owner = { name: basename(__dirname) };
        export const sum = new Account(Kind.Saving).total() + two + three + data.four + Number(import.meta.url.endsWith('main.ts'));`,
      'bank/account.ts': account,
      'bank/index.ts': 'export const two: number = 2;',
      'three.cts': 'export = 3 as number;',
      'data.json': '{ "four": 4 }',
    };
    expect(await linesPrinted([`(${load}('./main.ts')).sum`], { files })).toEqual(['16']);
  });

  test.each(['await import', 'require'])('may re-export a type without saying so, with %s', async (load) => {
    const files = {
      'index.ts': "export { Kind, Owner } from './all'; import { Id, Both } from './all'; export { Id, Both };",
      'all.ts':
        "export * from './account'; export * from './all'; type Id = 1; export { Id }; export const Both = 1; export type Both = 1;",
      'account.ts': account,
    };
    expect(await linesPrinted([`const m = ${load}('./index.ts');`, 'm.Kind.Current + m.Both'], { files })).toEqual([
      '3',
    ]);
  });

  test.each(['await import', 'require'])('take any name from a CommonJS package, with %s', async (load) => {
    const files = {
      'main.ts': `import { Kind } from './account';
        import { two } from 'computed';
        import * as all from 'computed';
        import four from 'compiled';
        export const sum: number = Kind.Saving + two + all.two + four;`,
      'account.ts': account,
      'node_modules/computed/index.js': "exports['t' + 'wo'] = 2;",
      'node_modules/compiled/index.js': 'exports.__esModule = true; exports.default = 4;',
    };
    expect(await linesPrinted([`(${load}('./main.ts')).sum`], { files })).toEqual(['9']);
  });

  test('are reached through JavaScript, and may await', async () => {
    const files = {
      'entry.mjs': "export { late } from './late.ts';",
      'late.ts': 'export const late: number = await Promise.resolve(9);',
    };
    expect(await linesPrinted(["import { late } from './entry.mjs';", 'late'], { files })).toEqual(['9']);
  });

  test("follow their project's decorator setting", async () => {
    const files = {
      'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } } // a comment',
      'marked.ts': `export let count = 0;
        function mark(...args: unknown[]) { count = args.length }
        class Marked { @mark run() {} }`,
    };
    expect(await linesPrinted(["require('./marked.ts').count"], { files })).toEqual(['3']);
  });

  test.each(['await import', 'require'])('name the place of a syntax error, with %s', async (load) => {
    const files = { 'bad.ts': 'export const ok = 1;\nconst = ;' };
    const { stdout, stderr } = await pipe([`${load}('./bad.ts')`, '1 + 1'], { files });
    expect(stderr).toMatch(/SyntaxError: .*bad\.ts:2:7: /);
    expect(stdout).toBe('2\n');
  });

  test.each(['await import', 'require'])('have their own lines in a stack trace, with %s', async (load) => {
    const files = { 'fail.ts': `${account}\nexport function fail(why: string): never {\n  throw new Error(why);\n}` };
    const lines = [`(${load}('./fail.ts')).fail('no')`, 'console.log(_error.stack)'];
    const { stdout, stderr } = await pipe(lines, { files });
    expect(stdout).toMatch(/^Error: no\n.*fail\.ts:10\b/);
    expect(stderr).toMatch(/fail\.ts:10\b/);
  });
});
