import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { dist } from '../scripts/root.mjs';
import { median, percentile, repeat, sideBySide } from './support/statistics.mjs';
import { atPrompt, executable, PROMPT, processOptions, withTerminal } from './support/terminal.mjs';

const OBJSCOPE = [executable];
const NODE = [];
const PANEL = /╰.*╯/;
const PANEL_THEN_PROMPT = /╰.*╯\n *> $/;
const URL_CODE = "new URL('https://example.test/a?b=1')";
const BUILT_INS = {
  'a URL': URL_CODE,
  'a Date': 'new Date()',
  'an http.Server': 'http.createServer()',
  'a Buffer': "Buffer.from('a')",
  process: 'process',
};
const ordinary = (id) =>
  `new (class Order { id = ${id}; items = ['tea', 'jam']; #paid = false; get size() { return 2 } pay(sum = 0) {} })`;

// The sums stay small: once one overflows, V8 settles by chance on code that is nine times slower, in `node` too.
const HOT_LOOPS = {
  'in a function': '(() => { let sum = 0; for (let i = 0; i < 2e8; i++) sum = (sum + i) & 0xffff; return sum })();',
  'over constants':
    'const end = 2e8, mask = 0xffff; (() => { let sum = 0; for (let i = 0; i < end; i++) sum = (sum + i) & mask; return sum })();',
  'at top level': 'let sum = 0; for (let i = 0; i < 5e7; i++) sum = (sum + Math.abs(i)) & 0xffff;',
};

function againstNode(times, measure) {
  return sideBySide(
    times,
    () => measure(OBJSCOPE),
    () => measure(NODE),
  );
}

function startToPrompt(args) {
  return withTerminal(args, (terminal) => terminal.until(PROMPT));
}

async function enterToPanel(terminal, id) {
  await terminal.type(ordinary(id), /\}\)/);
  await sleep(100);
  const time = await terminal.type('\r', PANEL);
  await sleep(20);
  return time;
}

/** Values that fill the window, or that take a guarded call for each cell. */
const RESULTS = {
  'nested data':
    "({ lines: [1, 2, 3, 4, 5].map((id) => ({ id, note: 'n'.repeat(50), tax: { zones: [{ id, code: 'north' }] } })) })",
  '1,000,000 numbers': 'Array.from({ length: 1e6 }, (_, index) => index)',
  'a table of values that describe themselves':
    'Array.from({ length: 20 }, function (_, id) { return { id, price: new this(id) } }, class { constructor(c) { this.c = c } toJSON() { return this.c + " EUR" } })',
};

function enterToResult(code) {
  return atPrompt(OBJSCOPE, async (terminal) => {
    await terminal.type(`result = ${code};\r`, PROMPT);
    await sleep(1000);
    return repeat(9, async () => {
      await terminal.type('result', /result/);
      await sleep(100);
      return terminal.type('\r', PANEL_THEN_PROMPT);
    });
  });
}

/** The times of a session's first panel and of those after it. */
function panelsAfterIdle() {
  return atPrompt(OBJSCOPE, async (terminal) => {
    await sleep(1000);
    return repeat(8, (id) => enterToPanel(terminal, id));
  });
}

function panelAtOnce() {
  return atPrompt(OBJSCOPE, (terminal) => terminal.type(`${ordinary(0)}\r`, PANEL));
}

function keyEchoes() {
  const calls = ["'abc'.padStart(10, '-')", "path.join('a', 'b')", 'JSON.stringify([1], null, 2)', 'Math.hypot(3, 4)'];
  return atPrompt(OBJSCOPE, async (terminal) => {
    await sleep(1000);
    const times = [];
    for (const call of [...calls, ...calls, ...calls, ...calls]) {
      for (const key of call) {
        times.push(await terminal.type(key, new RegExp(key.replace(/\W/, '\\$&'))));
        await sleep(30);
      }
      await terminal.type('\r', PROMPT);
    }
    return times;
  });
}

