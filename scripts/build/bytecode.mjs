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

/** Runs the executable once, and keeps the bytecode that it caches (see src/code-cache.ts) for this checkout. */
export function primeBytecode(dist) {
  const target = join(dist, '.bytecode');
  rmSync(target, { recursive: true, force: true });
  const home = mkdtempSync(join(tmpdir(), 'objscope-build-'));
  const env = { TERM: 'xterm', LANG: 'C.UTF-8', XDG_CACHE_HOME: home, XDG_STATE_HOME: home, XDG_CONFIG_HOME: home };
  const args = ['-e', AS_IF_ON_A_TERMINAL, join(root, 'bin', 'objscope.js')];
  spawnSync(process.execPath, args, { cwd: home, env, input: TYPICAL_INPUT, timeout: 20_000 });
  const written = join(home, 'objscope', 'bytecode');
  if (existsSync(written)) cpSync(written, target, { recursive: true });
  rmSync(home, { recursive: true, force: true });
}
