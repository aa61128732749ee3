// Runs the tests on each supported Node version but the running one, or on the versions named.
import { spawnSync } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { nodeBinary } from './nodes.mjs';
import './prepare.mjs';
import { root } from './root.mjs';

const SUPPORTED = ['20', '22', '24', '26'];

function passesOn(major) {
  const node = nodeBinary(major);
  console.log(`\nTests on Node ${major}`);
  // Tests start process.execPath, and what they start in turn finds `node` on the PATH.
  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };
  const vitest = join(root, 'node_modules', 'vitest', 'vitest.mjs');
  return spawnSync(node, [vitest, 'run'], { cwd: root, env, stdio: 'inherit' }).status === 0;
}

const named = process.argv.slice(2);
const majors = named.length > 0 ? named : SUPPORTED.filter((major) => !process.version.startsWith(`v${major}.`));
const failed = majors.filter((major) => !passesOn(major));
if (failed.length > 0) {
  console.error(`The tests failed on Node ${failed.join(', ')}.`);
  process.exitCode = 1;
}
