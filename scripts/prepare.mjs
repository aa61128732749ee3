// Installs and builds, each only when needed. `npm start`, `npm test` and npm's own `prepare` step begin here.
import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isBuildCurrent } from './build/stamp.mjs';
import { undoLinkToTemporaryClone } from './global-git-install.mjs';
import { npm } from './npm.mjs';
import { root } from './root.mjs';

function readJson(...path) {
  return JSON.parse(readFileSync(join(root, ...path), 'utf8'));
}

function installedVersion(folder) {
  try {
    return readJson(folder, 'package.json').version;
  } catch {
    return undefined;
  }
}

function isInstallCurrent() {
  // A linked node_modules belongs to another checkout, and `npm ci` would empty it.
  if (lstatSync(join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([folder, { version, optional }]) => folder === '' || optional || installedVersion(folder) === version,
  );
}

function install() {
  console.error('Installing dependencies...');
  // The npm that runs this script hands its flags down, such as the -g of `npm install -g git+…`.
  const here = ['--prefix', root, '--global=false', '--location=project', '--dry-run=false', '--include=dev'];
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  const { status } = npm(['ci', '--ignore-scripts', ...here, ...quiet], { stdio: ['ignore', 'ignore', 'inherit'] });
  if (status === 0) return;
  console.error('The dependencies could not be installed.');
  process.exit(1);
}

undoLinkToTemporaryClone();
if (!isInstallCurrent()) install();
if (!isBuildCurrent()) {
  console.error('Building...');
  await import('./build.mjs');
}
