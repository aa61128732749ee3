import { realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { pathToFileURL } from 'node:url';
import { readSource } from './format.js';
import { pathOf } from './loader.js';
import { completePath, isFile, isInstalled, isTypeScript } from './paths.js';

// Node remembers a failed import for good, so the hooks must be in place before the first TypeScript file is reached.
// This is a scan of the text, not a parse: a false match only registers the hooks early.

const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?['"`]([^'"`\n]+)['"`]/g;
const TYPESCRIPT_NAME = /\.[cm]?ts['"`]/;

export interface Dependencies {
  /** The files reached from the entry, other than itself and installed packages. */
  files: string[];
  reachTypeScript: boolean;
}

/** The file that `specifier` would most likely load when written in `parent`. */
export function locate(specifier: string, parent: string): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  try {
    const path = pathOf(specifier, pathToFileURL(parent).href);
    if (path === undefined) return createRequire(parent).resolve(specifier);
    const file = isFile(path) ? path : completePath(path);
    return file && realpathSync(file);
  } catch {
    return undefined;
  }
}

export function dependenciesOf(entry: string): Dependencies {
  const seen = new Set([entry]);
  let reachTypeScript = false;
  for (const file of seen) {
    const source = isInstalled(file) ? '' : codeIn(file);
    reachTypeScript ||= TYPESCRIPT_NAME.test(source);
    for (const [, specifier = ''] of source.matchAll(SPECIFIER)) {
      const found = locate(specifier, file);
      if (found) seen.add(found);
    }
  }
  const files = [...seen].slice(1);
  return {
    files: files.filter((file) => !isInstalled(file)),
    reachTypeScript: reachTypeScript || files.some(isTypeScript),
  };
}

function codeIn(file: string): string {
  try {
    return /\.[cm]?[jt]s$/i.test(file) ? readSource(file) : '';
  } catch {
    return ''; // The import itself says why the file cannot be read.
  }
}
