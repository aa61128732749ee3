import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { requireNow } from '../../host.js';
import { Halt, type Steps } from '../../protocol/steps.js';
import { awaited } from '../evaluate/run.js';
import { runInterruptible } from '../inspector/interrupts.js';
import { formatOf } from './format.js';
import { type Graph, graphOf, isLocal } from './graph.js';
import { nativeImport, prepare, promptFile } from './import.js';
import {
  fileOfNamespace,
  importedNamespaces,
  isEdited,
  isLoaded,
  isRequiredModule,
  noteOutdated,
  rememberNamespace,
  staleFiles,
  versions,
} from './loaded.js';
import { isFile, readSource } from './paths.js';
import { enableTypeScriptRequire, requiredAtPrompt } from './require.js';
import type { Loader } from './resolve.js';

/** Exports come boxed, since a promise would call one that is named `then`. */
type Box = { exports: unknown };

/** What a module exported, and what it exports now that it has been evaluated again. */
export interface Replacement {
  file: string;
  loader: Loader;
  before: unknown;
  after: unknown;
}

// These two last until a reload has succeeded, and rebound the prompt's variables.
/** What `require` gave the prompt for the files that have been taken out of its cache. */
const unloadedExports = new Map<string, unknown>();
/** The files that have been evaluated again for an edit. */
const replacedFiles = new Set<string>();

async function importBoxed(file: string): Promise<Box> {
  const attributes = file.endsWith('.json') ? " with { type: 'json' }" : '';
  const url = JSON.stringify(pathToFileURL(file).href);
  const box = `import * as exports from ${url}${attributes}; export { exports }; // ${versions.get(file)}`;
  const { exports } = (await nativeImport(`data:text/javascript,${encodeURIComponent(box)}`)) as Box;
  rememberNamespace(exports as object, file);
  return { exports };
}

function requireBoxed(file: string): Box {
  const loaded = runInterruptible(() => createRequire(promptFile())(file));
  if (!loaded) throw new Halt('interrupted');
  return { exports: loaded.result };
}

async function updateRequireCache(file: string): Promise<void> {
  Object.assign(requireNow.cache[file] ?? {}, await importBoxed(file));
}

/** The local files that the prompt has imported, required or loaded, and the graph of all that they use. */
function loadedAtPrompt(): { imported: { file: string; before: object }[]; required: string[]; graph: Graph } {
  const isEntry = (file: string): boolean => isAbsolute(file) && isLocal(file) && isFile(file);
  const imported = importedNamespaces()
    .map((before) => ({ file: fileOfNamespace(before) ?? '', before }))
    .filter(({ file }) => isEntry(file));
  const required = [...requiredAtPrompt].filter(
    (file) => isEntry(file) && (file in requireNow.cache || unloadedExports.has(file)),
  );
  return { imported, required, graph: graphOf(...required, ...imported.map(({ file }) => file)) };
}

function noteReplaced(files: string[], required: string[]): void {
  for (const file of files) {
    replacedFiles.add(file);
    const isHeld = required.includes(file) && !unloadedExports.has(file);
    if (isHeld) unloadedExports.set(file, requireNow.cache[file]?.exports);
  }
}

/** Once evaluated again these files no longer look edited, so this marks their users for the next reload. */
function leaveRestToReload(files: string[]): void {
  const { required, graph } = loadedAtPrompt();
  noteReplaced(files, required);
  for (const file of staleFiles(graph.imports, (one) => files.includes(one))) noteOutdated(file);
}

/** Evaluates a module, again if it was loaded before. Of the files it imports, only the stale are evaluated again. */
export function* importAfresh(path: string): Steps<Box> {
  const file = realpathSync(path);
  enableTypeScriptRequire();
  const isModule = formatOf(file, readSource(file)) === 'module';
  const graph = graphOf(file);
  const stale = new Set(staleFiles(graph.imports, isEdited));
  if (stale.size > 0) leaveRestToReload([...stale]);
  if (isLoaded(file) || file in requireNow.cache) stale.add(file);
  const requiredModules = [...stale].filter(isRequiredModule);
  graph.imports.set(file, graph.imports.get(file) ?? []);
  const onFailure = prepare(graph, [...stale], isModule || graph.hasTypeScript || requiredModules.length > 0);
  try {
    for (const module of requiredModules) yield* awaited(updateRequireCache(module));
    return isModule ? yield* awaited(importBoxed(file)) : requireBoxed(file);
  } catch (error) {
    onFailure();
    throw error;
  }
}

/** Evaluates again the edited files that the prompt has loaded, directly or not, and the files that import them. */
export function* reloadEdited(): Steps<{ edited: string[]; replacements: Replacement[] }> {
  const { imported, required, graph } = loadedAtPrompt();
  const edited = [...graph.imports.keys()].filter(isEdited);
  const stale = staleFiles(graph.imports, isEdited);
  noteReplaced(stale, required);
  const staleImports = imported.filter(({ file }) => replacedFiles.has(file));
  const requiredModules = stale.filter(isRequiredModule);
  const onFailure = prepare(graph, stale, staleImports.length + requiredModules.length > 0);
  const replacements: Replacement[] = [];
  let isDone = false;
  try {
    for (const module of requiredModules) yield* awaited(updateRequireCache(module));
    for (const [file, before] of [...unloadedExports].filter(([one]) => isFile(one))) {
      replacements.push({ file, loader: 'require', before, after: requireBoxed(file).exports });
    }
    for (const { file, before } of staleImports) {
      replacements.push({ file, loader: 'import', before, after: (yield* awaited(importBoxed(file))).exports });
    }
    isDone = true;
  } finally {
    if (!isDone) onFailure();
  }
  unloadedExports.clear();
  replacedFiles.clear();
  return { edited, replacements };
}
