import Module, { builtinModules, createRequire } from 'node:module';
import { join } from 'node:path';
import type { Session } from '../commands/command.js';
import { requireNow } from '../host.js';
import { span } from '../text/row.js';

function defineValue(target: object, name: string, value: unknown, enumerable = false): void {
  Reflect.defineProperty(target, name, { value, writable: true, configurable: true, enumerable });
}

/** The names of Node's modules that can be variables. */
export function builtInModuleNames(): string[] {
  return Array.from(builtinModules).filter((name) => /^[a-z]\w*$/.test(name));
}

/** Adds what node:repl gives its context, for code that runs without one. Returns the function that takes it away. */
export function provideModules(target: object): () => void {
  const file = join(process.cwd(), '[prompt]');
  const provided = new Map<string, () => unknown>();
  function provide(name: string, load: () => unknown): void {
    if (Object.hasOwn(target, name)) return;
    provided.set(name, load);
    const set = (value: unknown): void => defineValue(target, name, value, true);
    Reflect.defineProperty(target, name, { get: load, set, configurable: true });
  }
  const [module, require] = [new Module('<repl>'), createRequire(file)];
  provide('module', () => module);
  provide('require', () => require);
  for (const name of builtInModuleNames()) provide(name, () => requireNow(`node:${name}`));
  return () => withdraw(target, provided);
}

/** Defines `_` and `_error`. As in `node`, assigning to one makes it an ordinary variable. */
export function provideLastResults(target: object, session: Session, names = ['_', '_error']): () => void {
  const provided = new Map<string, () => unknown>();
  for (const name of names) {
    const get = (): unknown => (name === '_' ? session.last?.value : session.lastError?.error);
    const set = (value: unknown): void => {
      defineValue(target, name, value, true);
      session.terminal.write([[span(`Expression assignment to ${name} now disabled.`, 'dim')]]);
    };
    provided.set(name, get);
    Reflect.defineProperty(target, name, { get, set, configurable: true });
  }
  return () => withdraw(target, provided);
}

/** What has been assigned meanwhile is the user's, and stays. */
function withdraw(target: object, getters: Map<string, () => unknown>): void {
  for (const [name, get] of getters) {
    if (Reflect.getOwnPropertyDescriptor(target, name)?.get === get) Reflect.deleteProperty(target, name);
  }
}
