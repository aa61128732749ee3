import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** True for the files that need the compiler, which include `.jsx`. */
export function isTypeScript(file: string): boolean {
  return /\.([cm]?ts|[jt]sx)$/i.test(file);
}

export function isCode(file: string): boolean {
  return /\.[cm]?js$/i.test(file) || isTypeScript(file);
}

export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

export function isFile(path: string): boolean {
  return stampOf(path) !== '';
}

/** A text that changes when the file does. Empty when there is no such file. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.size} ${stats.mtimeMs}` : '';
  } catch {
    return '';
  }
}

/** The nearest file of this name, beside `path` or in a folder above it. */
export function findUp(name: string, path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  return isFile(join(folder, name)) ? join(folder, name) : findUp(name, folder);
}

export function readSource(file: string): string {
  return readFileSync(file, 'utf8').replace(/^\ufeff/, '');
}
