import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeHome } from '../support/home.js';
import { linesPrinted } from './support.js';

const config = (compilerOptions, rest) => JSON.stringify({ compilerOptions, ...rest });
const ES_PACKAGE = '{ "type": "module" }';

describe('tsconfig.json', () => {
  test('gives `paths` through `extends`, ahead of a package in TypeScript and after it in JavaScript', async () => {
    const files = {
      'base/config.json': config({ paths: { '@/*': ['../none/*', '../src/*'], kit: ['../src/kit'] } }),
      'tsconfig.json': '{ "extends": "./base/config" }',
      'node_modules/kit/index.js': "exports.from = 'package';",
      'src/kit/index.ts': "export const from: string = 'alias';",
      'src/a.ts': "export { from } from 'kit';",
      'src/b.cts': "import { from } from 'kit'; export = from;",
      'src/plain.mjs': 'export const n = 4;',
    };
    const lines = [
      "import { n } from '@/plain.mjs'; n",
      "(await import('@/a')).from",
      "require('@/b.cjs')",
      "require('kit').from",
    ];
    expect(await linesPrinted(lines, { files })).toEqual(['4', "'alias'", "'alias'", "'package'"]);
  });

  test('leads by its references to the project that includes a file', async () => {
    const files = {
      'package.json': '{ "type": "module", "imports": { "#*": "./src/*.js" } }',
      'tsconfig.json': config({}, { files: [], references: [{ path: 'tsconfig.node.json' }, { path: 'app.json' }] }),
      'tsconfig.node.json': config({}, { include: ['vite.config.ts'] }),
      'app.json': config({ jsx: 'preserve', verbatimModuleSyntax: true, paths: { '~/*': ['./src/*'] } }),
      'vite.config.ts': '',
      'node_modules/react/jsx-runtime.js': "exports.jsx = (tag, { children }) => tag + ' ' + children;",
      'src/effect.ts': "console.log('effect'); export type Unit = 1;",
      'src/n.ts': 'export const n: number = 5;',
      'src/view.tsx': "import { type Unit } from '~/effect'; import { n } from '#n'; export const view = <b>{n}</b>;",
    };
    expect(await linesPrinted(["import { view } from './src/view'; view"], { files })).toEqual(['effect', "'b 5'"]);
  });

  test('lets a referenced package that is not built yet load from its source', async () => {
    const home = makeHome({
      'tsconfig.json': config({}, { files: [], references: [{ path: 'core' }] }),
      'core/package.json': '{ "name": "core", "type": "module", "exports": "./dist/index.js" }',
      'core/tsconfig.json': config({ composite: true, rootDir: 'src', outDir: 'dist' }),
      'core/src/index.ts': 'export const n: number = 6;',
    });
    mkdirSync(join(home, 'node_modules'));
    symlinkSync(join(home, 'core'), join(home, 'node_modules', 'core'), 'junction');
    expect(await linesPrinted(["import { n } from 'core'; n"], { home })).toEqual(['6']);
  });

  test.each(['commonjs', 'nodenext'])('with `module` %s, has imports run in place, as tsc does', async (module) => {
    const files = {
      'tsconfig.json': config({ module }),
      'index.ts': "process.env.MODE = 'set'; export * from './mode'; export const later = () => import('./mode.js');",
      'mode.ts': 'export const mode = process.env.MODE;',
    };
    const lines = ["import { mode, later } from './index.ts'; mode + (await later()).mode"];
    expect(await linesPrinted(lines, { files })).toEqual(["'setset'"]);
  });

  test.each([
    ['an ES module', ES_PACKAGE, 'nodenext'],
    ['CommonJS', '{}', 'commonjs'],
  ])('gives decorators in %s the metadata that tsc does', async (_, manifest, module) => {
    const files = {
      'package.json': manifest,
      'tsconfig.json': config({ module, experimentalDecorators: true, emitDecoratorMetadata: true }),
      'node_modules/only-types/index.d.ts': 'export interface Request { url: string }',
      'cat.ts': "export interface Cat {} export class Repo {} export enum Role { A = 'a' } export type Ids = number[];",
      'cats.ts': `import { Request } from 'only-types';
        import { Cat, Ids, Repo, Role } from './cat.js';
        const Get = () => {};
        export class Cats { @Get find(repo: Repo, cat: Cat, role: Role, ids: Ids, request: Request, at: Date) {} }`,
    };
    const lines = [
      'Reflect.metadata = (key, types) => () => { if (/param/.test(key)) console.log(types.map((t) => t.name).join()) };',
      "await import('./cats.ts');",
    ];
    expect(await linesPrinted(lines, { files })).toEqual(['Repo,Object,String,Array,Object,Date']);
  });
});

test('JSX follows its factory, in `.tsx` and `.jsx`', async () => {
  const view = 'const h = (tag) => tag; export const view = <i />;';
  const files = { 'tsconfig.json': config({ jsx: 'react', jsxFactory: 'h' }), 'a.tsx': view, 'b.jsx': view };
  expect(await linesPrinted([':load a.tsx', "a.view + require('./b').view"], { files })).toContain("'ii'");
});

test('`require` finds what node finds before it tries TypeScript, and TypeScript finds its own first', async () => {
  const files = {
    'lib.ts': "export const from = 'ts';",
    'lib/index.js': "exports.from = 'js';",
    'src/user.ts': "export { from } from '../lib';",
  };
  const lines = ["require('./lib').from", "require('./src/user').from"];
  expect(await linesPrinted(lines, { files })).toEqual(["'js'", "'ts'"]);
});

test('an import that failed can be tried again once the file is mended', async () => {
  const files = { 'a.mjs': "export { n } from './b.mjs';", 'b.mjs': 'export const n = ;' };
  const lines = [
    "await import('./a.mjs').catch((error) => error.name)",
    "fs.writeFileSync('b.mjs', 'export const n = 8');",
    "(await import('./a.mjs')).n",
  ];
  expect(await linesPrinted(lines, { files })).toEqual(["'SyntaxError'", '8']);
});

test('a `require` hook for `.jsx` that came first keeps its files', async () => {
  const files = { 'hook.cjs': "require.extensions['.jsx'] = (module) => { module.exports = 'theirs' };", 'a.jsx': '' };
  const env = { NODE_OPTIONS: '--require ./hook.cjs' };
  expect(await linesPrinted(["require('./a.jsx')"], { files, env })).toEqual(["'theirs'"]);
});
