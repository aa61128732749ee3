import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { KEYS, openPrompt } from '../support/screen.js';

const paste = (text) => `\x1b[200~${text}\x1b[201~`;

test('the banner, a multi-line input, and its return from history in the next run', async () => {
  const first = await openPrompt({ columns: 80 });
  expect(first.text).toMatch(/^objscope .*\n.*:inspect.*:help.*;.*\n>$/);
  await first.enter('(40 +', /^(\.\.\.|\|)$/m);
  await first.enter('2)', /^42\n>$/m);
  first.type(KEYS.ctrl('d'));
  expect((await first.exited).exitCode).toBe(0);

  const second = await openPrompt({ home: first.home });
  await second.enter(KEYS.up, /\(40 \+\n.*2\)\n42\n>$/);
  second.type(`${KEYS.ctrl('r')}40`);
  await second.waitFor('bck-i-search: 40_');
  await second.enter('', /\n42\n[\s\S]*\n42\n>$/);
});

test('.editor runs its lines as one, and .break abandons an input', async () => {
  const screen = await openPrompt();
  await screen.enter('.editor', 'Entering editor mode');
  screen.type(`const n = 6\rn * 7\r${KEYS.ctrl('d')}`);
  expect(await screen.waitFor(/^42\n>$/m)).not.toMatch(/^6$/m);
  await screen.enter('[1,\r.break\r"free"', /^'free'\n>$/m);
});

test('.save writes what succeeded, once, and .load runs it', async () => {
  const first = await openPrompt({ files: { 'rate.json': '3' } });
  for (const line of [':load rate.json', 'missing', ':whos']) await first.enter(line);
  await first.enter('[1,\r.break\rconst scale = (n) => {\rreturn n * rate };\r.save kept.js', 'Session saved');
  expect(readFileSync(join(first.home, 'kept.js'), 'utf8')).toBe(
    ':load rate.json\nconst scale = (n) => {\nreturn n * rate };',
  );
  const second = await openPrompt({ home: first.home });
  await second.enter('.load kept.js\rscale(14)', /^42\n>$/m);
});

test('a paste is one evaluation, and waits for Enter unless it ends a line', async () => {
  const screen = await openPrompt();
  screen.type(paste('const word = "ab"\r\nword\r\n\t.toUpperCase()\r\n'));
  expect(await screen.waitFor(/^'AB'\n>$/m)).not.toContain("'ab'");
  screen.type(paste('const ten = 10\nten'));
  await screen.enter(' + 1', /^11\n>$/m);
  screen.type(paste('ten + 2\n:set private\nten + 3\n'));
  await screen.waitFor(/^12\n> :set private\nprivate.*\n> ten \+ 3\n13\n>$/m);
});

test('a chain pasted without marks stays whole', async () => {
  const screen = await openPrompt();
  expect(await screen.enter('"ab"\r  .repeat(2)\r5', /^'abab'\n> 5\n5\n>$/m)).not.toContain("'ab'");
});

test('Ctrl-C stops a loop and an await, and the variables survive', async () => {
  const screen = await openPrompt();
  await screen.enter('let kept = 5; console.log("loop" + "ing"); while (true);', 'looping');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\n>$/);
  // From a timer, since Node loses a SIGINT that comes in the instant when a script ends.
  await screen.enter('await new Promise(() => setTimeout(console.log, 1, "wait" + "ing"))', 'waiting');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/waiting[\s\S]*Interrupted\n>$/);
  await screen.enter('kept + 1', /^6\n>$/m);
});

test('output goes on after Ctrl-C has stopped a loop in the middle of a write', async () => {
  const screen = await openPrompt();
  const stall = 'function () { delete this._write; fs.writeSync(1, "stall" + "ed"); while (true); }';
  await screen.enter(`process.stdout._write = ${stall}; console.log(1)`, 'stalled');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\n>$/);
  await screen.enter('console.log(6 * 7);', /^42\n>$/m);
});

