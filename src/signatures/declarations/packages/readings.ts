import { cacheFileFor, readCache } from './cache.js';
import { loadedFilesOf } from './locate.js';
import { PackageTypes } from './package-types.js';
import { isUnchanged, type Package, type PackageData, stampOf } from './protocol.js';
import { readInWorker, WORKER_FILE } from './worker-client.js';

/** The reading of one package's declarations, from the cache at once or from the worker later. */
export class Reading {
  readonly owner: Package;
  readonly files: string[];
  /** Resolves when the reading is over, however it went. */
  readonly over: Promise<void>;
  #data: PackageData | undefined;
  #types: PackageTypes | undefined;

  constructor(owner: Package, files: string[]) {
    this.owner = owner;
    this.files = files;
    const cacheFile = cacheFileFor([stampOf(WORKER_FILE), owner, files]);
    this.#data = cacheFile ? readCache(cacheFile) : undefined;
    this.over = new Promise((resolve) => {
      if (this.#data) return resolve();
      readInWorker({ ...owner, files, cacheFile }, (data) => {
        this.#data = data;
        resolve();
      });
    });
  }

  get isOver(): boolean {
    return this.#data !== undefined;
  }

  /** True when there were no declarations, and something has since appeared where they were sought. */
  get isOutdated(): boolean {
    return this.#data?.shapes.length === 0 && !isUnchanged(this.#data.stamps);
  }

  /** Undefined until the reading is over. */
  get types(): PackageTypes | undefined {
    this.#types ??= this.#data && new PackageTypes(this.#data, this.files);
    return this.#types;
  }
}

const readings = new Map<string, Reading>();

/** The reading that covers a file. A file loaded since the last one may be another entry point, so it starts another. */
export function readingFor(owner: Package, file: string): Reading {
  const known = readings.get(owner.directory);
  if (known?.files.includes(file) && !known.isOutdated) return known;
  const reading = new Reading(owner, [...new Set([file, ...(known?.files ?? []), ...loadedFilesOf(owner)])].sort());
  readings.set(owner.directory, reading);
  return reading;
}

export function readingsSoFar(): Reading[] {
  return [...readings.values()];
}
