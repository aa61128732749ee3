import { expect, test } from 'vitest';
import { makeProject } from '../support/home.js';
import { runNode } from '../support/run.js';
import { Screen } from '../support/screen.js';

const OPEN = 'q quit';
const script = (body) => makeProject({ 'main.mjs': `import { explore } from 'objscope';\n${body}` });

async function start(body) {
  const screen = new Screen(['main.mjs'], { home: script(body) });
  await screen.waitFor(OPEN);
  return screen;
}

test('a script edits and stores, finds everything as it was, and ends by itself', async () => {
  const screen = await start(`
    const state = () => JSON.stringify([
      process.stdin.isRaw, process.stdin.readableFlowing, process.stdin.listenerCount('data'),
      Object.hasOwn(process.stdout, 'write'), ['exit', 'SIGINT', 'SIGTSTP'].map((name) => process.listenerCount(name)),
    ]);
    const before = state();
    const lamp = { watts: 40 };
    await explore(lamp, { name: 'lamp' });
    console.log(lamp.watts, kept, before === state() || before + state());`);
  expect(screen.text).toMatch(/^ lamp /);
  screen.type('e6 * 10\rskept\rq');
  expect(await screen.exited).toMatchObject({ exitCode: 0 });
  expect(screen.everything).toBe('60 60 true');
});

test('a readline interface has its keyboard back, with what was typed ahead', async () => {
  const screen = await start(`
    const lines = (await import('node:readline/promises')).createInterface(process.stdin, process.stdout);
    await explore([]);
    console.log('heard', await lines.question('name? '));
    lines.close();`);
  screen.type('jqAda\r');
  await screen.exited;
  expect(screen.everything).toBe('name? Ada\nheard Ada');
});

test('a first listener added afterwards still starts the input', async () => {
  const screen = await start(`
    await explore({});
    process.stdin.on('data', () => process.exit(4));
    console.log('listening');`);
  screen.type('q');
  await screen.waitFor('listening');
  screen.type('x\r');
  expect(await screen.exited).toMatchObject({ exitCode: 4 });
});

test('two calls at once take turns', async () => {
  const screen = await start('await Promise.all([explore({ first: 1 }), explore({ second: 2 })]);');
  expect(screen.text).toContain('first: 1');
  screen.type('q');
  await screen.waitFor('second: 2');
  screen.type('q');
  expect(await screen.exited).toMatchObject({ exitCode: 0 });
});

test('an uncaught exception is printed on the main screen', async () => {
  const screen = await start(`await explore({ set fuse(_) { setImmediate(() => { throw new Error('blown') }) } });`);
  screen.type('e1\r');
  expect(await screen.exited).toMatchObject({ exitCode: 1 });
  expect(screen.isAlternate).toBe(false);
  expect(screen.everything).toContain('Error: blown');
});

test("a package's declarations fill in when they arrive", async () => {
  const home = makeProject({
    'node_modules/kiln/package.json': '{ "name": "kiln", "version": "1.0.0", "types": "index.d.ts" }',
    'node_modules/kiln/index.js': 'exports.Kiln = class Kiln { heat = 20; fire(t) {} };',
    'node_modules/kiln/index.d.ts': `export class Kiln {
      /** In degrees. */ heat: 20 | 900;
      /** Fires by time. */ fire(hours: number): void;
      /** Fires by cone. */ fire(cone: string): void;
    }`,
    'main.cjs': "require('objscope').explore(new (require('kiln').Kiln)());",
  });
  const screen = new Screen(['main.cjs'], { home });
  await screen.waitFor(/In degrees\.[\s\S]*declared +20 \| 900/);
  await screen.waitFor((text) => text.includes('fire(hours: number)') && !text.includes('loading'));
  screen.type('j');
  await screen.waitFor(/││ fire\(hours[\s\S]*Fires by time[\s\S]*││ fire\(cone: string\)[\s\S]*Fires by cone/);
});

test('off a terminal it prints the full panel', async () => {
  const { stdout, exit } = await runNode(['main.mjs'], { home: script('await explore({ watts: 40 });') });
  expect({ stdout, exit }).toEqual({ stdout: expect.stringContaining('watts: 40'), exit: 0 });
});
