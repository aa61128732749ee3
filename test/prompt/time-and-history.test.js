import { expect, test } from 'vitest';
import { agentOn } from '../support/agent.js';
import { pipe } from '../support/run.js';
import { KEYS, openPrompt } from '../support/screen.js';

const { agent, workspace } = agentOn();

async function read(code) {
  await agent.evaluation.run(code);
  return workspace.last.value;
}

test.each(['++count', 'await null; count++', 'let own: number = 1; for (const step of [own]) count += step'])(
  ':time repeats %s, and counts every run',
  async (code) => {
    await read('var count = 0');
    const { runs, median, quartiles, first } = await agent.evaluation.time(code, false);
    expect(await read('count')).toBe(runs);
    // On a machine so busy that the first run takes a second, that run is the only one.
    expect(runs > 3 || first > 1e9).toBe(true);
    expect([quartiles[0], median, quartiles[1]]).toEqual([...quartiles, median].sort((a, b) => a - b));
    expect(await read('typeof own')).toBe('undefined');
  },
);

test(':time waits for what is awaited, and makes the value the last one', async () => {
  const { first } = await agent.evaluation.time('await new Promise((done) => setTimeout(done, 20, "late"))', true);
  expect([workspace.last.value, first > 15e6]).toEqual(['late', true]);
});

test(':time runs a declaration and a promise once, and reports errors as usual', async () => {
  const lines = [
    'let count = 0;',
    ':time const kept = ++count',
    ':time (async () => count++)()',
    ':time --once count++',
  ];
  const { stdout, stderr } = await pipe([...lines, 'kept + " " + count', ':time 1 + )', ':time null.x', ':time']);
  expect(stdout).toMatch(/^(?:[\d.]+ \S?s in one run\n){2}It gives a promise.*\n[\d.]+ \S?s in one run\n'1 3'\n$/);
  expect(stderr).toMatch(/SyntaxError[\s\S]*TypeError[\s\S]*Give some code/);
  expect(stderr).not.toContain('$');
});

test.each(['1 + fail()', 'await null; 1 + fail()', 'const n = 1 + fail()', 'let n = 1; n + fail()', '[].x.y'])(
  'an error in :time %s has the frames and the trace that it has without :time',
  async (code) => {
    const run = (input) => pipe(['function fail() { throw new Error("no") };', input, ':trace']);
    const [timed, plain] = await Promise.all([run(`:time ${code}`), run(code)]);
    expect(timed.stderr).toMatch(/Error: /);
    expect([timed.stderr, timed.stdout]).toEqual([plain.stderr, plain.stdout]);
  },
);

test('an error in timed TypeScript is placed in the input', async () => {
  const { stderr } = await pipe(['function fail() { throw new Error("no") };', ':time fail() as number']);
  expect(stderr).toMatch(/^Error: no\n +at fail \(REPL1:1:25\)\n +at REPL2:1:\d+\n$/);
});

test(':time counts the time that an import takes', async () => {
  const files = { 'slow.mjs': 'await new Promise((done) => setTimeout(done, 20)); export const n = 7;' };
  const { stdout } = await pipe([":time import { n } from './slow.mjs'", 'n'], { files });
  expect(stdout).toMatch(/^[\d.]+ m?s in one run\n7\n$/);
});

test('Ctrl-C stops :time, and code that awaits runs no more', async () => {
  const screen = await openPrompt();
  await screen.enter(':time console.log("loop" + "ing"); while (true);', 'looping');
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/Interrupted\n>$/);
  await screen.enter('let runs = 0, go;');
  await screen.enter(
    ':time runs++; await new Promise((done) => { go = done; setTimeout(console.log, 1, "wait" + "ing") })',
    'waiting',
  );
  screen.type(KEYS.ctrl('c'));
  await screen.waitFor(/waiting[\s\S]*Interrupted\n>$/);
  await screen.enter('go();');
  await screen.enter('"ran " + runs', /^'ran 1'$/m);
});

test(':history lists the last inputs, all of them, or those that match', async () => {
  const many = Array.from({ length: 21 }, (_, index) => `${index};`);
  const lines = [
    'Math.max(1,',
    '2);',
    ...many,
    ':history MAX(',
    ':history /^1\\d;/ --all',
    ':history tea',
    ':history /(/',
  ];
  const { stdout, stderr } = await pipe([...lines, ':history']);
  const [matched, latest] = stdout.split('No earlier input matches tea\n');
  expect(matched).toMatch(/^ 1 {2}Math\.max\(1,\n {4}2\);\n12 {2}10;\n(.*\n){8}21 {2}19;\n$/);
  expect(latest).toMatch(/^… 6 earlier inputs, which --all lists\n 7 {2}5;\n(.*\n){18}26 {2}:history \/\(\/\n$/);
  expect(stderr).toContain('Invalid regular expression');
});

test(':history has the inputs of earlier sessions', async () => {
  const first = await openPrompt();
  await first.enter('6 * 7', /^42\n>$/m);
  const second = await openPrompt({ home: first.home });
  await second.enter(':history', /:history\n1 {2}6 \* 7\n>$/);
});
