import Module, { builtinModules, createRequire } from 'node:module';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { builtIns, host, requireNow } from '../host.js';
import { isAccessor, ownDescriptor } from './inspector/reflect.js';
import type { Workspace } from './workspace.js';

export function defineVariable(target: object, name: string, value: unknown): void {
  Reflect.defineProperty(target, name, { value, writable: true, configurable: true, enumerable: true });
}

/** Defines an accessor. The function returned puts back what was there, unless the name has been assigned since. */
export function lend(target: object, name: string, get: () => unknown, set?: (value: unknown) => void): () => void {
  const before = ownDescriptor(target, name);
  Reflect.defineProperty(target, name, { get, set, configurable: true });
  return () => {
    if (ownDescriptor(target, name)?.get !== get) return;
    if (before) Reflect.defineProperty(target, name, before);
    else Reflect.deleteProperty(target, name);
  };
}

function together(steps: (() => void)[]): () => void {
  return () => {
    for (const step of steps) step();
  };
}

/** True for the getters made here. */
export function isLent(getter: object): boolean {
  return Reflect.getPrototypeOf(getter) === Function.prototype;
}

/** Once the module is loaded, its getter passes the guard. */
function loadOnce(name: string): () => unknown {
  let loaded: unknown;
  return () => (loaded ??= requireNow(`node:${name}`));
}

/** A `require` that resolves from the working directory, or from Node's own if that has been deleted. */
export function requireFromHere(): NodeJS.Require {
  try {
    return createRequire(join(process.cwd(), '[prompt]'));
  } catch {
    return createRequire(process.execPath);
  }
}

/** The names of Node's modules that can be variables. */
function builtInModuleNames(): string[] {
  return Array.from(builtinModules).filter((name) => /^[a-z]\w*$/.test(name));
}

/** Adds what node:repl gives its context, for code that runs without one. Returns the function that takes it away. */
export function provideModules(target: object): () => void {
  const [module, require] = [new Module('<repl>'), requireFromHere()];
  const getters = [
    ...builtInModuleNames().map((name) => [name, loadOnce(name)] as const),
    ...Object.entries({ module: () => module, require: () => require }),
  ];
  const missing = [...new Map<string, () => unknown>(getters)].filter(([name]) => !Object.hasOwn(target, name));
  return together(
    missing.map(([name, get]) => lend(target, name, get, (value) => defineVariable(target, name, value))),
  );
}

/** Defines `util.inspect.replDefaults`, which Node does only for its own prompt. As there, assigning to it merges. */
export function provideReplDefaults(): void {
  if (ownDescriptor(inspect, 'replDefaults')) return;
  const defaults = Object.setPrototypeOf({ ...inspect.defaultOptions, showProxy: true }, builtIns.Object.prototype);
  lend(
    inspect,
    'replDefaults',
    () => defaults,
    (options) => Object.assign(defaults, options),
  );
}

/** True for `_` and `_error`, until they are assigned and so become the user's variables. */
export function isLastResult(name: string): boolean {
  return (name === '_' || name === '_error') && isAccessor(ownDescriptor(host, name));
}

/** Defines `_` and `_error`, unless they are variables. As in `node`, assigning to one makes it a variable. */
export function provideLastResults(
  target: object,
  workspace: Workspace,
  onAssigned: (name: string) => void,
  isUnderscoreTaken = false,
): () => void {
  const undo = (isUnderscoreTaken ? ['_error'] : ['_', '_error']).map((name) => {
    const get = (): unknown => (name === '_' ? workspace.last?.value : workspace.lastError?.error);
    const set = (value: unknown): void => {
      defineVariable(target, name, value);
      onAssigned(name);
    };
    return ownDescriptor(target, name)?.enumerable ? () => {} : lend(target, name, get, set);
  });
  return together(undo);
}
