import { request } from 'node:https';
import { expect, test } from 'vitest';
import { ESC, exploring } from './driver.js';

class Vessel {
  launch(speed = 3) {
    return speed * 2;
  }
}

class Kayak extends Vessel {
  colour = 'teal';
  paddler = { name: 'Ines', gear: ['map', 'flask'] };
  #leaks = 2;
  bail(litres) {
    this.#leaks -= litres;
  }
}

const million = Array.from({ length: 1e6 }, (_, index) => index * 2);

test('starts on the first member, with its detail beside the list', async () => {
  const ui = await exploring(new Kayak());
  expect(ui.lines[0]).toMatch(/^ it +Kayak < Vessel < Object/);
  expect(ui.selected).toBe("colour: 'teal'");
  expect(ui.text).toMatch(/││ descriptor +writable, enumerable/);
  expect(ui.text).toMatch(/#leaks: 2[\s\S]*Methods [\s\S]*Methods from Vessel[\s\S]*Prototype chain/);
});

test('a generator opens on its state', async () => {
  const ui = await exploring((function* () {})());
  expect(ui.selected).toBe('[[State]]: suspended');
});

test('puts the detail under the list in a narrow window', async () => {
  const ui = await exploring(new Kayak(), { columns: 60, rows: 24 });
  expect(ui.text).toMatch(/╯\n╭─ colour ─/);
});

test('opens to any depth, and goes back to where the cursor was', async () => {
  const ui = await exploring(new Kayak());
  await ui.type('jlj\rj');
  expect(ui.lines[0]).toContain('it › paddler › gear');
  expect(ui.selected).toBe("1: 'flask'");
  await ui.type('h');
  expect(ui.selected).toMatch(/^gear:/);
  await ui.type('\x7fhh');
  expect(ui.selected).toMatch(/^paddler:/);
  expect(ui.isDone).toBe(false);
});

test('shows a method with its source, and opens a prototype', async () => {
  const ui = await exploring(new Kayak());
  expect(await ui.type('\t\t')).toMatch(/││ launch\(speed = 3\)[\s\S]*\d +return speed \* 2;/);
  await ui.type('\tjljy');
  expect(ui.lines[0]).toContain('it › Vessel.prototype');
  expect(ui.copied).toEqual(['Object.getPrototypeOf(Object.getPrototypeOf(it)).launch']);
});

test('shows all on request, and keeps the cursor on its member', async () => {
  const ui = await exploring(new Kayak(), { rows: 50 });
  expect(await ui.type('\t\t')).not.toContain('hasOwnProperty');
  expect(await ui.type('a')).toContain('hasOwnProperty');
  expect(ui.selected).toMatch(/^launch/);
});

test('filters by name and by value as the text is typed, and Esc clears it before it quits', async () => {
  const ui = await exploring(new Kayak());
  expect(await ui.type('/LAU')).toContain('Nothing matches LAU');
  expect(await ui.type('\x15tea')).toContain('1 match');
  expect(ui.selected).toMatch(/^colour/);
  expect(await ui.type('\x15bail\r')).not.toContain('colour');
  expect(await ui.type(ESC)).toContain('colour');
  expect(ui.selected).toMatch(/^bail/);
  await ui.type(ESC);
  expect(ui.isDone).toBe(true);
});

test('a filter selects the member with just that name', async () => {
  const ui = await exploring({ portal: 1, export: 2, port: 3 });
  await ui.type('/port\r');
  expect(ui.selected).toBe('port: 3');
});

test('jumps through a million entries', async () => {
  const ui = await exploring(million);
  for (const [keys, selected] of [
    ['G', '999999: 1999998'],
    [':654,321\r', '654321: 1308642'],
    [':-2\r', '999998: 1999996'],
    [':99999999\r', '999999: 1999998'],
    ['g\x1b[6~', '26: 52'],
    ['GG', 'Object'],
  ]) {
    await ui.type(keys);
    expect(ui.selected).toBe(selected);
  }
  expect(await ui.type(':x\r')).toContain('Type an index');
});

test('goes to an index of a sparse array', async () => {
  const ui = await exploring(Object.assign([], { 5: 'a', 70000: 'b', 90000: 'c' }));
  await ui.type(':70000\r');
  expect(ui.selected).toBe("70000: 'b'");
});

test('a huge filter shows its progress, can be stopped, and can run to its end', async () => {
  const ui = await exploring(million);
  expect(await ui.type('/1999998\r')).toMatch(/searching \d+%/);
  expect(await ui.type('\x03')).not.toContain('searching');
  expect(ui.isDone).toBe(false);
  await ui.type('/1999998\r');
  while (ui.text.includes('searching')) await ui.type();
  expect(ui.selected).toBe('999999: 1999998');
});

test.each([
  ['a paragraph', Array.from({ length: 120 }, (_, index) => `word${index}`).join(' ')],
  ['wide characters', '漢字かな'.repeat(60)],
  ['lines', 'first line\r\nsecond line\n\nlast line'],
])('a string of %s is readable whole', async (_, text) => {
  const ui = await exploring({ text }, { columns: 70, rows: 40 });
  const shown = (await ui.type('l')).replace(/[│▸\s]/g, '');
  expect(shown).toContain(text.replace(/\s/g, ''));
});

test('a huge string keeps its lines', async () => {
  const ui = await exploring(`${'a line of a log\n'.repeat(200_000)}the end`);
  await ui.type('G');
  expect(ui.selected).toBe('the end');
  expect(ui.text).toContain('200,001/200,001');
});

test('opens what only the engine knows', async () => {
  const counter = (
    (tally) => () =>
      tally
  )({ hidden: 'inside' });
  for (const [value, name] of [
    [counter, 'tally'],
    [Promise.resolve(counter()), 'Result'],
    [new Proxy(counter(), {}), 'Target'],
    [new WeakRef(counter()), 'Target'],
  ]) {
    const ui = await exploring(value);
    await ui.type(`/${name}\rl`);
    expect(ui.selected).toBe("hidden: 'inside'");
  }
});

test('scrolls the detail, and gives it the whole window', async () => {
  const long = new Function(Array.from({ length: 60 }, (_, line) => `step(${line});`).join('\n'));
  const ui = await exploring({ long });
  expect(ui.text).not.toContain('step(25)');
  expect(await ui.type('JJJ')).toContain('step(25)');
  expect(await ui.type('zG')).toContain('step(59)');
  expect(await ui.type(ESC)).toContain('Methods');
});

test('control codes in names and values stay text', async () => {
  const ui = await exploring({ '\x1b[2J': '\x1b]0;title\x07', rows: [{ '\x9b': '\r' }, { '\x9b': '\n' }] });
  for (const keys of ['', 'y', 'l', 'hjl', 'y']) expect(await ui.type(keys)).not.toMatch(/(?!\n)\p{Cc}/u);
});

test('T opens the types that the options name, one from another', async () => {
  const ui = await exploring({ request }, { columns: 120 });
  expect(ui.text).toContain('T open a type');
  await ui.type('T');
  const offered = ui.lines.at(-1);
  await ui.type('\t');
  expect(ui.lines.at(-1)).not.toBe(offered);
  expect(await ui.type('Missing\r')).toContain('No type is known as Missing');
  expect(await ui.type('\x15SpawnOptions\r')).toMatch(/type .*SpawnOptions[\s\S]*detached\?: boolean/);
  expect(await ui.type('TMakeDirectoryOptions\r')).toContain('recursive?: boolean');
  expect(await ui.type(ESC)).toContain('detached?: boolean');
  await ui.type(ESC);
  expect(ui.selected).toMatch(/^request\(/);
});
