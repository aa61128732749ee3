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

const SALES = `const cities = ['Oslo', 'Lima', 'Pune', 'Accra'], start = Date.UTC(2030, 0),
  rows = Array.from({ length: 1e6 }, (_, id) => ({ id, day: new Date(start + id * 6e4).toISOString().slice(0, 10),
  city: cities[id % 4], customer: 'c' + (id * 7919) % 50021, units: id % 17 || null, price: Math.sin(id) * 40 + 50 }));`;

const GRAPHS = {
  'plain objects': '(id) => ({ id, name: "item " + id, tag: id === 99999 ? "needle" : "hay" })',
  'instances with a private field': `(id) => new (globalThis.Item ??= class {
    #tag; constructor(id) { this.id = id; this.#tag = id === 99999 ? "needle" : "hay" } })(id)`,
};

const udsv = `require('node:module').createRequire(${JSON.stringify(join(root, 'package.json'))})('udsv')`;
/** It makes the same records as :load, so its dates stay text. */
const WITH_UDSV = `((udsv, text) => {
  const schema = udsv.inferSchema(text);
  for (const column of schema.cols) if (column.type === 'd') column.type = 's';
  return udsv.initParser(schema).typedObjs(text);
})`;
const BASELINES = {
  json: (file) => `JSON.parse(fs.readFileSync('${file}', 'utf8'))`,
  jsonl: (file) => `fs.readFileSync('${file}', 'utf8').trimEnd().split('\\n').map((line) => JSON.parse(line))`,
  csv: (file) => `${WITH_UDSV}(${udsv}, fs.readFileSync('${file}', 'utf8'))`,
};

async function timeOf(name, setup, command, mustShow, limit) {
  const costs = await repeat(5, () => measure([...setup, ...WARM_UP], command, mustShow));
  return { name, ours: median(costs.map(({ ms }) => ms)), unit: 'ms', limit };
}

async function loading(format, size) {
  const file = `data.${format}`;
  writeRecords(join(home, file), format, size);
  const pairs = await repeat(5, async () => [
    await measure(WARM_UP, `:load ${file}`, /customer/),
    await measure(WARM_UP, `const data = ${BASELINES[format](file)}`, /customer/),
  ]);
  const result = (what, field, unit) => {
    const figures = comparePairs(pairs.map(([ours, baseline]) => [ours[field], baseline[field]]));
    return { name: `:load ${size} MB of ${format}, ${what}`, ...figures, unit, limit: 1.5 };
  };
  return [result('time', 'ms', 'ms'), result('peak memory', 'megabytes', 'MB')];
}

/** Ten times the data should cost ten times as much. */
async function growth(format) {
  const costOf = (size) => {
    writeRecords(join(home, `data.${format}`), format, size);
    return measure(WARM_UP, `:load data.${format}`, /customer/);
  };
  const [small, large] = [await costOf(30), await costOf(300)];
  const result = (what, field, unit) => {
    const figures = comparePairs([[large[field], 10 * small[field]]]);
    return { name: `:load 300 MB of ${format}, ${what}, against 10 × 30 MB`, ...figures, unit, limit: 1.5 };
  };
  return [result('time', 'ms', 'ms'), result('peak memory', 'megabytes', 'MB')];
}

export default async () => {
  try {
    const results = [await timeOf(':whos, ten variables of a million elements', MILLIONS, ':whos', /1000×1000/, 50)];
    results.push(
      await timeOf(':summary of a million rows of six columns', [SALES], ':summary rows', /price +number/, 2000),
    );
    for (const [kind, make] of Object.entries(GRAPHS)) {
      const setup = [`const items = Array.from({ length: 1e5 }, (_, i) => i).map(${make});`];
      results.push(await timeOf(`:find through 100,000 ${kind}`, setup, ':find needle items', /items\[99999\]/, 1000));
    }
    for (const format of Object.keys(BASELINES)) {
      results.push(...(await loading(format, 30)), ...(await growth(format)));
    }
    return results;
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
};
