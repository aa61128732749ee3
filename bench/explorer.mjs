import { median, repeat } from './support/statistics.mjs';
import { atPrompt, executable, PROMPT } from './support/terminal.mjs';

const LENGTH = 1_000_000;
const KEYS = 150;
const VISITS = 200;

const VALUES = {
  numbers: `Array.from({ length: ${LENGTH} }, (_, i) => i * 3)`,
  records: `Array.from({ length: ${LENGTH} }, (_, i) => ({ id: i, name: 'row ' + i, score: i / 8, ok: i % 3 > 0 }))`,
  'Japanese records': `Array.from({ length: ${LENGTH} }, (_, i) => ({ id: i, name: '寿司と天ぷら ' + i }))`,
  'Map entries': `new Map(Array.from({ length: ${LENGTH} }, (_, i) => ['key ' + i, { id: i }]))`,
};

/** The status in the list's lower edge is drawn after all its rows. */
const atPosition = (position) => new RegExp(` ${position.toLocaleString('en-US')}/1,000,000 `);

/** From the middle of the list, where every key scrolls the whole window. */
async function timeKeys(name, code) {
  return atPrompt([executable], async (terminal) => {
    await terminal.type(`const big = ${code};\r`, PROMPT);
    await terminal.type(':inspect big\r', atPosition(1));
    const start = LENGTH / 2;
    await terminal.type(`:${start}\r`, atPosition(start + 1));
    const lines = await repeat(KEYS, (step) => terminal.type('j', atPosition(start + step + 2)));
    const pages = await repeat(KEYS, () => terminal.type('\x1b[6~', /\/1,000,000 /));
    return [
      { name: `key to frame, a line down in 1,000,000 ${name}`, ours: median(lines), unit: 'ms', limit: 16 },
      { name: `key to frame, a page down in 1,000,000 ${name}`, ours: median(pages), unit: 'ms', limit: 16 },
    ];
  });
}

/** Keys that go through every row, each timed until its result is drawn. */
function timeWholeTable() {
  const row = `{ score: (i * 7919) % 1000003 / 8, name: 'row ' + (i * 7919) % 1000003, id: i }`;
  return atPrompt([executable], async (terminal) => {
    await terminal.type(`const big = Array.from({ length: ${LENGTH} }, (_, i) => (${row}));\r`, PROMPT);
    await terminal.type(':inspect big\r', atPosition(1));
    const timed = async (name, keys, pattern, limit) => ({
      name,
      ours: await terminal.type(keys, pattern),
      unit: 'ms',
      limit,
    });
    return [
      await timed('sort 1,000,000 rows by a number', '[', /score ↑/, 2000),
      await timed('sort 1,000,000 rows by a text', 'l]', /name ↓/, 2000),
      await timed('search 1,000,000 rows', ']frow 1000002\r', /match 1 of/),
      await timed('filter 1,000,000 rows by an expression', 'wid % 2\r', /\/500,000 /),
    ];
  });
}

function measureVisits() {
  return atPrompt(['--expose-gc', executable], async (terminal) => {
    const visit = async () => {
      await terminal.type(':inspect ({ rows: Array.from({ length: 20000 }, (_, id) => ({ id })) })\r', /q quit/);
      await terminal.type('\rG', /20,000\/20,000/);
      await terminal.type('q', /> $/);
    };
    const heap = () => terminal.numberFrom('gc(), process.memoryUsage().heapUsed / 1e6');
    await repeat(5, visit);
    const before = await heap();
    await repeat(VISITS, visit);
    return { name: `heap growth over ${VISITS} explorer visits`, ours: (await heap()) - before, unit: 'MB', limit: 10 };
  });
}

export default async function explorer() {
  const results = [];
  for (const [name, code] of Object.entries(VALUES)) results.push(...(await timeKeys(name, code)));
  return [...results, ...(await timeWholeTable()), await measureVisits()];
}
