import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { facadeFor } from './facade.js';
import { formatOf, readSource } from './format.js';
import { completePath, hasUnknownCase, isFile, isInstalled, isTypeScript } from './paths.js';
import { transpileFile } from './transpile-file.js';

// What the module hooks do, apart from how they are called: in this thread, or in Node 20's loader thread.

/** A module's URL hands this query parameter on to the local files it imports, so that they load again too. */
export const GENERATION = 'generation';

function isTypeScriptUrl(url: string | undefined): url is string {
  return url?.startsWith('file:') === true && isTypeScript(new URL(url).pathname);
}

/** The path that a relative or absolute specifier names, or undefined for a package or a built-in module. */
export function pathOf(specifier: string, parentUrl: string | undefined): string | undefined {
  if (!/^(\.{1,2}(\/|$)|\/|file:)/.test(specifier)) return undefined;
  try {
    return fileURLToPath(new URL(specifier, parentUrl));
  } catch {
    return undefined;
  }
}

/** Applies TypeScript's rules to a specifier that names no file. Imports between JavaScript files keep Node's. */
export function beforeResolve(specifier: string, { parentURL }: ResolveHookContext): string {
  const path = pathOf(specifier, parentURL);
  const file = path === undefined || isFile(path) ? undefined : completePath(path);
  if (!file || !(isTypeScript(file) || isTypeScriptUrl(parentURL))) return specifier;
  return pathToFileURL(file).href + new URL(specifier, parentURL).search;
}

export function afterResolve(resolved: ResolveFnOutput, context: ResolveHookContext): ResolveFnOutput {
  const { parentURL, importAttributes } = context;
  if (!resolved.url.startsWith('file:') || !parentURL?.startsWith('file:')) return resolved;
  const url = new URL(resolved.url);
  const generation = new URL(parentURL).searchParams.get(GENERATION);
  if (generation && !isInstalled(url.pathname)) url.searchParams.set(GENERATION, generation);
  const impliedJson = resolved.format === 'json' && isTypeScriptUrl(parentURL) && !importAttributes.type;
  return { ...resolved, url: url.href, ...(impliedJson && { importAttributes: { type: 'json' } }) };
}

/** Node knows only lower-case extensions, and refuses a file such as `TOOL.MJS` unless it is told the format. */
export function withFormat<Context extends LoadHookContext>(url: string, context: Context): Context {
  if (!url.startsWith('file:') || !hasUnknownCase(new URL(url).pathname)) return context;
  const file = fileURLToPath(url);
  return { ...context, format: formatOf(file, readSource(file)) };
}

/** Whether a file is ours to compile. Only another TypeScript loader calls a TypeScript file plain JavaScript. */
export function needsCompiling(url: string, { format }: LoadHookContext): boolean {
  return isTypeScriptUrl(url) && format !== 'module' && format !== 'commonjs';
}

/** Compiles what the rest of the chain loaded, unless a loader in that chain already has. */
export function compileLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const file = fileURLToPath(url);
  const source = readSource(file);
  const text = typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source);
  if (text.replace(/^\ufeff/, '') !== source) return loaded;
  const format = formatOf(file, source);
  const compiled = transpileFile(file, source, format);
  return { format: 'module', source: format === 'module' ? compiled : facadeFor(file, compiled) };
}
