import { expect, test } from 'vitest';
import { exploring } from './driver.js';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
  toString() {
    return `${this.cents / 100}`;
  }
}

class Ledger {
  #rows = [1000, 950, 10000].map((cents, id) => ({ id, sum: new Money(cents) }));
  owner = 'Ines';
  toArray() {
    return this.#rows;
  }
}

test('a container opens on what it says of itself, and Tab leads to its attributes', async () => {
  const ui = await exploring(new Ledger());
  expect(ui.text).toMatch(/Ledger\(3\) from toArray\(\)[\s\S]*id +sum[\s\S]*Money 9.5[\s\S]*Tab attributes/);
  await ui.type('ly\t');
  expect([ui.copied, ui.selected]).toEqual([['it.toArray()[0].sum'], "owner: 'Ines'"]);
});

test('cells that describe themselves by a number sort by it', async () => {
  const ui = await exploring(new Ledger());
  expect(await ui.type('l[')).toMatch(/Money 9.5.*\n.*Money 10 .*\n.*Money 100/);
});

test('so do those whose class has no name', async () => {
  const prototype = {
    toJSON() {
      return this.digits;
    },
  };
  const ui = await exploring(['10', '9.5', '100'].map((digits) => ({ sum: { __proto__: prototype, digits } })));
  expect(await ui.type('l[')).toMatch(/9\.5.*\n.* 10 .*\n.* 100/);
});

test('the tree and the search go through what it says of itself', async () => {
  const ui = await exploring({ books: new Ledger() });
  const text = await ui.type('E');
  expect(text).toMatch(/books: Ledger\(3\).*\n.*│ 0: Object.*\n.*│ │ id: 0.*\n.*│ │ sum: Money 10 .*\n.*│ 1: Object/);
  expect(text).not.toMatch(/#rows|cents: /);
  await ui.type('Cf9.5\ry');
  expect(ui.copied).toEqual(['it.books.toArray()[1].sum']);
});

test('an edit that reaches only a copy is refused, and one that reaches the value is kept', async () => {
  class Grid {
    cells = [1, 2, 3, 4];
    toArray() {
      return [this.cells.slice(0, 2), this.cells.slice(2)];
    }
  }
  const ledger = new Ledger();
  for (const [value, keys, outcome] of [
    [new Grid(), 'e77\r', 'only a copy, from toArray()'],
    [new Grid(), 't\re77\r', 'only a copy, from toArray()'],
    [ledger, 'e77\r', 'Assigned 77'],
  ]) {
    globalThis.it = value;
    const ui = await exploring(value);
    expect(await ui.type(keys)).toContain(outcome);
  }
  delete globalThis.it;
  expect(ledger.toArray()[0].id).toBe(77);
});

class Stored {
  #fields;

  constructor(fields) {
    this.#fields = fields;
  }

  toJSON() {
    return this.#fields;
  }
}

test.each([
  ['describe themselves', (fields) => new Stored(fields)],
  ['are proxies', (fields) => new Proxy(fields, {})],
])('rows that %s are sorted, narrowed and summarised by their cells', async (_, wrap) => {
  const ui = await exploring([30, 10, 20].map((age) => wrap({ age, name: `n${age}` })));
  const names = () => ui.text.match(/(?<=\d {2}')n\d+/g);
  await ui.type('[');
  expect(names()).toEqual(['n10', 'n20', 'n30']);
  expect(await ui.type('#')).toMatch(/min 10 +median 20/);
  await ui.type('wage > 10\r');
  expect(names()).toEqual(['n20', 'n30']);
  await ui.type('/n3\r');
  expect(names()).toEqual(['n30']);
});
