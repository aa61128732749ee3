import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createScope } from '../../src/evaluate/index.ts';
import { callHint } from '../../src/repl/assist/call-hint.ts';
import { complete } from '../../src/repl/assist/complete.ts';
import { Peeker } from '../../src/repl/assist/peek.ts';
import { textOf } from '../../src/text/row.ts';
import { makeHome } from '../support/home.js';

const scope = createScope();
const peeker = new Peeker({ scope, topScope: scope, terminal: { hasColor: false } }, 20_000);
const offered = (input) => complete(input, { peeker, isAsked: true, dotCommands: ['exit', 'editor'] }).groups.flat();

beforeAll(async () => {
  await scope.evaluate(`
    class Kettle { #litres = 1; static #made = 0; lid = { 'is open': true, hinge: 1 }; boil(degrees, ...extras) {} }
    const kettle = new Kettle(), kettles = new Array(1e6).fill(kettle);
    const address = new URL('https://example.test/?a=1');
    function brew(leaves, water, minutes = 3) {}`);
});

test.each([
  ['kett', ['kettle', 'kettles']],
  ['1 + instanceo', ['instanceof']],
  ['kettle.b', ['boil']],
  ['f(kettles[0]?.lid\n  .hi', ['hinge']],
  ['kettles.leng', ['length']],
  ['new Map().ent', ['entries']],
  ['"text".padS', ['padStart']],
  ['[1].flatM', ['flatMap']],
  ['address.searchParams.getA', ['getAll']],
  ['address.searchParams.get.leng', ['length']],
  ['kettle.#', ['#litres']],
  ['Kettle.#m', ['#made']],
  ["kettle.lid['is", ['is open']],
  ['`${kettle.bo', ['boil']],
  [':he', [':help']],
  [':h', [':h']],
  [':set se', ['semicolon']],
  [':set display ', ['line', 'panel']],
  [':inspect kettle.l', ['lid']],
  [':props kettle --ow', ['--own']],
  [':props --grep x kettle.l', ['lid']],
  ['.e', ['.editor', '.exit']],
  ['const kett', []],
  ['"kett', []],
  ['// kett', []],
  ['absent.', []],
])('%j offers %j', (input, words) => expect(offered(input)).toEqual(words));

test('files and modules', () => {
  const files = ['my data.csv', '.hidden', 'lib/util.mjs', 'lib/notes.txt', 'node_modules/@tea/pot/index.js'];
  const home = makeHome(Object.fromEntries(files.map((file) => [file, ''])));
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(home);
  onTestFinished(() => cwd.mockRestore());
  expect(offered(`:load ${home}/my d`)).toEqual([`${home}/my data.csv`]);
  expect(offered(`.load ${home}/`)).toEqual(['lib/', 'my data.csv', 'node_modules/'].map((name) => `${home}/${name}`));
  expect(offered(`require('${home}/lib/`)).toEqual([`${home}/lib/util.mjs`]);
  expect(offered('import x from "@tea/')).toEqual(['@tea/pot']);
  expect(offered('await import("node:fs/')).toEqual(['node:fs/promises']);
});

test.each([
  ['brew(', 80, 'brew([leaves], water, minutes = 3)'],
  ['brew(f(1, 2), { a: 1, b: [', 80, 'brew(leaves, [water], minutes = 3)'],
  ['brew("a, b", 1,\n', 80, 'brew(leaves, water, [minutes = 3])'],
  ['brew(1, 2, ', 20, 'brew(…, [minutes = 3])'],
  ['brew(kettle.boil(1, 2, 3', 80, 'boil(degrees, [...extras])'],
  ['brew(1)', 80, undefined],
  ['brew(() => { ', 80, undefined],
  ['if (', 80, undefined],
  ['function brew(', 80, undefined],
])('the hint for %j', (code, width, expected) => {
  const hint = callHint(peeker, code, width);
  expect(hint && textOf(hint.below)).toBe(expected);
});
