import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../root.mjs';

const AS_IF_ON_A_TERMINAL = `
  Object.assign(process.stdin, { isTTY: true, setRawMode() {} });
  Object.assign(process.stdout, { isTTY: true, columns: 100, rows: 30 });`;

/**
 * A cache marks the functions that were hot, and V8 turns those into machine code at their first call, which a short
 * run never earns back. A cache also records V8's flags, so they are restored before it is written.
 */
const NEVER_HOT = `
  v8.setFlagsFromString('--no-sparkplug');
  process.on('exit', () => v8.setFlagsFromString('--sparkplug'));`;

const TYPICAL_INPUT = [
  'const order = new (class extends URL { #paid = 0; items = [1, { a: "b" }]; get n() { return 1 } pay(sum = 0) {} })',
  '("https://example.test/")\r',
].join('');

/** Where two runs load one bundle, the earlier one's cache is kept. */
const RUNS = [
  { setUp: AS_IF_ON_A_TERMINAL, args: [], input: TYPICAL_INPUT },
  { setUp: NEVER_HOT, args: ['-e', 'new Date()'] },
  { setUp: NEVER_HOT, args: ['-e', TYPICAL_INPUT] },
];

/** Runs the executable, and keeps the bytecode that it caches (see src/code-cache.ts) for this checkout. */
export function primeBytecode(dist) {
  const target = join(dist, '.bytecode');
  rmSync(target, { recursive: true, force: true });
  for (const { setUp, args, input } of RUNS) {
    const home = mkdtempSync(join(tmpdir(), 'objscope-build-'));
    const env = { TERM: 'xterm', LANG: 'C.UTF-8', XDG_CACHE_HOME: home, XDG_STATE_HOME: home, XDG_CONFIG_HOME: home };
    const start = ['-e', `${setUp} require(process.argv[1])`, '--', join(root, 'bin', 'objscope.js')];
    spawnSync(process.execPath, [...start, ...args], { cwd: home, env, input, timeout: 20_000 });
    const written = join(home, 'objscope', 'bytecode');
    if (existsSync(written)) cpSync(written, target, { recursive: true, force: false });
    rmSync(home, { recursive: true, force: true });
  }
}
