import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './npm.mjs';
import { root } from './root.mjs';

// The npm package `node` only picks one of these packages in an install script, so we pick it ourselves.
const isWindows = process.platform === 'win32';
const family = process.platform === 'darwin' && process.arch === 'arm64' ? 'node-bin' : 'node';
const platformPackage = `${family}-${isWindows ? 'win' : process.platform}-${process.arch}`;

/** The path of a Node binary of this version, such as `22` or `22.18.0`. It is fetched from npm into .nodes/ on first use. */
export function nodeBinary(version) {
  if (`${process.versions.node}.`.startsWith(`${version}.`)) return process.execPath;
  const folder = join(root, '.nodes', version);
  if (!existsSync(folder)) fetchNode(version, folder);
  return join(folder, 'bin', isWindows ? 'node.exe' : 'node');
}

function fetchNode(version, folder) {
  const download = `${folder}.download`;
  mkdirSync(download, { recursive: true });
  const flags = ['--prefix', download, '--no-save', '--ignore-scripts', '--no-audit', '--no-fund'];
  const { status } = npm(['install', ...flags, `${platformPackage}@${version}`], { stdio: 'inherit' });
  if (status !== 0) throw new Error(`npm could not fetch ${platformPackage}@${version}`);
  renameSync(join(download, 'node_modules', platformPackage), folder);
  rmSync(download, { recursive: true });
}
