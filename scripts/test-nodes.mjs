// Runs the tests on each supported Node version but the running one, or on the versions named.
import { spawnSync } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { nodeBinary } from './nodes.mjs';
import './prepare.mjs';
import { root } from './root.mjs';

const SUPPORTED = ['20', '22', '24', '26'];
/** The oldest supported release, and one whose `module.registerHooks` is faulty. They get only the smoke test. */
const EXACT = ['20.12.0', '22.18.0'];

function passesOn(version) {
  const node = nodeBinary(version);
  console.log(`\nTests on Node ${version}`);
  // What the tests start finds `node` on the PATH.
  const env = { ...process.env, PATH: `${dirname(node)}${delimiter}${process.env.PATH}`, OBJSCOPE_TEST_NODE: node };
  const vitest = join(root, 'node_modules', 'vitest', 'vitest.mjs');
  // Vitest itself does not run on the oldest release.
  const [runner, ...files] = version.includes('.') ? [process.execPath, 'test/modules/smoke.test.js'] : [node];
  return spawnSync(runner, [vitest, 'run', ...files], { cwd: root, env, stdio: 'inherit' }).status === 0;
}

const named = process.argv.slice(2);
const others = SUPPORTED.filter((major) => !process.version.startsWith(`v${major}.`));
// It stops at the first failure, so that the end of a long log says what failed.
const failed = (named.length > 0 ? named : [...EXACT, ...others]).find((version) => !passesOn(version));
if (failed) {
  console.error(`The tests failed on Node ${failed}.`);
  process.exitCode = 1;
}
