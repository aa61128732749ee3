import { closeSync, fstatSync, ftruncateSync, mkdirSync, openSync, readSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { userDirectory } from '../../user-dirs.js';

const VERSION = 1;
/** Files only ever grow, so that no prompt can undo another's work. Start-up reads this many bytes of the end. */
const MOST_READ = 512 * 1024;
const MOST_FILES = 9;
/** The values of NODE_REPL_HISTORY with which `node` stores nothing: an empty one, or a system's null device. */
const NOWHERE = /^\s*(\/dev\/null|(\\\\\.\\)?nul:?)?\s*$/i;

function readEnd(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const { size } = fstatSync(descriptor);
    for (let wanted = MOST_READ; ; wanted *= 4) {
      const bytes = Buffer.allocUnsafe(Math.min(size, wanted));
      const text = bytes.toString('utf8', 0, readSync(descriptor, bytes, 0, bytes.length, size - bytes.length));
      if (size <= wanted) return text;
      const wholeLines = text.slice(text.indexOf('\n') + 1);
      // A huge paste must not push everything else out of reach.
      if (wholeLines.length > MOST_READ / 2 || wanted > 16 * MOST_READ) return wholeLines;
    }
  } finally {
    closeSync(descriptor);
  }
}

/** A full disk may take a part of the line, which would leave the file damaged. */
function appendWhole(file: string, line: string): void {
  const descriptor = openSync(file, 'a', 0o600);
  const { size } = fstatSync(descriptor);
  try {
    writeFileSync(descriptor, line);
  } catch (error) {
    ftruncateSync(descriptor, size);
    throw error;
  } finally {
    closeSync(descriptor);
  }
}

function parseEntry(line: string): string | undefined {
  try {
    const { version, input } = JSON.parse(line);
    return Number.isInteger(version) && typeof input === 'string' ? input : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined when there is no such file. */
function readEntries(file: string): { entries: string[]; fault: string | undefined } | undefined {
  try {
    const text = readEnd(file);
    const lines = text.split('\n').filter((line) => line.trim() !== '');
    const entries = lines.map(parseEntry).filter((entry) => entry !== undefined);
    const isWhole = entries.length === lines.length && (text === '' || text.endsWith('\n'));
    return { entries, fault: isWhole ? undefined : 'is damaged' };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT' || code === 'ENOTDIR' ? undefined : { entries: [], fault: `cannot be read (${code})` };
  }
}

/** What was typed at this prompt and at earlier ones. */
export class History {
  /** Newest first. */
  readonly entries: string[] = [];
  readonly size = Number(process.env.NODE_REPL_HISTORY_SIZE) > 0 ? Number(process.env.NODE_REPL_HISTORY_SIZE) : 1000;
  /** Undefined when nothing is stored. */
  #file: string | undefined;
  #warn: ((message: string) => void) | undefined;

  /** `warn` is called at most once. */
  constructor(warn: (message: string) => void) {
    this.#warn = warn;
    if (!NOWHERE.test(process.env.NODE_REPL_HISTORY ?? 'unset')) this.#load();
  }

  add(input: string): void {
    if (input.trim() === '' || input === this.entries[0]) return;
    this.entries.unshift(input);
    this.entries.splice(this.size);
    const file = this.#file;
    if (!file) return;
    try {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      appendWhole(file, `${JSON.stringify({ version: VERSION, input })}\n`);
    } catch (error) {
      this.#warnOnce(
        `History is not saved, since ${file} cannot be written (${(error as NodeJS.ErrnoException).code})`,
      );
    }
  }

  /** A damaged file is left as it is, and the history goes on in the next. */
  #load(): void {
    const folder = userDirectory('state');
    const oldestFirst: string[][] = [];
    let damage: string | undefined;
    for (let number = 1; number <= MOST_FILES; number++) {
      const file = join(folder, number === 1 ? 'history.jsonl' : `history.${number}.jsonl`);
      const { entries = [], fault } = readEntries(file) ?? {};
      oldestFirst.push(entries);
      if (fault) damage ??= `${file} ${fault}`;
      // A later file is in use for as long as it has entries, so that they stay in order.
      if (fault) this.#file = undefined;
      else if (!this.#file || entries.length > 0) this.#file = file;
    }
    if (damage) this.#warnOnce(`${damage} and is left as it is. History goes on in ${this.#file ?? 'memory'}`);
    this.entries.push(...oldestFirst.flat().slice(-this.size).reverse());
  }

  #warnOnce(message: string): void {
    this.#warn?.(message);
    this.#warn = undefined;
  }
}
