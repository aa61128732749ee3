// :whos, :find and :load, each in a new process of the built product, timed from the inside.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root } from '../scripts/root.mjs';
import { writeRecords } from './support/data-files.mjs';
import { comparePairs, median, repeat } from './support/statistics.mjs';

const home = mkdtempSync(join(tmpdir(), 'objscope-bench-'));

/** Pipes in `setup` and then `input`, and gives the time that `input` took and how far it raised the peak of memory. */
async function measure(setup, input, mustShow) {
  const now = '[performance.now(), process.resourceUsage().maxRSS / 1024]';
  const lines = [
    ...setup,
    `var before = ${now};`,
    input,
    `console.log('cost', ...${now}.map((n, i) => n - before[i]));`,
  ];
  const env = { PATH: process.env.PATH, HOME: home, USERPROFILE: home };
  const running = promisify(execFile)(process.execPath, [join(root, 'bin', 'objscope.js')], { cwd: home, env });
  running.child.stdin.end(`${lines.join('\n')}\n`);
  const { stdout } = await running;
  if (!mustShow.test(stdout)) throw new Error(`${input} did not show ${mustShow}:\n${stdout}`);
  const [, ms, megabytes] = /^cost (\S+) (\S+)$/m.exec(stdout);
  return { ms: Number(ms), megabytes: Number(megabytes) };
}

/** A first panel loads the code that every later one shares, as an idle prompt does. */
const WARM_UP = ['[{ warm: 1 }]'];

const MILLIONS = [
  'const fill = (make) => Array.from({ length: 1e6 }, (_, i) => make(i));',
  'const integers = fill((i) => i), reals = fill(Math.sqrt), words = fill(String), rows = fill((id) => ({ id }));',
  'const pairs = fill((i) => [i, i]), map = new Map(pairs), set = new Set(words), floats = Float64Array.from(reals);',
  'const buffer = Buffer.alloc(1e6), matrix = Array.from({ length: 1000 }, () => Array(1000).fill(0.5));',
];

const GRAPHS = {
  'plain objects': '(id) => ({ id, name: "item " + id, tag: id === 99999 ? "needle" : "hay" })',
  'instances with a private field': `(id) => new (globalThis.Item ??= class {
    #tag; constructor(id) { this.id = id; this.#tag = id === 99999 ? "needle" : "hay" } })(id)`,
};

const csvParse = `require('node:module').createRequire(${JSON.stringify(join(root, 'package.json'))})('csv-parse/sync')`;
const BASELINES = {
  json: (file) => `JSON.parse(fs.readFileSync('${file}', 'utf8'))`,
  jsonl: (file) => `fs.readFileSync('${file}', 'utf8').trimEnd().split('\\n').map((line) => JSON.parse(line))`,
  csv: (file) => `${csvParse}.parse(fs.readFileSync('${file}'), { columns: true })`,
};

async function timeOf(name, setup, command, mustShow, limit) {
  const costs = await repeat(5, () => measure([...setup, ...WARM_UP], command, mustShow));
  return { name, ours: median(costs.map(({ ms }) => ms)), unit: 'ms', limit };
}

async function loading(format, size) {
  const file = `data.${format}`;
  writeRecords(join(home, file), format, size);
  const pairs = await repeat(size < 100 ? 5 : 3, async () => [
    await measure(WARM_UP, `:load ${file}`, /customer/),
    await measure(WARM_UP, `const data = ${BASELINES[format](file)}`, /customer/),
  ]);
  const result = (what, field, unit) => {
    const figures = comparePairs(pairs.map(([ours, baseline]) => [ours[field], baseline[field]]));
    return { name: `:load ${size} MB of ${format}, ${what}`, ...figures, unit, limit: 1.5 };
  };
  return [result('time', 'ms', 'ms'), result('peak memory', 'megabytes', 'MB')];
}

export default async () => {
  try {
    const results = [await timeOf(':whos, ten variables of a million elements', MILLIONS, ':whos', /1000×1000/, 50)];
    for (const [kind, make] of Object.entries(GRAPHS)) {
      const setup = [`const items = Array.from({ length: 1e5 }, (_, i) => i).map(${make});`];
      results.push(await timeOf(`:find through 100,000 ${kind}`, setup, ':find needle items', /items\[99999\]/, 1000));
    }
    for (const format of Object.keys(BASELINES)) {
      for (const size of [10, 100]) results.push(...(await loading(format, size)));
    }
    return results;
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
};
