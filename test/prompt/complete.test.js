import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { textOf } from '../../src/text/row.ts';
import { callRow, complete } from '../../src/ui/repl/assist.ts';
import { agentOn } from '../support/agent.js';
import { makeHome } from '../support/home.js';

const { agent } = agentOn();
const offered = async (input) => (await complete(agent, input, ['exit', 'editor'])).groups.flat();

beforeAll(async () => {
  await agent.evaluation.run(`
    class Kettle { #litres = 1; static #made = 0; lid = { 'is open': true, hinge: 1 }; boil(degrees, ...extras) {} }
    const kettle = new Kettle(), kettles = new Array(1e6).fill(kettle);
    const address = new URL('https://example.test/?a=1');
    function brew(leaves, water, minutes = 3) {}`);
});

test.each([
  ['kett', ['kettle', 'kettles', 'Kettle']],
  ['kettle.BO', ['boil']],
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
  [':h', [':h', ':history']],
  [':set se', ['semicolon']],
  [':set display ', ['auto', 'line', 'panel']],
  [':inspect kettle.l', ['lid']],
  [':props kettle --ow', ['--own']],
  [':props --grep x kettle.l', ['lid']],
  ['.e', ['.editor', '.exit']],
  ['const kett', []],
  ['"kett', []],
  ['// kett', []],
  ['absent.', []],
])('%j offers %j', async (input, words) => expect(await offered(input)).toEqual(words));

test('files and modules', async () => {
  const files = ['my data.csv', '.hidden', 'lib/util.mjs', 'lib/notes.txt', 'node_modules/@tea/pot/index.js'];
  const home = makeHome(Object.fromEntries(files.map((file) => [file, ''])));
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(home);
  onTestFinished(() => cwd.mockRestore());
  expect(await offered(`:load ${home}/my d`)).toEqual([`${home}/my data.csv`]);
  expect(await offered(`.load ${home}/`)).toEqual(
    ['lib/', 'my data.csv', 'node_modules/'].map((name) => `${home}/${name}`),
  );
  expect(await offered(`require('${home}/lib/`)).toEqual([`${home}/lib/util.mjs`]);
  expect(await offered('import x from "@tea/')).toEqual(['@tea/pot']);
  expect(await offered('await import("node:fs/')).toEqual(['node:fs/promises']);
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
])('the hint for %j', async (code, width, expected) => {
  const { found } = await agent.assist.openCall(code, { timeout: 20_000 });
  expect(found && textOf(callRow(found, width, false))).toBe(expected);
});
