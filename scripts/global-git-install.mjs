import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './root.mjs';

/**
 * To prepare a git dependency, npm runs `npm install` in a temporary clone. Under `npm install -g` that inner run is
 * global too: it replaces the folder being installed into with a link to the clone, which is then deleted. This puts
 * the folder back. Dependencies that npm had already unpacked there would be lost, so package.json bundles them.
 */
export function undoLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: gitUrl, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!gitUrl || !prefix || !name) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!linksToThisClone(folder)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

function linksToThisClone(path) {
  return existsSync(path) && lstatSync(path).isSymbolicLink() && realpathSync(path) === realpathSync(root);
}
