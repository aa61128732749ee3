import { readFileSync } from 'node:fs';
import * as timers from 'node:timers';
import { pathToFileURL } from 'node:url';
import { type Context, compileFunction, createContext, runInContext } from 'node:vm';
import { builtFile, requireNow } from './host.js';

// The user may replace `Array.prototype.map` or add to `Object.prototype`. objscope and the libraries bundled with it
// therefore run in a realm of their own, whose built-ins nobody else can reach. This file runs outside that realm.

type Core = typeof import('./core.js');

interface Realm {
  context: Context;
  globals: Record<string, unknown>;
}

const NODE_GLOBALS = ['process', 'Buffer', 'URL', 'console', 'queueMicrotask'] as const;
/** Node loads these on first use, and start-up has no use for them. */
const LAZY_NODE_GLOBALS = ['performance', 'TextDecoder', 'TextEncoder', 'AbortController', 'atob'] as const;
const TIMERS = [
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'setImmediate',
  'clearImmediate',
] as const;
const LANGUAGE_GLOBALS = 'Object, Array, String, Number, Symbol, Math, Map, Set, WeakMap, Reflect, RegExp, JSON, Date';

let realm: Realm | undefined;
const bundles: Record<string, unknown> = Object.create(null);

function createRealm(): Realm {
  const context = createContext(Object.create(null), { name: 'objscope' });
  // Globals of a context are slow to look up, so the busy ones are passed in as parameters.
  const globals = runInContext(`({ ${LANGUAGE_GLOBALS} })`, context) as Record<string, unknown>;
  for (let i = 0; i < NODE_GLOBALS.length; i++) share(NODE_GLOBALS[i], globalThis);
  for (let i = 0; i < TIMERS.length; i++) share(TIMERS[i], timers);
  function share(name: string | undefined, from: object): void {
    if (name) globals[name] = context[name] = (from as Record<string, unknown>)[name];
  }
  const defineLazy = runInContext(
    '(names, from) => [...names].forEach((name) => Object.defineProperty(globalThis, name, { get: () => from[name] }))',
    context,
  );
  defineLazy(LAZY_NODE_GLOBALS, globalThis);
  return { context, globals };
}

/** Runs a bundle from dist/ inside the realm. A bundle is a function body that returns its exports. */
function runBundle(name: string): unknown {
  realm ??= createRealm();
  const filename = builtFile(`${name}.bundle.js`);
  const scope = Object.assign(runInContext('({})', realm.context), realm.globals, {
    require: requireNow,
    loadBundle,
    bundleUrl: pathToFileURL(filename).href,
  });
  const run = compileFunction(readFileSync(filename, 'utf8'), Object.getOwnPropertyNames(scope), {
    filename,
    parsingContext: realm.context,
  });
  return run.apply(undefined, Object.values(scope));
}

function loadBundle(name: string): unknown {
  bundles[name] ??= runBundle(name);
  return bundles[name];
}

export function loadCore(): Core {
  return loadBundle('core') as Core;
}
