import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { hooksRunInThread } from '../../compat/module-hooks.js';
import {
  canCompileAsModule,
  compileInto,
  hookRequire,
  hookRunMain,
  isCompileWrapped,
} from '../../compat/module-internals.js';
import { requireNow } from '../../host.js';
import { NATIVE_IMPORT } from './commonjs.js';
import { formatOf } from './format.js';
import { importsOf, isLocal } from './graph.js';
import { promptFile } from './import.js';
import { noteLoaded, versions } from './loaded.js';
import { isFile, isTypeScript, readSource } from './paths.js';
import { entry, mapStackTraces, registerImportHooks, STAND_IN } from './register.js';
import { resolveFirst, resolveLast } from './resolve.js';
import { transpileFile } from './transpile-file.js';

/** The local files that typed code has asked `require` for. */
export const requiredAtPrompt = new Set<string>();

let isEnabled = false;

/** Makes `require` understand TypeScript, unless the user's own loader already does, and notes the files it loads. */
export function enableTypeScriptRequire(): void {
  if (isEnabled) return;
  isEnabled = true;
  const { extensions } = requireNow;
  const unclaimed = extensions['.ts'] ? [] : ['.ts', '.cts', '.mts', '.tsx', '.jsx'].filter((one) => !extensions[one]);
  for (const extension of unclaimed) {
    // Node tries the enumerable ones on `./lib`, and would find lib.ts before lib/index.js.
    Object.defineProperty(extensions, extension, { value: requireTypeScript, writable: true, configurable: true });
  }
  hookRequire((request, parent, next) => {
    const file = resolveRequire(request, parent ?? promptFile(), next);
    if (!isLocal(file)) return file;
    noteLoaded(file);
    if (!parent || !isFile(parent)) requiredAtPrompt.add(file);
    return file;
  });
}

function resolveRequire(request: string, parent: string, next: (request: string) => string): string {
  const isOurs = !isTypeScript(parent) || requireNow.extensions['.ts'] === requireTypeScript;
  try {
    return next((isOurs && resolveFirst(request, parent, 'require')) || request);
  } catch (error) {
    const file = resolveLast(request, parent, 'require');
    if (!file) throw error;
    return file;
  }
}

function requireTypeScript(module: NodeJS.Module, file: string): void {
  const source = readSource(file);
  mapStackTraces();
  // A loader installed after this one expects the file as written.
  if (isCompileWrapped(module)) compileInto(module, source, file);
  else if (!requireAsModule(module, file, source)) {
    const code = transpileFile(file, source, 'commonjs');
    if (code.includes(NATIVE_IMPORT)) registerImportHooks();
    compileInto(module, code, file);
  }
}

/** Loads an ES module as one where Node can, so that `require` and `import` share a single copy of it. */
function requireAsModule(module: NodeJS.Module, file: string, source: string): boolean {
  if (!canCompileAsModule || versions.has(file) || formatOf(file, source) !== 'module') return false;
  // Hooks in the loader thread do not serve the imports of a required module.
  if (hooksRunInThread()) registerImportHooks();
  else if (importsOf(file, source).some(({ file: found }) => isLocal(found) || isTypeScript(found))) return false;
  try {
    compileInto(module, transpileFile(file, source, 'module'), file, 'module');
    return true;
  } catch (error) {
    if (isMissingExport(error)) return false;
    throw error;
  }
}

/** `import { chunk } from 'lodash'` fails to link, since Node cannot see that export. No code has run by then. */
function isMissingExport(error: unknown): boolean {
  const { name, message } = Object(error) as Error;
  return name === 'SyntaxError' && /does not provide an export named|^Named export/.test(message);
}

/** Call this from a preload, and Node can then run a TypeScript file as its main module. */
export function prepareEntry(): void {
  enableTypeScriptRequire();
  hookRunMain((file) => {
    if (!isFile(file) || !isTypeScript(file)) return file;
    entry.url = pathToFileURL(realpathSync(file)).href;
    registerImportHooks();
    // Node goes by the extension and package.json alone, and would `require` a module that awaits at its top level.
    return formatOf(file, readSource(file)) === 'module' ? STAND_IN : file;
  });
}
