import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PackageData } from './protocol/declarations.js';
import { replaceFile } from './replace-file.js';
import { userDirectory } from './user-dirs.js';

// The TypeScript worker writes this cache and the agent reads it.
// A file is a checksum on one line, then JSON. It is disposable: whatever goes wrong with it counts as a miss.

const MOST_FILES = 200;

/** Changes when a file does, or when a missing path appears. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'missing';
  } catch {
    return 'unreadable';
  }
}

export function isUnchanged(stamps: PackageData['stamps']): boolean {
  return Object.entries(stamps).every(([path, stamp]) => stampOf(path) === stamp);
}

function digest(text: string | Buffer): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(text).digest('hex');
}

/** Undefined when the user has no cache folder. */
export function cacheFileFor(identity: unknown[]): string | undefined {
  try {
    return join(userDirectory('cache'), 'declarations', digest(JSON.stringify(identity)).slice(0, 32));
  } catch {
    return undefined;
  }
}

/** Undefined unless the file is whole and everything that it was made from is unchanged. */
export function readCache(file: string): PackageData | undefined {
  try {
    const content = readFileSync(file);
    const lineEnd = content.indexOf('\n');
    const json = content.subarray(lineEnd + 1);
    if (content.toString('ascii', 0, lineEnd) !== digest(json)) return undefined;
    const data = JSON.parse(json.toString('latin1')) as PackageData;
    return isUnchanged(data.stamps) ? data : undefined;
  } catch {
    return undefined;
  }
}

function removeOldest(directory: string): void {
  const files = readdirSync(directory).map((name) => join(directory, name));
  if (files.length <= MOST_FILES) return;
  const dated = files.map((file) => ({ file, time: statSync(file).mtimeMs })).sort((a, b) => b.time - a.time);
  for (const { file } of dated.slice(MOST_FILES)) rmSync(file, { force: true });
}

export function writeCache(file: string, json: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    // Megabytes of ASCII are read several times as fast as UTF-8.
    const ascii = json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    replaceFile(file, `${digest(ascii)}\n${ascii}`);
    removeOldest(dirname(file));
  } catch {
    // The declarations are read again next time.
  }
}
