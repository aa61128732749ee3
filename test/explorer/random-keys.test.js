import { createContext } from 'node:vm';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test, vi } from 'vitest';
import { createScope } from '../../src/agent/evaluate/scope.js';
import { ESC, exploring } from './driver.js';

// Thousands of frames would take minutes on ink's own grid of cells.
const built = vi.hoisted(() => async () => {
  const { builtInk } = await import('../support/built-ink.js');
  return { ...builtInk, jsxDEV: builtInk.jsx };
});
vi.mock('ink', built);
vi.mock('react', built);
vi.mock('react/jsx-dev-runtime', built);

const KEYS = [
  ...'jjjjjkkllllhgG/:atJKzRresy?0$19-x+-23ECfnNw[]#SpW 漢\t\r\r\r\x7f\x04\x15\x17',
  ...['A', 'B', 'C', 'D', 'Z', 'H', 'F', '3~', '5~', '6~', '200~', '99;9u', '99;5~'].map((rest) => `\x1b[${rest}`),
  ESC,
];
const SIZES = [
  [100, 30],
  [80, 24],
  [79, 14],
  [50, 15],
  [30, 8],
  [20, 5],
  [7, 3],
  [1, 1],
];
/** How the engine's own errors read, as against the refusals that the explorer words itself. */
const FAULT =
  /Cannot be read|Cannot read prop|is not a function|not iterable|Invalid (count|array|string)|no longer open/;

/** Random keys reach the built-ins too, which this process still needs. */
function careful(agent) {
  async function edit(place, code) {
    const { path } = await agent.pages.detail(place);
    if (/^it\.(records|matrix|text)(\[\d+\]|\.id|\.odd)*$/.test(path)) await agent.pages.edit(place, code);
  }
  const carefully = (pages) => new Proxy(pages, { get: (_, name) => (name === 'edit' ? edit : pages[name]) });
  return { pages: agent.pages, watched: (watch) => ({ pages: carefully(agent.watched(watch).pages) }) };
}

function sample() {
  const value = {
    records: Array.from({ length: 70 }, (_, id) => ({ id, 名前: '寿司🍣'.repeat(id), ...(id % 9 && { odd: [id] }) })),
    matrix: Array.from({ length: 40 }, (_, y) => Array.from({ length: 60 }, (_, x) => x * y)),
    text: 'a line\twith a tab 👩‍👩‍👧 é\u0301\n'.repeat(50),
    map: new Map([[{}, new Set([1n, Symbol('s'), null])]]),
    bytes: Buffer.alloc(300, 'ab'),
    proxy: new Proxy(() => {}, {}),
    error: new AggregateError([new Error('one')], 'two\nlines'),
    empty: Object.create(null),
    get broken() {
      throw new Error('never');
    },
  };
  return Object.assign(value, { self: value });
}

const STEPS = fc.sample(fc.tuple(fc.nat(KEYS.length * 1000), fc.nat(SIZES.length * 40)), {
  seed: 20260,
  numRuns: 3000,
  unbiased: true,
});
const STEPS_IN_A_TEST = 200;
const starts = Array.from({ length: STEPS.length / STEPS_IN_A_TEST }, (_, run) => run * STEPS_IN_A_TEST);

test.each(starts)('random keys and resizes from step %i never throw or draw outside the window', async (start) => {
  const scope = createScope({ context: createContext() });
  const frames = new Set();
  let ui;
  for (const [index, [key, size]] of STEPS.slice(start, start + STEPS_IN_A_TEST).entries()) {
    if (!ui || ui.isDone) ui = await exploring(sample(), { scope, wrap: careful });
    await (SIZES[size] ? ui.resize(...SIZES[size]) : ui.type(KEYS[key % KEYS.length]));
    const { columns, rows } = ui.terminal;
    const isInside = ui.lines.length <= rows && ui.lines.every((line) => fits(line, columns));
    if (!isInside || FAULT.test(ui.text)) expect.fail(`step ${start + index}, ${columns}×${rows}:\n${ui.text}`);
    frames.add(ui.text);
  }
  expect(frames.size).toBeGreaterThan(20);
});

function fits(line, columns) {
  const plain = line.replace(/[▁-█─│╭╮╰╯▸›…·←-↓]/g, '-');
  return !/\p{Cc}/u.test(line) && stringWidth(plain) <= columns;
}
