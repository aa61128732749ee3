import type { LoadHook, ResolveHook } from 'node:module';
import { afterResolve, beforeResolve, compileLoaded, needsCompiling } from './loader.js';

// The entry point of the loader thread, on versions of Node that have no `module.registerHooks`.

export const resolve: ResolveHook = async (specifier, context, next) =>
  afterResolve(await next(beforeResolve(specifier, context), context), context);

export const load: LoadHook = async (url, context, next) =>
  needsCompiling(url, context)
    ? compileLoaded(url, await next(url, { ...context, format: 'module' }))
    : next(url, context);
