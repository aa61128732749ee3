import Module, { isBuiltin } from 'node:module';

// The undocumented members of `Module` that every `require` hook is built on. Their public successor,
// `module.registerHooks`, is missing from Node 20: https://github.com/nodejs/node/issues/52219

interface Compilable {
  _compile(code: string, filename: string, format?: 'module'): unknown;
}

/** The probe for `format`: only a Node that can `require` an ES module reads that argument. */
export const canCompileAsModule = process.features.require_module === true;

/** Runs a text as a module's code. */
export function compileInto(module: NodeJS.Module, code: string, file: string, format?: 'module'): void {
  (module as unknown as Compilable)._compile(code, file, format);
}

/** The code that requires a file as `require.main`. `path` is a string literal, and `Module` must be in scope. */
export function codeToLoadAsMain(path: string): string {
  return `Module._load(${path}, null, true)`;
}

/** True when another `require` hook has wrapped this module's `_compile`, and will transform what it is given. */
export function isCompileWrapped(module: NodeJS.Module): boolean {
  return Object.hasOwn(module, '_compile');
}

type Resolve = (request: string, parent?: NodeJS.Module, isMain?: boolean, options?: { paths?: unknown }) => string;

/** `parent` is the requiring file, or null for node:repl's `require`. `next` is Node's own way of finding a file. */
type Hook = (request: string, parent: string | null, next: (request: string) => string) => string;

/** Has `hook` find the file for each `require`, but not for a built-in module or a look-up with `paths`. */
export function hookRequire(hook: Hook): void {
  const loader = Module as unknown as { _resolveFilename?: Resolve };
  const resolve = loader._resolveFilename;
  if (!resolve) return;
  loader._resolveFilename = function (request, parent, isMain, options) {
    const next = (asked: string): string => resolve.call(this, asked, parent, isMain, options);
    return !parent || options?.paths || isBuiltin(request) ? next(request) : hook(request, parent.filename, next);
  };
}

/**
 * Node starts the main module, a worker's too, through `Module.runMain`, so that a preload can replace it.
 * https://github.com/nodejs/node/blob/main/lib/internal/main/run_main_module.js
 */
export function hookRunMain(fileToRun: (file: string) => string): void {
  const runMain: (file: string) => void = Module.runMain;
  Object.assign(Module, { runMain: (file = process.argv[1] ?? '') => runMain(fileToRun(file)) });
}