function timeOnTerminal(args) {
  return withTerminal(args, (terminal) => terminal.exited);
}

function timePiped(args) {
  const start = performance.now();
  execFileSync(process.execPath, args, processOptions);
  return performance.now() - start;
}

function evaluateOnce(time, code) {
  return sideBySide(
    41,
    () => time([executable, '-e', code]),
    () => time(['-p', code]),
  );
}

function hotLoop(args, loop) {
  return atPrompt(args, async (terminal) => {
    await sleep(700);
    await terminal.type(`var took = -performance.now(); ${loop} took += performance.now()\r`, /\d\n[\s\S]*> $/);
    return terminal.numberFrom('took');
  });
}

function idleMemory(args) {
  return atPrompt(args, async (terminal) => {
    await terminal.type('({ a: 1 })\r', PROMPT);
    await sleep(1500);
    return terminal.numberFrom('process.memoryUsage.rss() / 1e6');
  });
}

function heapGrowth() {
  return atPrompt(['--expose-gc', executable], async (terminal) => {
    const visit = async () => {
      await terminal.type(':inspect order\r', /q quit/);
      await terminal.type('q', /> $/);
    };
    const heapAfter = async (panels, visits) => {
      await repeat(panels, (id) => terminal.type(`order = ${ordinary(id)}\r`, PANEL_THEN_PROMPT));
      await repeat(visits, visit);
      return terminal.numberFrom('gc(), gc(), process.memoryUsage().heapUsed / 1e6');
    };
    await sleep(1000);
    const before = await heapAfter(1, 1);
    return (await heapAfter(2000, 200)) - before;
  });
}

async function importCost(inputType, load) {
  const program = `const start = performance.now(); ${load}; process.stdout.write(String(performance.now() - start))`;
  const run = () => Number(execFileSync(process.execPath, [`--input-type=${inputType}`, '-e', program]));
  return median(await repeat(11, run));
}

export default async function benchmark() {
  const results = [];
  const add = (name, figures, limit, unit = 'ms') =>
    results.push({ name, unit, limit, ...(typeof figures === 'number' ? { ours: figures } : figures) });

  const sessions = await repeat(5, panelsAfterIdle);
  add('start to prompt', await againstNode(41, startToPrompt), 1.4);
  add("Enter to panel, first after a second's idle", median(sessions.map(([first]) => first)), 60);
  add('Enter to panel, later', median(sessions.flatMap(([, ...later]) => later)), 25);
  for (const [name, code] of Object.entries(RESULTS))
    add(`Enter to panel, ${name}`, median(await enterToResult(code)), 25);
  add('Enter to panel, the moment the prompt appears', median(await repeat(9, panelAtOnce)), 300);
  add('echo of a key, hints on, 99th percentile', percentile(await keyEchoes(), 0.99), 16);
  add('-e on a URL, on a terminal', await evaluateOnce(timeOnTerminal, URL_CODE), 3);
  for (const [name, code] of Object.entries(BUILT_INS)) {
    add(`-e on ${name}, piped`, await evaluateOnce(timePiped, code), 3);
  }
  for (const [place, loop] of Object.entries(HOT_LOOPS)) {
    add(`a hot loop ${place}`, await againstNode(21, (args) => hotLoop(args, loop)), 1.05);
  }
  add('memory at an idle prompt, ink loaded', await againstNode(3, idleMemory), 2.5, 'MB');
  add('heap growth over 2,000 panels and 200 explorer visits', await heapGrowth(), 10, 'MB');
  const esModule = JSON.stringify(pathToFileURL(join(dist, 'index.js')));
  add('import of the library', await importCost('module', `await import(${esModule})`), 30);
  add(
    'require of the library',
    await importCost('commonjs', `require(${JSON.stringify(join(dist, 'index.cjs'))})`),
    30,
  );
  return results;
}