test('what is typed while code runs is kept, in order', async () => {
  const screen = await openPrompt();
  await screen.enter(
    'await new Promise((done) => { process.once("SIGUSR2", done); console.log("wait" + "ing") }); 1',
    'waiting',
  );
  screen.type('_ + 10\r_ + 1');
  screen.child.kill('SIGUSR2');
  await screen.enter('00', /^11\n> _ \+ 100\n111\n>$/m);
});

test('output that does not end its line survives the next prompt', async () => {
  const screen = await openPrompt();
  await screen.enter('process.stdout.write("half" + "way");', /;\nhalfway\n>$/);
});

test('the prompt goes on when array methods have been replaced', async () => {
  const screen = await openPrompt();
  await screen.enter('for (const name of ["push", "shift", "unshift", "map"]) Array.prototype[name] = null;');
  await screen.enter('6 * 7', /^42\n>$/m);
  await screen.enter('_ + 1', /^43\n>$/m);
});

test('a late throw and a rejection are reported above the line being typed', async () => {
  const screen = await openPrompt();
  await screen.enter('process.on("SIGUSR2", () => { Promise.reject("refused"); throw new RangeError("late") });');
  screen.type('[6 * 7');
  await screen.waitFor('> [6 * 7');
  screen.child.kill('SIGUSR2');
  expect(await screen.waitFor(/RangeError: late[\s\S]*'refused'\n> \[6 \* 7$/)).not.toMatch(/\[6 \* 7[\s\S]*\[6 \* 7/);
  await screen.enter('][0]', /^42\n>$/m);
});

test('hints show the rest of a name, a preview and the current parameter, and leave no trace', async () => {
  const screen = await openPrompt({ env: { NO_COLOR: '1' } });
  await screen.enter('const velocity = 12; function move(from, to, pace = 1) { return pace };');
  screen.type('veloc');
  await screen.waitFor(/> veloc \/\/ ity\n\/\/ 12$/);
  await screen.enter('', /^> velocity\n12\n>$/m);
  screen.type('move([1, 2], ');
  await screen.waitFor(/\n\/\/ move\(from, \[to\], pace = 1\)$/);
  expect(await screen.enter('0, 3)', /^3\n>$/m)).not.toContain('//');
});

test('Tab prefers the case that was typed, corrects another, and takes nothing away', async () => {
  const screen = await openPrompt();
  await screen.enter('const tea = { potOne: 1, Pots: 2, cUPa: 3, CUpb: 4 };');
  for (const [typed, shown] of [
    ['tea.po', /> tea\.potOne\n1$/],
    ['tea.POTS', /> tea\.Pots\n2$/],
    [`tea.cup${KEYS.tab}`, /^CUpb +cUPa\n+> tea\.cup$/m],
  ]) {
    screen.type(KEYS.ctrl('u') + typed);
    await screen.waitFor(`> ${typed.trim()}`);
    screen.type(KEYS.tab);
    await screen.waitFor(shown);
  }
});

test('typing, hints and Tab run none of the code of a value', async () => {
  const screen = await openPrompt();
  await screen.enter(`let runs = 0; const trap = new Proxy({}, { get: () => () => runs++ });`);
  await screen.enter(`const spy = { get costly() { runs++; return Math }, calm: new Proxy({ inside: 1 }, trap) };`);
  await screen.enter('spy[util.inspect.custom] = () => runs++;');
  for (const [typed, shown] of [
    ['spy', /^\{.*calm/m],
    [`.cos${KEYS.tab}`, '> spy.costly'],
    [`.ab${KEYS.tab}`, '> spy.costly.ab'],
    [`${KEYS.ctrl('u')}spy.calm.ins${KEYS.tab}`, '> spy.calm.inside'],
  ]) {
    screen.type(typed);
    await screen.waitFor(shown);
  }
  await screen.enter(`${KEYS.ctrl('u')}"ran " + runs`, /^'ran 0'\n>$/m);
});

test('keys typed straight after :inspect go to the explorer, and those after q come back', async () => {
  const screen = await openPrompt();
  await screen.enter(':inspect ({ a: 1 })\rjq6 * 7', /^> 6 \* 7\n42\n>$/m);
});
