import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dist, root } from '../scripts/root.mjs';
import { sideBySide } from './support/statistics.mjs';

const RUNS = 5;
const LIMIT = 1.05;

/** Arithmetic, promises and throws: the last two are what a debugger that was left on would slow. */
async function work() {
  let sum = 0;
  for (let n = 0; n < 5e6; n++) sum += Math.sqrt(n);
  for (let n = 0; n < 1e5; n++) sum += await n;
  for (let n = 0; n < 5e3; n++) {
    try {
      throw new Error('expected');
    } catch {
      sum++;
    }
  }
  return sum;
}

/** Code that runs `work`, then `interlude`, and then prints the best time of `work` in milliseconds. */
function timedAfter(interlude) {
  const timing = `let best = Infinity; for (let round = 0; round < 12; round++) {
    const start = performance.now(); await work(); best = Math.min(best, performance.now() - start) }`;
  return [`${work};`, 'await work();', ...interlude, timing.replace('\n', ''), 'console.log("took", best);'].join('\n');
}

function measure(home, args, input) {
  const options = { input, cwd: home, env: { PATH: process.env.PATH, HOME: home }, encoding: 'utf8' };
  const { stdout, stderr } = spawnSync(process.execPath, args, options);
  const time = /took ([\d.]+)/.exec(stdout)?.[1];
  if (!time) throw new Error(`The run printed no time:\n${stdout}${stderr}`);
  return Number(time);
}

export default async () => {
  const home = mkdtempSync(join(tmpdir(), 'objscope-bench-'));
  const inProgram = (lines) => () => measure(home, ['--input-type=module'], timedAfter(lines));
  const atPrompt = (lines) => () => measure(home, [join(root, 'bin', 'objscope.js')], timedAfter(lines));
  // With no terminal, a breakpoint still turns the debugger on and copies the frames.
  const stop = `await (await import('${pathToFileURL(join(dist, 'index.js'))}')).breakpoint();`;
  const failing = '((text) => text.length)(null)';
  try {
    return [
      {
        name: 'code after a breakpoint, against the same with none',
        ...(await sideBySide(RUNS, inProgram([stop]), inProgram([]))),
      },
      {
        name: 'code after :debug, against the same after a plain error',
        ...(await sideBySide(RUNS, atPrompt([`:debug ${failing}`, ':continue']), atPrompt([failing]))),
      },
    ].map((row) => ({ ...row, unit: 'ms', limit: LIMIT }));
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
};
