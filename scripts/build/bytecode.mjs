import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../root.mjs';

const AS_IF_ON_A_TERMINAL = `
  Object.assign(process.stdin, { isTTY: true, setRawMode() {} });
  Object.assign(process.stdout, { isTTY: true, columns: 100, rows: 30 });
  require(process.argv[1]);`;

const TYPICAL_INPUT = [
  'const order = new (class extends URL { #paid = 0; items = [1, { a: "b" }]; get n() { return 1 } pay(sum = 0) {} })',
  '("https://example.test/")\r',
].join('');

const TYPICAL_CODE = "new Map([['a', Math.max(1, 2)]])";

/** Runs the prompt and `-e` once each, and keeps the bytecode that they cache (see src/code-cache.ts) for this checkout. */
export function primeBytecode(dist) {
  const target = join(dist, '.bytecode');
  rmSync(target, { recursive: true, force: true });
  const home = mkdtempSync(join(tmpdir(), 'objscope-build-'));
  const env = { TERM: 'xterm', LANG: 'C.UTF-8', XDG_CACHE_HOME: home, XDG_STATE_HOME: home, XDG_CONFIG_HOME: home };
  const executable = join(root, 'bin', 'objscope.js');
  const options = { cwd: home, env, timeout: 20_000 };
  spawnSync(process.execPath, ['-e', AS_IF_ON_A_TERMINAL, executable], { ...options, input: TYPICAL_INPUT });
  spawnSync(process.execPath, [executable, '-e', TYPICAL_CODE], options);
  const written = join(home, 'objscope', 'bytecode');
  if (existsSync(written)) cpSync(written, target, { recursive: true });
  rmSync(home, { recursive: true, force: true });
}
