import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from './support/statistics.mjs';

const PROBE = fileURLToPath(new URL('support/signature-probe.cjs', import.meta.url));
const BUILT_INS = ['Date', 'URL', 'http.Server'];
const PACKAGES = ['lodash', 'an express app', 'a zod schema', 'commander', 'an axios instance'];
const ROUNDS = 5;

function probe(args, cache) {
  const env = { ...process.env, ...(cache && { XDG_CACHE_HOME: cache }) };
  return JSON.parse(execFileSync(process.execPath, ['--no-warnings', PROBE, ...args], { env, encoding: 'utf8' }));
}

const rounds = (measure) => Array.from({ length: ROUNDS }, measure);

function firstAndLaterRun(name) {
  const cache = mkdtempSync(join(tmpdir(), 'objscope-bench-'));
  try {
    return { first: probe(['package', name], cache), later: probe(['package', name], cache) };
  } finally {
    rmSync(cache, { recursive: true, force: true });
  }
}

function packageResults(name) {
  const runs = rounds(() => firstAndLaterRun(name));
  const { total, coverage } = runs[0].first;
  return [
    { name: `${name}: declared, of ${total} methods`, ours: coverage, unit: '%', least: 85 },
    { name: `${name}: types, first run`, ours: median(runs.map(({ first }) => first.time)), unit: 'ms', limit: 2000 },
    { name: `${name}: types, later runs`, ours: median(runs.map(({ later }) => later.time)), unit: 'ms', limit: 150 },
  ];
}

export default async () => {
  const { total, coverage } = probe(['builtInCoverage']);
  return [
    { name: `built-ins and Node's modules: declared, of ${total} methods`, ours: coverage, unit: '%', least: 95 },
    ...BUILT_INS.map((name) => ({
      name: `${name}: added to a first panel`,
      ours: median(rounds(() => probe(['firstBuiltIn', name]))),
      unit: 'ms',
      limit: 20,
    })),
    ...PACKAGES.flatMap(packageResults),
  ];
};
