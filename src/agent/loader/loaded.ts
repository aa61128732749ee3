import { types } from 'node:util';
import { requireNow } from '../../host.js';
import { stampOf } from './paths.js';

// What has been loaded, and what of it has changed since.
// An ES module cannot be unloaded. A file is evaluated again by giving it a new URL, `tax.js?version=2`.

const FAILED = 'failed';
const OUTDATED = 'outdated';

export const versions = new Map<string, number>();
/** What each local file was like when it was loaded. */
const stamps = new Map<string, string>();

export const isLoaded = (file: string): boolean => stamps.has(file);
export const hasFailed = (file: string): boolean => stamps.get(file) === FAILED;
export const isEdited = (file: string): boolean => isLoaded(file) && stamps.get(file) !== stampOf(file);

export function noteLoaded(file: string): void {
  if (!isLoaded(file)) stamps.set(file, stampOf(file));
}

/** A file that was part of a failed load counts as edited. */
export function noteFailed(file: string): void {
  stamps.set(file, FAILED);
}

/** A file that still uses the old copy of another counts as edited too. */
export function noteOutdated(file: string): void {
  stamps.set(file, OUTDATED);
}

/** The files that `isChanged` picks, and those that import them, directly or not. */
export function staleFiles(imports: Map<string, string[]>, isChanged: (file: string) => boolean): string[] {
  const stale = new Set([...imports.keys()].filter(isChanged));
  for (const file of stale) {
    for (const [importer, imported] of imports) if (imported.includes(file)) stale.add(importer);
  }
  return [...stale];
}

/** True for an ES module that was given to `require`, which would give the same copy again whatever its version. */
export function isRequiredModule(file: string): boolean {
  return types.isModuleNamespaceObject(requireNow.cache[file]?.exports);
}

/** After this, the next `import` or `require` of the file evaluates it again. */
export function unload(file: string): void {
  versions.set(file, (versions.get(file) ?? 1) + 1);
  stamps.delete(file);
  if (!isRequiredModule(file)) delete requireNow.cache[file];
}

// An ES module is never unloaded, so this keeps nothing alive.
const namespaceFiles = new Map<object, string>();

/** The file of an ES module that was imported at the prompt, or `node:os` for a built-in one. */
export function fileOfNamespace(namespace: object): string | undefined {
  return namespaceFiles.get(namespace);
}

export function rememberNamespace(namespace: object, file: string): void {
  namespaceFiles.set(namespace, file);
}

export function importedNamespaces(): object[] {
  return [...namespaceFiles.keys()];
}
