import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeHome, root } from '../support/home.js';
import { runNode } from '../support/run.js';

/** A copy of the package, which the test may change. */
function install(home = makeHome(), name = 'copy') {
  for (const part of ['bin', 'dist', 'package.json']) {
    cpSync(join(root, part), join(home, name, part), { recursive: true });
  }
  const folder = join(home, '.cache', 'objscope', 'bytecode');
  return {
    home,
    folder,
    caches: () => readdirSync(folder).map((name) => join(folder, name)),
    run: (...args) => runNode([join(home, name, 'bin', 'objscope.js'), ...args], { home }),
  };
}

const ANSWER = { stdout: expect.stringContaining('42'), stderr: '', exit: 0 };
const inodes = (files) => files.map((file) => statSync(file).ino);

test('the first run leaves a cache, and the second takes it as it is', async () => {
  const { run, caches } = install();
  await run('-e', '6 * 7');
  const before = inodes(caches());
  expect(before).toHaveLength(2);
  // Only a long run updates a cache, and a loaded machine must not make this one long.
  expect(await run('-e', 'process.uptime = () => 0; 6 * 7')).toEqual(ANSWER);
  expect(inodes(caches())).toEqual(before);
});

test.each([
  ['emptied', () => ''],
  ['cut short', (content) => content.subarray(0, content.length >> 1)],
  ['overwritten in the middle', (content) => content.fill(0xee, 2000, 9000)],
])('a cache that was %s is passed over and replaced', async (_name, damage) => {
  const { run, caches } = install();
  await run('-e', '6 * 7');
  for (const file of caches()) writeFileSync(file, damage(readFileSync(file)));
  const damaged = caches().map((file) => readFileSync(file));
  expect(await run('-e', '6 * 7')).toEqual(ANSWER);
  for (const [index, file] of caches().entries()) expect(readFileSync(file).equals(damaged[index])).toBe(false);
});

test('two installs do not evict each other', async () => {
  const first = install();
  const second = install(first.home, 'other');
  await first.run('-e', '6 * 7');
  const firsts = first.caches();
  const before = inodes(firsts);
  expect(await second.run('-e', '6 * 7')).toEqual(ANSWER);
  expect(first.caches()).toHaveLength(2 * firsts.length);
  expect(inodes(firsts)).toEqual(before);
});

test('a new release of the same length does not run the old bytecode', async () => {
  const { home, run } = install();
  expect((await run('--no-such-flag')).stderr).toContain('See objscope');
  const bundle = join(home, 'copy', 'dist', 'core.bundle.js');
  writeFileSync(bundle, readFileSync(bundle, 'utf8').replace('See objscope', 'Try objscope'));
  expect((await run('--no-such-flag')).stderr).toContain('Try objscope');
});

test('a cache folder that cannot be made changes nothing', async () => {
  const { home, run } = install();
  writeFileSync(join(home, '.cache'), 'a file');
  expect(await run('-e', '6 * 7')).toEqual(ANSWER);
});

test('the library writes no cache', async () => {
  const { home, folder } = install();
  const { stdout } = await runNode(['-p', 'require("./copy").describe([]).kind'], { home });
  expect(stdout).toBe('array\n');
  expect(existsSync(folder)).toBe(false);
});
