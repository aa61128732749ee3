import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { GraphRecord, PackageData } from './protocol/declarations.js';
import { replaceFile } from './replace-file.js';
import { userDirectory } from './user-dirs.js';

// The TypeScript worker writes this cache and the agent reads it.
// A file has a line for its checksum, one of JSON for all but the records, and one for each record. It is disposable:
// whatever goes wrong with it counts as a miss.

/** Records are nearly all of the data and a look needs few, so they stay JSON until then. */
export type CachedData = Omit<PackageData, 'records'> & { records: (GraphRecord | string)[] };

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
export function readCache(file: string): CachedData | undefined {
  try {
    const content = readFileSync(file);
    const lineEnd = content.indexOf('\n');
    const json = content.subarray(lineEnd + 1);
    if (content.toString('ascii', 0, lineEnd) !== digest(json)) return undefined;
    const [head = '', ...records] = json.toString('latin1').split('\n');
    const data = JSON.parse(head) as Omit<PackageData, 'records'>;
    return isUnchanged(data.stamps) ? { ...data, records } : undefined;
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

export function writeCache(file: string, { records, ...head }: PackageData): void {
  try {
    const json = [head, ...records].map((part) => JSON.stringify(part)).join('\n');
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    // Megabytes of ASCII are read several times as fast as UTF-8.
    const ascii = json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    replaceFile(file, `${digest(ascii)}\n${ascii}`);
    removeOldest(dirname(file));
  } catch {
    // The declarations are read again next time.
  }
}
