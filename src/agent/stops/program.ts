import { realpathSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { builtIns, host, requireNow } from '../../host.js';
import type { Runner } from '../../protocol/stops.js';
import { fileOfUrl, shortPath } from '../../text/path.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { createScope, type Scope } from '../evaluate/scope.js';
import { isLastResult, isLent, lend, provideLastResults, provideModules } from '../globals.js';
import { attempt } from '../inspector/guard.js';
import { isAccessor, ownDescriptor } from '../inspector/reflect.js';
import type { Script } from '../inspector/scripts.js';
import { nativeImport } from '../loader/import.js';
import { isInstalled } from '../loader/paths.js';
import type { Workspace } from '../workspace.js';
import { isOwnFile } from './scripts.js';

// What the prompt finds in another program, and the globals that it lends to it.

/** The program's own globals count as variables, so that `:whos` lists them and `:find` searches them. */
export function programScope(builtInNames: string[]): Scope {
  const isOwnName = (name: string): boolean => {
    const descriptor = ownDescriptor(host, name);
    const isPrompts = descriptor?.get !== undefined && isLent(descriptor.get);
    return isPrompts ? name !== 'modules' : isLastResult(name) || isAccessor(descriptor) || !descriptor?.enumerable;
  };
  return createScope({ builtInNames, isOwnName });
}

/** The exports of each module that the program has loaded, by its short path. */
export class LoadedModules {
  readonly #namespaces = new Map<string, unknown>();
  #made: { count: number; modules: object } | undefined;

  /** Only `import()` gives an ES module's exports. It runs nothing again, but it does ask the program's loaders. */
  importAgain(scripts: Script[]): void {
    const mainContext = scripts.find(({ url, contextId }) => url.startsWith('node:') && contextId)?.contextId;
    for (const { url, isModule, contextId } of scripts) {
      const file = fileOfUrl(url);
      if (!isModule || !isOwnFile(file) || url !== pathToFileURL(file).href) continue;
      if (mainContext && contextId !== mainContext) continue;
      const keep = (namespace: unknown): void => void this.#namespaces.set(file, namespace);
      Promise.prototype.then.call(nativeImport(url), keep, () => {});
    }
  }

  /** The user's own files come first. It is made anew only when more modules have loaded. */
  read(): object {
    const count = Object.keys(requireNow.cache).length + this.#namespaces.size;
    if (this.#made?.count === count) return this.#made.modules;
    const required = Object.entries(requireNow.cache).map(([file, module]) => [file, module?.exports] as const);
    const all = [...this.#namespaces, ...required].filter(([file]) => isUsersFile(file));
    const modules = new builtIns.Object() as Record<string, unknown>;
    for (const [file, exports] of all.sort(([a], [b]) => Number(isInstalled(a)) - Number(isInstalled(b)))) {
      modules[shortPath(file)] ??= exports;
    }
    this.#made = { count, modules };
    return modules;
  }
}

/** Defines `require`, Node's modules, `_` and `modules` as globals, and returns the function that takes them away. */
export function lendGlobals(workspace: Workspace, modules: LoadedModules | undefined): () => void {
  const undo = [provideModules(host), provideLastResults(host, workspace, () => {})];
  // A getter that only returns a value passes the guard.
  const loaded = Object.hasOwn(host, 'modules') ? undefined : modules?.read();
  if (loaded) undo.push(lend(host, 'modules', () => loaded));
  return () => {
    for (const step of undo) step();
  };
}

/** Whether this is the main thread of an installed program that can draw on the terminal. */
export function isToolAtTerminal(): boolean {
  const entry = attempt(() => realpathSync(process.argv[1] ?? ''));
  if (!isMainThread || entry.state !== 'value' || !isInstalled(entry.value as string)) return false;
  // Loading it would slow the start of every other program.
  const { isatty } = requireNow('node:tty');
  return isatty(1) || isatty(2);
}

/** The test runner that this thread belongs to, if its tests have a time limit. */
export function timedRunner(): Runner | undefined {
  const { env, argv, execArgv } = process;
  if (env.VITEST) return 'vitest';
  if (env.JEST_WORKER_ID) return 'jest';
  if (/(^|[\\/])_?mocha(\.js)?$/.test(argv[1] ?? '')) return 'mocha';
  return execArgv.some((flag) => /^--test-timeout(=[1-9]|$)/.test(flag)) ? 'node:test' : undefined;
}
