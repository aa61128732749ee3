import type { LoadFnOutput, LoadHookContext, ResolveFnOutput, ResolveHookContext } from 'node:module';
import Module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { hooksRunInThread } from '../../compat/module-hooks.js';
import { builtFile } from '../../host.js';
import { fileOfUrl } from '../../text/path.js';
import { facadeFor } from './commonjs.js';
import { compiler } from './compiler.js';
import { formatOf, formatToTell } from './format.js';
import { versions } from './loaded.js';
import { isTypeScript, readSource } from './paths.js';
import { isPath, resolveFirst, resolveLast } from './resolve.js';
import { transpileFile, transpileForExports } from './transpile-file.js';

// The hooks that teach `import` TypeScript. They run in this thread where Node allows, and else from hooks.ts.

function isTypeScriptUrl(url: string | undefined): url is string {
  return url?.startsWith('file:') === true && isTypeScript(new URL(url).pathname);
}

/** Applies a rule of resolve.ts, which knows paths, to a specifier, which is a URL and may have a query. */
function resolveUrl(rule: typeof resolveFirst, specifier: string, parentUrl = ''): string | undefined {
  if (!parentUrl.startsWith('file:')) return undefined;
  const url = isPath(specifier) || specifier.startsWith('file:') ? new URL(specifier, parentUrl) : undefined;
  const file = rule(url ? fileOfUrl(url.href) : specifier, fileURLToPath(parentUrl), 'import');
  return file && pathToFileURL(file).href + (url ? url.search + url.hash : '');
}

/** A file that Node takes for an ES module. Run as the main module, it resolves to `entry`. */
export const STAND_IN = builtFile('index.js');
/** The main module, if it is TypeScript. */
export const entry: { url?: string } = {};

export function beforeResolve(specifier: string, { parentURL }: ResolveHookContext): string {
  if (entry.url && !parentURL && fileOfUrl(specifier) === STAND_IN) return entry.url;
  return resolveUrl(resolveFirst, specifier, parentURL) ?? specifier;
}

/** What to resolve in place of a specifier that Node could not. Throws Node's error if there is nothing. */
export function insteadOf(specifier: string, { parentURL }: ResolveHookContext, error: unknown): string {
  const url = resolveUrl(resolveLast, specifier, parentURL);
  if (!url) throw error;
  return url;
}

/** Adds the file's version to its URL, and lets TypeScript import JSON without `with { type: 'json' }`. */
export function afterResolve(resolved: ResolveFnOutput, context: ResolveHookContext): ResolveFnOutput {
  if (!resolved.url.startsWith('file:')) return resolved;
  const url = new URL(resolved.url);
  const version = versions.get(fileURLToPath(resolved.url));
  if (version) url.searchParams.set('version', `${version}`);
  const impliedJson = resolved.format === 'json' && isTypeScriptUrl(context.parentURL);
  return { ...resolved, url: url.href, ...(impliedJson && { importAttributes: { type: 'json' } }) };
}

export function withFormat<Context extends LoadHookContext>(url: string, context: Context): Context {
  const format = url.startsWith('file:') ? formatToTell(fileURLToPath(url)) : undefined;
  return format ? { ...context, format } : context;
}

/** A `.ts` file that resolved with the format `module` or `commonjs` has been claimed by another loader, such as tsx. */
export function needsCompiling(url: string, { format }: LoadHookContext): boolean {
  return isTypeScriptUrl(url) && format !== 'module' && format !== 'commonjs';
}

/** Compiles what the rest of the chain loaded, unless a loader in that chain already has. */
export function compileLoaded(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const file = fileURLToPath(url);
  const source = readSource(file);
  const text = typeof loaded.source === 'string' ? loaded.source : new TextDecoder().decode(loaded.source);
  if (text.replace(/^\ufeff/, '') !== source) return loaded;
  const code =
    formatOf(file, source) === 'module'
      ? transpileFile(file, source, 'module')
      : facadeFor(url, transpileForExports(file, source), url === entry.url);
  return { format: 'module', source: code };
}

/** Without this, `error.stack` would name `app.ts` with the line numbers of the compiled code. */
export function mapStackTraces(): void {
  if (process.sourceMapsEnabled) return;
  // Where Node can leave installed packages out, their maps are not read on every load.
  if (typeof Module.setSourceMapsSupport === 'function') Module.setSourceMapsSupport(true, { nodeModules: false });
  else process.setSourceMapsEnabled(true);
}

let isRegistered = false;
let loaderThread: MessagePort | undefined;

/** Makes `import` understand TypeScript and versions. Hooks slow every later import, so this waits for the need. */
export function registerImportHooks({ hasTypeScript = true } = {}): void {
  if (hasTypeScript) mapStackTraces();
  if (!isRegistered && hooksRunInThread()) registerInThread();
  else if (!isRegistered) loaderThread = startLoaderThread(hasTypeScript);
  isRegistered = true;
  loaderThread?.postMessage(versions);
}

function startLoaderThread(hasTypeScript: boolean): MessagePort {
  const { MessageChannel } = require('node:worker_threads') as typeof import('node:worker_threads');
  const { port1, port2: port } = new MessageChannel();
  const hooks = pathToFileURL(builtFile('module-hooks.js')).href;
  Module.register(hooks, { data: { hasTypeScript, port, entryUrl: entry.url }, transferList: [port] });
  // Showing the module's types will need the compiler here too, and the import is being waited for anyway.
  if (hasTypeScript) setImmediate(compiler);
  return port1;
}

function registerInThread(): void {
  // These hooks see `require` too, which require.ts serves.
  const isRequire = ({ conditions }: { conditions: Iterable<string> }): boolean => [...conditions].includes('require');
  Module.registerHooks({
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      try {
        return afterResolve(next(beforeResolve(specifier, context), context), context);
      } catch (error) {
        return afterResolve(next(insteadOf(specifier, context, error), context), context);
      }
    },
    load: (url, context, next) =>
      needsCompiling(url, context) && !isRequire(context)
        ? compileLoaded(url, next(url, { ...context, format: 'module' }))
        : next(url, isRequire(context) ? context : withFormat(url, context)),
  });
}
