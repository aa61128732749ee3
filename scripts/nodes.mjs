import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './npm.mjs';
import { root } from './root.mjs';

// The npm package `node` only picks one of these packages in an install script, so we pick it ourselves.
const isWindows = process.platform === 'win32';
const family = process.platform === 'darwin' && process.arch === 'arm64' ? 'node-bin' : 'node';
const platformPackage = `${family}-${isWindows ? 'win' : process.platform}-${process.arch}`;

/** The path of a Node binary of this major version. It is fetched from npm into .nodes/ on first use. */
export function nodeBinary(major) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  const folder = join(root, '.nodes', major);
  if (!existsSync(folder)) fetchNode(major, folder);
  return join(folder, 'bin', isWindows ? 'node.exe' : 'node');
}

function fetchNode(major, folder) {
  const download = `${folder}.download`;
  mkdirSync(download, { recursive: true });
  const flags = ['--prefix', download, '--no-save', '--ignore-scripts', '--no-audit', '--no-fund'];
  const { status } = npm(['install', ...flags, `${platformPackage}@${major}`], { stdio: 'inherit' });
  if (status !== 0) throw new Error(`npm could not fetch ${platformPackage}@${major}`);
  renameSync(join(download, 'node_modules', platformPackage), folder);
  rmSync(download, { recursive: true });
}
