import Module, { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { types } from 'node:util';
import { canCompileAsModule, compileInto } from '../../compat/module-internals.js';
import { builtIns, requireNow } from '../../host.js';
import { formatOf } from './format.js';
import { type Graph, graphOf, locate, mayBeAlias } from './graph.js';
import {
  hasFailed,
  isLoaded,
  noteFailed,
  noteLoaded,
  rememberNamespace,
  staleFiles,
  unload,
  versions,
} from './loaded.js';
import { isFile, isInstalled, readSource } from './paths.js';
import { registerImportHooks } from './register.js';
import { isPath } from './resolve.js';

type Importer = (specifier: unknown, options?: unknown) => Promise<unknown>;

const { then } = builtIns.Promise.prototype;
const importers = new Map<string, Importer>();
const metas = new Map<string, object>();

/** The file that the prompt's code counts as being in. */
export function promptFile(): string {
  return join(process.cwd(), '[prompt]');
}

/** The exports of a module with this text, in the place of the prompt's file. */
function evaluateHere(code: string, format?: 'module'): unknown {
  const module = new Module(promptFile());
  compileInto(module, code, promptFile(), format);
  return module.exports;
}

/** Node's own `import()`. Only a real module gets one without an experimental option, so this compiles one. */
export function nativeImport(specifier: unknown, options?: unknown): Promise<unknown> {
  const code = 'module.exports = (specifier, options) => import(specifier, options);';
  const importer = importers.get(promptFile()) ?? (evaluateHere(code) as Importer);
  importers.set(promptFile(), importer);
  return importer(specifier, options);
}

/** The prompt's `import.meta`. */
export function importMeta(): object {
  const meta = metas.get(promptFile()) ?? createMeta(promptFile());
  metas.set(promptFile(), meta);
  return meta;
}

function createMeta(filename: string): object {
  if (canCompileAsModule) return (evaluateHere('export const meta = import.meta;', 'module') as { meta: object }).meta;
  // This Node cannot evaluate an ES module at once, so a package's name resolves as it would for `require`.
  const url = pathToFileURL(filename).href;
  const resolve = (specifier: string): string => {
    if (isBuiltin(specifier)) return specifier.replace(/^(node:)?/, 'node:');
    if (isPath(specifier) || URL.canParse(specifier)) return new URL(specifier, url).href;
    return pathToFileURL(createRequire(filename).resolve(specifier)).href;
  };
  return Object.assign(Object.create(null), { dirname: dirname(filename), filename, resolve, url });
}

/**
 * Readies Node to load a graph, with the stale files evaluated again. Returns the function to call if the load fails.
 * That marks the files which were new to this load, so that the next one tries them again.
 */
export function prepare({ imports, needsHooks, hasTypeScript }: Graph, stale: string[], usesImport = true): () => void {
  for (const file of stale) unload(file);
  const files = [...imports.keys()];
  const fresh = files.filter((file) => !isLoaded(file));
  for (const file of fresh) noteLoaded(file);
  if (usesImport && (needsHooks || files.some((file) => versions.has(file)))) registerImportHooks({ hasTypeScript });
  return () => {
    for (const file of fresh) noteFailed(file);
  };
}

/** The prompt's `import()`: resolves from the working directory, and understands TypeScript. */
export function importModule(specifier: unknown, options?: unknown): Promise<unknown> {
  const name = specifier instanceof URL ? specifier.href : specifier;
  if (typeof name !== 'string') return nativeImport(specifier, options);
  const file = locate(name, promptFile());
  const graph = file ? graphOf(file) : graphOf();
  graph.needsHooks ||= file !== undefined && mayBeAlias(name, file, promptFile());
  const onFailure = prepare(graph, staleFiles(graph.imports, hasFailed));
  const remember = (namespace: unknown): unknown => {
    if (types.isModuleNamespaceObject(namespace)) rememberNamespace(namespace as object, importedFile(name, file));
    return namespace;
  };
  const fail = (error: unknown): never => {
    onFailure();
    throw error;
  };
  return Reflect.apply(then, nativeImport(specifier, options), [remember, fail]);
}

/** `file` is what `require` would load. Where a package's `exports` may give `import` another, this gives its name. */
function importedFile(name: string, file: string | undefined): string {
  if (isBuiltin(name)) return name.replace(/^(node:)?/, 'node:');
  if (!file || !isFile(file)) return name;
  return !isInstalled(file) || file in requireNow.cache || formatOf(file, readSource(file)) === 'module' ? file : name;
}
