import { createContext, runInContext, runInThisContext } from 'node:vm';
import { expect, test } from 'vitest';
import { createScope } from '../../src/agent/evaluate/scope.js';
import { finish } from '../support/agent.js';
import { ESC, exploreRoot, exploring } from './driver.js';

test('looking runs no getter, and r runs just the one', async () => {
  const runs = [];
  const ui = await exploring({
    get ticket() {
      return { number: runs.push('ticket') };
    },
    get other() {
      return runs.push('other');
    },
  });
  expect(await ui.type('jkaRz', ESC, '/t\r', ESC, 'gl')).toContain('r runs it');
  expect(runs).toEqual([]);
  await ui.type('rl');
  expect(ui.selected).toBe('number: 1');
  expect(runs).toEqual(['ticket']);
});

test('an edit runs the setter, and typing replaces the value that is offered', async () => {
  const oven = {
    kelvin: 300,
    get celsius() {
      return this.kelvin - 273;
    },
    set celsius(degrees) {
      if (degrees > 500) throw new RangeError('too hot');
      this.kelvin = degrees + 273;
    },
  };
  const ui = await exploring(oven);
  expect(await ui.type('je')).toContain('celsius = 27');
  expect(await ui.type('900\r')).toMatch(/RangeError: too hot · Esc cancels.*\n celsius = 900/);
  expect(await ui.type('\x01\x1b[3~1\r')).toMatch(/\* +kelvin: 373/);
  expect(oven.kelvin).toBe(373);
});

test.each([
  [Object.freeze({ size: 1 }), '2', /read-only/],
  [{ size: 1 }, 'missing + 1', /ReferenceError: missing is not defined/],
  [{ size: 1 }, '1 +', /SyntaxError/],
])('a refused edit says why, and changes nothing', async (value, code, reason) => {
  const ui = await exploring(value);
  expect(await ui.type(`e${code}\r`)).toMatch(reason);
  expect(value.size).toBe(1);
});

test('an edit shows in the parent on the way back', async () => {
  const ui = await exploring({ inner: new Map([['depth', 1]]) });
  await ui.type('leawait Promise.resolve(7)\rh');
  expect(ui.selected).toMatch(/^\*inner: .*'depth' => 7/);
});

test('stores what no path reaches, and replaces a variable only when asked twice', async () => {
  const context = createContext({ kept: 'mine' });
  const secret = { pin: 4 };
  const ui = await exploring(() => secret, { scope: createScope({ context }) });
  expect(await ui.type('/secret\rGy')).toContain('No expression reaches secret');
  expect(await ui.type('s\r')).toContain('Stored as secret');
  expect(runInContext('secret', context)).toBe(secret);
  expect(await ui.type('sclass\r')).toContain('cannot be the name');
  expect(await ui.type('\x15kept\r')).toContain('kept is taken');
  expect(runInContext('kept', context)).toBe('mine');
  await ui.type('\r');
  expect(runInContext('kept', context)).toBe(secret);
});

test('a copied path evaluates to the member, whatever its key', async () => {
  const keys = ['plain', 'two words', "it's\n\\", '', '-1', Symbol.for('shared'), Symbol('own')];
  const value = Object.fromEntries(keys.map((key, index) => [key, index]));
  const ui = await exploring(value);
  await ui.type('yj'.repeat(keys.length));
  expect(ui.copied.map((path) => runInThisContext(`(it) => ${path}`)(value))).toEqual([...keys.keys()]);
  expect(await ui.type('gy')).toContain('Asked the terminal to copy it.plain');
});

test('a refresh marks what changed and what is new, and names what is gone', async () => {
  const value = { same: 1, count: 1, gone: 1, nested: { n: 1 } };
  const ui = await exploring(value);
  await ui.type('jjj');
  Object.assign(value, { count: 2, fresh: true }).nested.n++;
  delete value.gone;
  const text = await ui.type('R');
  expect(text).toContain('2 changed (*), 1 added (+), removed gone');
  expect(text).toMatch(/│ +same: 1.*\n│ +\* +count: 2.*\n│ ▸\* *nested.*\n│ +\+ +fresh: true/);
  expect(await ui.type('R')).toContain('no change seen');
});

test('a refresh of a long list counts what was added and removed', async () => {
  const list = Array(5000).fill(0);
  const ui = await exploring(list);
  list.push(1, 2, 3);
  expect(await ui.type('R')).toContain('3 added');
  list.length = 10;
  expect(await ui.type('R')).toContain('removed 4993 of the entries');
});

test('the workspace lists the variables, and a constant stays constant', async () => {
  const scope = createScope({ context: createContext() });
  await finish(scope.evaluate('const limits = { top: 9 }; let tries = 1'));
  const ui = await exploreRoot(() => 'variables', { scope });
  await ui.type('lyh');
  expect(ui.copied).toEqual(['limits.top']);
  expect(await ui.type('e5\r')).toContain('Assignment to constant');
  await ui.type(ESC, 'jetries + 1\r');
  expect(ui.selected).toMatch(/^\* +tries: 2$/);
});
