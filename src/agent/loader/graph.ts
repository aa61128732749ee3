import { createRequire, isBuiltin } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { builtFile, requireNow } from '../../host.js';
import { formatToTell } from './format.js';
import { isCode, isInstalled, isTypeScript, readSource } from './paths.js';
import { configOf } from './project.js';
import { isPath, resolveFirst, resolveLast } from './resolve.js';

// Node remembers a failed import for good, so the hooks must be in place before the first file that needs them.
// This is a scan of the text, not a parse: a false match only registers the hooks early, or reloads a file more.

const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?['"`]([^'"`\n]+)['"`]/g;
const TYPESCRIPT_NAME = /\.([cm]?ts|tsx)['"`]/;

export interface Graph {
  /** The entries and the files reached from them, installed ones apart, each with the files that it imports. */
  imports: Map<string, string[]>;
  hasTypeScript: boolean;
  /** Node alone could not load it. */
  needsHooks: boolean;
}

/** The file that `specifier` would most likely load when written in `parent`. */
export function locate(specifier: string, parent: string): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  let request = specifier;
  try {
    if (specifier.startsWith('file:')) request = fileURLToPath(specifier);
    // Given `paths`, the hook in require.ts stands aside, and so does not note the file as loaded.
    return (
      resolveFirst(request, parent, 'require') ?? createRequire(parent).resolve(request, { paths: [dirname(parent)] })
    );
  } catch {
    return resolveLast(request, parent, 'import');
  }
}

/** True for a name that may lead to its file only through the hooks, as `@/lib/tax` does through tsconfig.json. */
export function mayBeAlias(specifier: string, file: string, parent: string): boolean {
  if (isPath(specifier) || specifier.startsWith('file:') || isBuiltin(specifier)) return false;
  return specifier === 'objscope' || (!isInstalled(file) && configOf(parent) !== undefined);
}

/** False for an installed file, and for objscope's own. */
export function isLocal(file: string): boolean {
  return !isInstalled(file) && !file.startsWith(builtFile(''));
}

export function importsOf(parent: string, source: string): { specifier: string; file: string }[] {
  return [...source.matchAll(SPECIFIER)].flatMap(([, specifier = '']) => {
    const file = locate(specifier, parent);
    return file ? { specifier, file } : [];
  });
}

export function graphOf(...entries: string[]): Graph {
  const graph: Graph = { imports: new Map(), hasTypeScript: false, needsHooks: false };
  const files = new Set(entries);
  for (const file of files) {
    graph.hasTypeScript ||= isTypeScript(file);
    if (!isLocal(file)) continue;
    const source = codeIn(file);
    graph.hasTypeScript ||= TYPESCRIPT_NAME.test(source);
    graph.needsHooks ||= source !== '' && formatToTell(file) !== undefined;
    // A module's children include those that it required by a computed name.
    const imports = Array.from(requireNow.cache[file]?.children ?? [], ({ filename }) => filename);
    for (const { specifier, file: found } of importsOf(file, source)) {
      imports.push(found);
      graph.needsHooks ||= mayBeAlias(specifier, found, file);
    }
    graph.imports.set(file, imports);
    for (const found of imports) files.add(found);
  }
  graph.needsHooks ||= graph.hasTypeScript;
  return graph;
}

function codeIn(file: string): string {
  try {
    return isCode(file) ? readSource(file) : '';
  } catch {
    return ''; // The import itself says why the file cannot be read.
  }
}
