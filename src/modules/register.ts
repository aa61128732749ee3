import Module from 'node:module';
import { pathToFileURL } from 'node:url';
import { builtFile } from '../host.js';
import { compiler } from './compiler.js';
import { afterResolve, beforeResolve, compileLoaded, needsCompiling, withFormat } from './loader.js';

let registered = false;

/** Hooks that run in this thread also serve the imports of an ES module loaded by `require`. */
export function hooksRunInThread(): boolean {
  return typeof Module.registerHooks === 'function';
}

/** A compiled file keeps its name, so its lines in `error.stack` would otherwise pass for the original's. */
export function mapStackTraces(): void {
  if (process.sourceMapsEnabled) return;
  // Where Node can leave installed packages out, their maps are not read on every load.
  if (typeof Module.setSourceMapsSupport === 'function') Module.setSourceMapsSupport(true, { nodeModules: false });
  else process.setSourceMapsEnabled(true);
}

/** Makes `import` understand TypeScript. Hooks slow every later import, so this waits until there is some. */
export function registerImportHooks({ expectsTypeScript = true } = {}): void {
  if (expectsTypeScript) mapStackTraces();
  if (registered) return;
  registered = true;
  if (!hooksRunInThread()) {
    Module.register(pathToFileURL(builtFile('module-hooks.js')).href, { data: { expectsTypeScript } });
    // Showing the module's types will need the compiler here too, and the import is being waited for anyway.
    if (expectsTypeScript) setImmediate(compiler);
    return;
  }
  // These hooks see `require` too, which require.ts serves.
  const isRequire = ({ conditions }: { conditions: Iterable<string> }): boolean => [...conditions].includes('require');
  Module.registerHooks({
    resolve: (specifier, context, next) =>
      isRequire(context)
        ? next(specifier, context)
        : afterResolve(next(beforeResolve(specifier, context), context), context),
    load: (url, context, next) =>
      needsCompiling(url, context) && !isRequire(context)
        ? compileLoaded(url, next(url, { ...context, format: 'module' }))
        : next(url, isRequire(context) ? context : withFormat(url, context)),
  });
}
