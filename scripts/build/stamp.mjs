import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dist, root } from '../root.mjs';

const SOURCE_FOLDERS = ['src', join('scripts', 'build')];
const SOURCE_FILES = [join('scripts', 'build.mjs'), 'package.json', 'package-lock.json', 'tsconfig.json'];
const stampFile = join(dist, '.stamp');

function filesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((path) => statSync(join(root, path), { throwIfNoEntry: false })?.isFile())
    .sort();
}

/** A digest of everything that the build reads. */
export function digestSources() {
  const hash = createHash('sha256');
  for (const path of [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap(filesIn)]) {
    hash.update(`${path}\0`).update(readFileSync(join(root, path)));
  }
  return hash.digest('hex');
}

export function stampBuild(digest) {
  writeFileSync(stampFile, [digest, ...filesIn('dist')].join('\n'));
}

/** Whether dist/ is whole, and was built from the sources as they are now. */
export function isBuildCurrent() {
  if (!existsSync(stampFile)) return false;
  const [digest, ...outputs] = readFileSync(stampFile, 'utf8').split('\n');
  return digest === digestSources() && outputs.every((path) => existsSync(join(root, path)));
}
