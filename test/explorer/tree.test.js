import { expect, test } from 'vitest';
import { exploring } from './driver.js';

const order = () => ({
  id: 7,
  lines: [{ sku: 'tea', tax: { rate: 0.07 } }, new Map([['sku', 'mug']])],
  owner: { name: 'Ada', tags: ['new', 'tea lover'] },
});

/** The rows of the first section. */
function tree(ui) {
  const rows = ui.lines.slice(3).map((line) => /^│ ..(.*?) *│(│|$)/.exec(line)?.[1]);
  return rows.slice(
    0,
    rows.findIndex((row) => !row?.includes(':')),
  );
}

test('a member opens in place and folds again, and its own members act as any other', async () => {
  const value = order();
  const ui = await exploring(value);
  await ui.type('j+j+');
  expect(tree(ui)).toEqual([
    'id: 7',
    'lines: Array(2)',
    '│ 0: Object',
    "│ │ sku: 'tea'",
    '│ │ tax: { rate: 0.07 }',
    "│ 1: Map(1) { 'sku' => 'mug' }",
    expect.stringMatching(/^owner/),
  ]);
  await ui.type("jye'oolong'\r");
  expect([ui.copied, value.lines[0].sku, ui.selected]).toEqual([['it.lines[0].sku'], 'oolong', "*sku: 'oolong'"]);
  await ui.type('jl');
  expect(ui.selected).toBe('rate: 0.07');
  await ui.type('h-');
  expect(ui.selected).toMatch(/0: \{ sku/);
  await ui.type('-');
  expect(tree(ui)).toHaveLength(3);
  expect(await ui.type('g+')).toContain('id has no members');
});

test('a digit opens to that depth and folds what is deeper, and E and C act on every member', async () => {
  const ui = await exploring(order());
  expect(await ui.type('j3')).toContain('│ │ │ rate: 0.07');
  await ui.type('1');
  expect(tree(ui)).toHaveLength(5);
  await ui.type('E');
  expect(tree(ui)).toHaveLength(13);
  await ui.type('jjjC');
  expect([tree(ui).length, ui.selected]).toEqual([3, expect.stringMatching(/^lines/)]);
});

test('opening everything ends at a cycle, and at its limit in a huge value', async () => {
  const ring = { next: {} };
  ring.next.back = ring;
  const ui = await exploring(ring);
  await ui.type('E');
  expect(tree(ui)).toHaveLength(2);
  const huge = await exploring({ rows: Array.from({ length: 200_000 }, (_, id) => ({ id, a: 1, b: 2, c: 3 })) });
  expect(await huge.type('E')).toContain('the rest stays folded');
  await huge.type('G');
  expect(huge.selected).toMatch(/^199999: \{ id/);
});

test('a refresh keeps members open where they have moved to, and marks changes inside them', async () => {
  const value = { first: 1, inner: { same: 1, count: 1, gone: 1 } };
  const ui = await exploring(value);
  await ui.type('j+jj');
  delete value.first;
  delete Object.assign(value.inner, { count: 2, fresh: 3 }).gone;
  expect(await ui.type('R')).toMatch(/ {2}│ same: 1.*\n.*▸\*│ count: 2.*\n.* \+│ fresh: 3[\s\S]*removed first, gone/);
});

test('a row of a table opens in place as a list, and t gives the table back', async () => {
  const ui = await exploring([
    { n: 1, deep: { m: 2 } },
    { n: 3, deep: { m: 4 } },
  ]);
  expect(await ui.type('j2')).toContain('│ │ m: 4');
  expect(await ui.type('jjt')).toMatch(/n +deep[\s\S]*1▸ 3/);
});

test('a search goes through the whole value, forwards and backwards and round', async () => {
  const ui = await exploring(order());
  expect(await ui.type('ftea\ry')).toMatch(/│ 0: Object[\s\S]*owner: \{ name/);
  expect(await ui.type('n')).toContain('match 2 of 2');
  await ui.type('ynyNy', 'gfsku\rny');
  const [tea, lover] = ['it.lines[0].sku', 'it.owner.tags[1]'];
  expect(ui.copied).toEqual([tea, lover, tea, lover, "it.lines[1].get('sku')"]);
  expect(await ui.type('fcoffee\r')).toContain('Nothing matches coffee');
});

test('a search sees # members and dates, survives cycles, and runs no getter or trap', async () => {
  let runs = 0;
  class Safe {
    #code = { when: new Date('2031-04-05') };
    self = this;
    get opened() {
      return `2031 ${runs++} ${this.#code}`;
    }
  }
  const ui = await exploring({ safe: new Safe(), proxy: new Proxy({}, { ownKeys: () => [`2031 ${runs++}`] }) });
  expect(await ui.type('f2031\r')).toContain('match 1 of 1');
  expect([ui.selected, runs]).toEqual([expect.stringMatching(/^when: .*2031-04-05/), 0]);
});

test("a search finds an instance by its own members, its class's data and its getters' names", async () => {
  class Tin {
    size = 1;
    get volume() {
      return this.size ** 3;
    }
  }
  class Jar {
    size = 2;
  }
  Jar.prototype.material = 'glass';
  const ui = await exploring({ shelf: { tin: new Tin(), jar: new Jar() } });
  await ui.type('fvolume\ry', 'fglass\ry', 'gfsize\rny');
  expect(ui.copied).toEqual(['it.shelf.tin.volume', 'it.shelf.jar.material', 'it.shelf.jar.size']);
});

test('a search selects a cell of a long table, stops at its limit, and stops on Ctrl-C', async () => {
  const ui = await exploring(Array.from({ length: 200_000 }, (_, id) => ({ id, name: `row ${id}` })));
  expect(await ui.type('fnowhere\r\x03')).toContain('Interrupted');
  expect(await ui.type('\x15row 199999\r')).toContain('column 2/2 · row 200,000/200,000');
  expect(await ui.type('frow\r')).toContain('of 1000, and the search stopped at its limit');
});
