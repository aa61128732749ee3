import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { compiler } from './compiler.js';
import { afterResolve, beforeResolve, compileLoaded, needsCompiling, withFormat } from './loader.js';

// The entry point of the loader thread, on versions of Node that have no `module.registerHooks`.

/** The main thread is busy loading its own compiler, so this one does not wait to be asked for a file. */
export const initialize: InitializeHook<{ expectsTypeScript: boolean }> = ({ expectsTypeScript }) => {
  if (expectsTypeScript) setImmediate(compiler);
};

export const resolve: ResolveHook = async (specifier, context, next) =>
  afterResolve(await next(beforeResolve(specifier, context), context), context);

export const load: LoadHook = async (url, context, next) =>
  needsCompiling(url, context)
    ? compileLoaded(url, await next(url, { ...context, format: 'module' }))
    : next(url, withFormat(url, context));
