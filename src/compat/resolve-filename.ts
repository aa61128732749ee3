import Module, { isBuiltin } from 'node:module';

// `Module._resolveFilename` is undocumented. Its public successor, `module.registerHooks`, is missing from Node 20:
// https://github.com/nodejs/node/issues/52219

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
