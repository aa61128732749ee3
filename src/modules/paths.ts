import { statSync } from 'node:fs';
import { join } from 'node:path';

export function isTypeScript(file: string): boolean {
  return /\.[cm]?ts$/i.test(file);
}

/** A JavaScript file whose extension is not in lower case. */
export function hasUnknownCase(file: string): boolean {
  return /\.[cm]?js$/i.test(file) && !/\.[cm]?js$/.test(file);
}

export function isInstalled(file: string): boolean {
  return /[\\/]node_modules[\\/]/.test(file);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** TypeScript code names its imports as they will be after compiling: `./x.js` for `./x.ts`. */
export function typeScriptTwin(path: string): string | undefined {
  return /\.[cm]?js$/.test(path) ? path.replace(/js$/, 'ts') : undefined;
}

/** The file that TypeScript's rules give for an import of a path that is not itself a file. */
export function completePath(path: string): string | undefined {
  const candidates = [typeScriptTwin(path), `${path}.ts`, `${path}.js`, join(path, 'index.ts'), join(path, 'index.js')];
  return candidates.find((candidate) => candidate !== undefined && isFile(candidate));
}
