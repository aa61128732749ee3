import { mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const executable = join(root, 'bin', 'objscope.js');

/** A folder holding `files`, to be both home and working directory. It is removed when the test ends. */
export function makeHome(files = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'objscope-test-')));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), content);
  }
  // A program that a killed shell started may still write there as it ends. `rmSync` would not list the folder again.
  onTestFinished(() => rm(home, { recursive: true, force: true, maxRetries: 10 }));
  return home;
}

/** A home in which `objscope` can be imported by name. */
export function makeProject(files) {
  const home = makeHome(files);
  mkdirSync(join(home, 'node_modules'), { recursive: true });
  symlinkSync(root, join(home, 'node_modules', 'objscope'), 'junction');
  return home;
}

export function environmentFor(home, extra = {}) {
  return { PATH: process.env.PATH, HOME: home, USERPROFILE: home, ...extra };
}
