import { expect, test } from 'vitest';
import { pipe } from '../support/run.js';
import { linesPrinted } from './support.js';

const write = (file, text) => `fs.writeFileSync('${file}', ${JSON.stringify(text)});`;

test.each([
  ['mjs', "import { n as count, get } from './main.mjs'; import * as all from './main.mjs';"],
  ['ts', "const { n: count, get } = await import('./main.ts'), all = await import('./main.ts');"],
  ['ts', "const count = require('./main.ts').n, all = require('./main.ts'), get = all.get;"],
])(':reload rebinds what came from an edited .%s file, after %s', async (extension, imports) => {
  const files = {
    [`main.${extension}`]: `import './db.${extension}'; import { n } from './n.${extension}';
      export { n }; export const get = () => n;`,
    [`db.${extension}`]: "console.log('connected'); export {};",
    [`n.${extension}`]: 'export const n = 1;',
  };
  const edit = (n) => [
    write(`n.${extension}`, `export const n = ${n};`),
    ':reload',
    '[count, get(), all.n, one].join()',
  ];
  const printed = await linesPrinted([imports, 'const one = 1;', ':reload', ...edit(22), ...edit(333)], { files });
  const told = [`Reloaded n.${extension}`, expect.stringMatching(/^Rebound count, (get, all|all, get)$/)];
  expect(printed).toEqual([
    ...['connected', 'No loaded file has been edited.'],
    ...[...told, "'22,22,22,1'", ...told, "'333,333,333,1'"],
  ]);
});

test(':reload follows CommonJS to files with computed names, and covers :load', async () => {
  const files = {
    'app.cjs': "module.exports = { size: require('./conf' + '.json').size };",
    'conf.json': '{"size":1}',
  };
  const lines = [':load app.cjs', write('conf.json', '{"size":22}'), ':reload', "app.size + require('./app.cjs').size"];
  expect((await linesPrinted(lines, { files })).slice(-3)).toEqual(['Reloaded conf.json', 'Rebound app', '44']);
});

test('a reload that fails changes nothing, and the next one tells of an export that is gone', async () => {
  const files = { 'a.mjs': 'export const a = 1, gone = 2;', 'b.cjs': 'exports.b = 3;' };
  const show = '[a, gone, b].join()';
  const lines = [
    "import { a, gone } from './a.mjs'; const { b } = require('./b.cjs');",
    ...[write('a.mjs', "throw new Error('oops')"), write('b.cjs', 'exports.b = 33;'), ':reload', show],
    ...[write('a.mjs', 'export const a = 11;'), ':reload', show, 'a = 0'],
  ];
  const { stdout, stderr } = await pipe(lines, { files });
  expect(stdout).toMatch(/^'1,2,3'\n.*\nRebound a, b\nNo longer exported, so unchanged: gone\n'11,2,33'\n$/);
  expect(stderr).toMatch(/^Error: oops[\s\S]*constant variable/);
});

test.each([
  [
    'mjs',
    "export { n } from './n.mjs';",
    'export const n =',
    "import { n } from './n.mjs'; import * as b from './b.mjs';",
  ],
  [
    'cjs',
    "exports.n = require('./n.cjs').n;",
    'exports.n =',
    "const { n } = require('./n.cjs'), b = require('./b.cjs');",
  ],
])(
  ':reload finishes what :load began on an edited .%s file, and evaluates it no more',
  async (type, user, n, imports) => {
    const files = { [`a.${type}`]: user, [`b.${type}`]: user, [`n.${type}`]: `${n} 1;` };
    const lines = [imports, write(`n.${type}`, `${n} 22; console.log('ran');`), `:load a.${type};`, ':reload'];
    expect(await linesPrinted([...lines, '[a.n, b.n, n].join()', ':reload'], { files })).toEqual([
      ...['ran', `Reloaded b.${type}`, 'Rebound n, b'],
      ...["'22,22,22'", 'No loaded file has been edited.'],
    ]);
  },
);
