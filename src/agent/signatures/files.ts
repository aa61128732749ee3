import { readFileSync, statSync } from 'node:fs';
import { isAbsolute } from 'node:path';

const LARGEST_SOURCE = 20_000_000;

/** A regular file's text. Throws the end of a sentence about it, such as "is missing". */
export function readBounded(file: string, largest = LARGEST_SOURCE): string {
  let text: string | undefined;
  try {
    // A pipe or a device would block.
    const stats = isAbsolute(file) ? statSync(file) : undefined;
    if (!stats?.isFile()) throw new Error();
    if (stats.size <= largest) text = readFileSync(file, 'utf8');
  } catch (error) {
    const { code = 'ENOENT' } = error as NodeJS.ErrnoException;
    throw new Error(code === 'ENOENT' ? 'is missing' : `cannot be read (${code})`);
  }
  if (text === undefined) throw new Error('is too large');
  return text.replace(/^\ufeff/, '');
}

export function readIfPossible(file: string): string | undefined {
  try {
    return readBounded(file);
  } catch {
    return undefined;
  }
}

/** A map that keeps only the entries set last, for values too large to keep them all. */
export class Recent<Key, Value> extends Map<Key, Value> {
  static readonly #MOST = 24;

  override set(key: Key, value: Value): this {
    this.delete(key);
    if (this.size >= Recent.#MOST) this.delete(this.keys().next().value as Key);
    return super.set(key, value);
  }
}
