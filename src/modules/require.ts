import Module from 'node:module';
import { requireNow } from '../host.js';
import { formatOf, readSource } from './format.js';
import { dependenciesOf } from './graph.js';
import type { CompilableModule } from './import.js';
import { typeScriptTwin } from './paths.js';
import { hooksRunInThread, mapStackTraces, registerImportHooks } from './register.js';
import { transpileFile } from './transpile-file.js';

interface Resolver {
  _resolveFilename(request: string, ...rest: unknown[]): string;
}

/** Makes `require` understand TypeScript, unless the user's own loader already does. */
export function enableTypeScriptRequire(): void {
  const { extensions } = requireNow;
  if (extensions['.ts']) return;
  extensions['.ts'] = extensions['.cts'] = extensions['.mts'] = requireTypeScript;
  resolveTwins(Module as unknown as Resolver);
}

function resolveTwins(resolver: Resolver): void {
  const resolve = resolver._resolveFilename;
  resolver._resolveFilename = function (request, ...rest) {
    try {
      return resolve.call(this, request, ...rest);
    } catch (error) {
      const twin = typeScriptTwin(request);
      if (!twin) throw error;
      try {
        return resolve.call(this, twin, ...rest);
      } catch {
        throw error;
      }
    }
  };
}

function requireTypeScript(loading: NodeJS.Module, file: string): void {
  const module = loading as CompilableModule;
  const source = readSource(file);
  mapStackTraces();
  // A loader installed after this one wraps `_compile`, and expects the file as written.
  if (Object.hasOwn(module, '_compile')) module._compile(source, file);
  else if (!requireAsModule(module, file, source)) module._compile(transpileFile(file, source, 'commonjs'), file);
}

/** Loads an ES module as one where Node can, so that `require` and `import` share a single copy of it. */
function requireAsModule(module: CompilableModule, file: string, source: string): boolean {
  if (!process.features.require_module || formatOf(file, source) !== 'module') return false;
  const { files, reachTypeScript } = dependenciesOf(file);
  if (hooksRunInThread()) registerImportHooks();
  else if (reachTypeScript || files.length > 0) return false;
  try {
    module._compile(transpileFile(file, source, 'module'), file, 'module');
    return true;
  } catch (error) {
    if (isMissingExport(error)) return false;
    throw error;
  }
}

/** Linking fails, before any code has run, on a name that a CommonJS package computes. */
function isMissingExport(error: unknown): boolean {
  const { name, message } = Object(error) as Error;
  return name === 'SyntaxError' && /does not provide an export named|^Named export/.test(message);
}
