import { Buffer } from 'node:buffer';
import { constants } from 'node:fs';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { fileSystem } from './file-system.js';
import { builtFile } from './host.js';
import { userDirectory } from './user-dirs.js';

// Parsing and compiling the bundles is most of what objscope adds to Node's start, so V8's bytecode is kept on disk.
// The build leaves a cache in dist/ for the Node that ran it. Any other Node or place gets one in the user's cache
// folder. A cache is only ever a shortcut: one that is stale, damaged or out of reach is passed over in silence.

/** V8 unpacks all of a cache, so `-e` has its own, without the functions that only a prompt runs. */
type Purpose = 'prompt' | 'once';

interface Compiled {
  script: Script;
  cacheName: string;
  /** What the bytecode was made from and for. V8 itself compares little more than the source's length. */
  identity: string;
  cachedBytes: number;
}

const { accessSync, closeSync, fstatSync, mkdirSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } =
  fileSystem;
// Taken now, before a variable of the user's can replace them.
const { min } = Math;
const allocate = Buffer.allocUnsafeSlow;
const { process } = globalThis;
/** Nobody notices the time it takes to update a cache at the end of a run this long. */
const LONG_RUN_SECONDS = 5;
const WINDOW_BYTES = 65_536;
let purpose: Purpose = 'prompt';
const toKeep: Record<string, Compiled> = { __proto__: null as never };

function userCacheFile(cacheName: string): string {
  const folder = join(userDirectory('cache'), 'bytecode');
  // Under sudo the home may be another user's, whose code must not run with these rights.
  const owner = statSync(folder, { throwIfNoEntry: false })?.uid;
  if (owner !== undefined && process.getuid && owner !== process.getuid()) throw new Error(`${folder} is not ours`);
  return join(folder, cacheName);
}

/** Fresh memory is slow to touch, so the second copy passes through a small window. */
function isRepeated(file: number, bytecode: Buffer): boolean {
  const window = allocate(WINDOW_BYTES);
  for (let start = 0; start < bytecode.length; start += WINDOW_BYTES) {
    const length = min(bytecode.length - start, WINDOW_BYTES);
    if (readSync(file, window, 0, length, null) !== length) return false;
    if (bytecode.compare(window, 0, length, start, start + length) !== 0) return false;
  }
  return true;
}

function readBytes(file: number, length: number): Buffer {
  const bytes = allocate(length);
  if (readSync(file, bytes, 0, length, null) !== length) throw new Error('the file is shorter than it was');
  return bytes;
}

/** A file holds the bytecode twice and then its identity. V8 checks no sum, and damaged bytecode would crash it. */
function readBytecode(pathOf: () => string, identity: string): Buffer | undefined {
  let file: number | undefined;
  try {
    file = openSync(pathOf(), 'r');
    const identityBytes = Buffer.byteLength(identity);
    const bytecode = readBytes(file, (fstatSync(file).size - identityBytes) / 2);
    const isWhole = isRepeated(file, bytecode) && readBytes(file, identityBytes).toString() === identity;
    return isWhole && bytecode.length > 0 ? bytecode : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function makeFolderFor(file: string): string {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  return dirname(file);
}

function writeBytecode({ script, cacheName, identity, cachedBytes }: Compiled): void {
  if (cachedBytes > 0 && process.uptime() < LONG_RUN_SECONDS) return;
  const file = userCacheFile(cacheName);
  makeFolderFor(file);
  // It holds the functions that have run so far, so it grows towards what this user does.
  const bytecode = script.createCachedData();
  if (bytecode.length < cachedBytes * 1.05) return;
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, Buffer.concat([bytecode, bytecode, Buffer.from(identity)]), { mode: 0o600 });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Compiles the source of the bundle `name`, from cached bytecode where there is some. */
export function compileBundle(name: string, filename: string, source: string): Script {
  const { size, mtimeMs } = statSync(filename);
  const identity = `${process.execPath} ${filename} ${size} ${mtimeMs}`;
  const cacheName = `${name}${purpose === 'once' ? '-once' : ''}-${process.version}-${process.arch}`;
  const built = readBytecode(() => builtFile(`.bytecode/${cacheName}`), identity);
  const cachedData = built ?? readBytecode(() => userCacheFile(cacheName), identity);
  const script = new Script(source, { __proto__: null, filename, cachedData } as object);
  const cachedBytes = cachedData && !script.cachedDataRejected ? cachedData.length : 0;
  if (!built) toKeep[name] = { script, cacheName, identity, cachedBytes };
  return script;
}

/** Whether `core` was compiled from its source, and its bytecode can be kept at exit. */
export function isFillingCache(): boolean {
  if (toKeep.core?.cachedBytes !== 0) return false;
  try {
    accessSync(makeFolderFor(userCacheFile(toKeep.core.cacheName)), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Writes the user's caches when the process ends. Only the executable does this. */
export function keepBytecodeAtExit(kind: Purpose): void {
  purpose = kind;
  process.on('exit', () => {
    try {
      for (const name in toKeep) writeBytecode(toKeep[name] as Compiled);
    } catch {
      // The home is read-only or full, so the next start compiles again.
    }
  });
}
