import { Buffer } from 'node:buffer';
import { dirname, join } from 'node:path';
import type { Script } from 'node:vm';
import { requireKept, withoutSpies } from './node-modules.js';
import { userDirectory } from './user-dirs.js';

// Parsing and compiling the bundles is most of what objscope adds to Node's start, so V8's bytecode is kept in the
// user's cache folder. It is only ever a shortcut: a file that is stale, damaged or out of reach is passed over.

interface Identity {
  name: string;
  /** The Node and the bundle's file. Each has a cache of its own, which its next release takes over. */
  install: string;
  /** What the bytecode was made from. V8 itself compares little more than the source's length. */
  stamp: string;
}

interface Compiled extends Identity {
  script: Script;
  cachedBytes: number;
}

const { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } = requireKept(
  'node:fs',
) as typeof import('node:fs');
const vm = requireKept('node:vm') as typeof import('node:vm');
// Taken now, before the user's code can replace them.
const toBytes = Buffer.from;
const { process } = globalThis;
const { uptime } = process;
/** Nobody notices the time it takes to update a cache at the end of a run this long. */
const LONG_RUN_SECONDS = 5;
const compiled: Record<string, Compiled> = { __proto__: null as never };

function hashOf(text: string): number {
  const bytes = toBytes(text);
  let hash = 0;
  for (let index = 0; index < bytes.length; index++) hash = (hash * 31 + (bytes[index] as number)) >>> 0;
  return hash;
}

function cacheFile({ name, install }: Identity): string {
  const folder = join(userDirectory('cache'), 'bytecode');
  // Under sudo the home may be another user's, whose code must not run with these rights.
  const owner = statSync(folder, { throwIfNoEntry: false })?.uid;
  if (owner !== undefined && process.getuid && owner !== process.getuid()) throw new Error(`${folder} is not ours`);
  return join(folder, `${name}-${hashOf(install)}`);
}

/** A file holds the bytecode twice and then its stamp. V8 checks no sum, and damaged bytecode would crash it. */
function readBytecode(identity: Identity): Buffer | undefined {
  try {
    const file = readFileSync(cacheFile(identity));
    const stamp = toBytes(identity.stamp);
    const length = (file.length - stamp.length) / 2;
    const bytecode = file.subarray(0, length);
    const isWhole = bytecode.equals(file.subarray(length, 2 * length)) && stamp.equals(file.subarray(2 * length));
    return isWhole && length > 0 ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function writeBytecode({ script, cachedBytes, ...identity }: Compiled): void {
  if (cachedBytes > 0 && uptime() < LONG_RUN_SECONDS) return;
  const file = cacheFile(identity);
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  // It holds the functions that have run so far, so it grows towards what this user does.
  const bytecode = script.createCachedData();
  if (bytecode.length < cachedBytes * 1.05) return;
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, Buffer.concat([bytecode, bytecode, toBytes(identity.stamp)]), { mode: 0o600 });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Compiles the source of the bundle `name`, from cached bytecode where there is some. */
export function compileBundle(name: string, filename: string, source: string): Script {
  const { size, mtimeMs } = statSync(filename);
  const install = `${process.execPath} ${filename}`;
  const identity = { name, install, stamp: `${install} ${process.version} ${size} ${mtimeMs}` };
  const cachedData = readBytecode(identity);
  const script = new vm.Script(source, { __proto__: null, filename, cachedData } as object);
  compiled[name] = {
    ...identity,
    script,
    cachedBytes: cachedData && !script.cachedDataRejected ? cachedData.length : 0,
  };
  return script;
}

/** Writes the caches when the process ends. Only the executable, and a program that it starts, do this. */
export function keepBytecodeAtExit(): void {
  process.on('exit', () => {
    try {
      for (const name in compiled) withoutSpies(() => writeBytecode(compiled[name] as Compiled));
    } catch {
      // The home is read-only or full, so the next start compiles again.
    }
  });
}
