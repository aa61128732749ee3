import { Buffer } from 'node:buffer';
import { clearImmediate, clearInterval, clearTimeout, setImmediate, setInterval, setTimeout } from 'node:timers';
import { URL } from 'node:url';
import { type Context, createContext, Script } from 'node:vm';
import { compileBundle } from './code-cache.js';
import { fileSystem } from './file-system.js';
import { builtFile, host, requireNow } from './host.js';

// The user may replace `Array.prototype.map` or add to `Object.prototype`. objscope and the libraries bundled with it
// therefore run in a realm of their own, whose built-ins nobody else can reach. This file runs outside that realm,
// perhaps after the damage is done, so it calls no method of the language's and gives Node no options that inherit.

export { isFillingCache, keepBytecodeAtExit } from './code-cache.js';

type Core = typeof import('./core.js');
type Bundle = (...scope: unknown[]) => unknown;

interface Realm {
  context: Context;
  parameters: string;
  run(bundle: Bundle, bundleFile: string): unknown;
}

// Taken now, before a test framework's fakes can replace them.
const TIMERS = { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, clearImmediate };
const NODE_GLOBALS = { ...TIMERS, process, Buffer, URL, console, queueMicrotask };

/** Runs inside the realm, so it can use nothing of this file but its arguments. */
function furnish(nodeGlobals: object, loaders: object, userGlobals: Record<string, unknown>): Omit<Realm, 'context'> {
  Object.assign(globalThis, nodeGlobals);
  // Node loads these on first use, and start-up has no use for them.
  for (const name of ['performance', 'TextDecoder', 'TextEncoder', 'AbortController', 'atob']) {
    Object.defineProperty(globalThis, name, { get: () => userGlobals[name] });
  }
  // Globals of a context are slow to look up, so the busy ones are passed in as parameters.
  const busy = { Object, Array, String, Number, Symbol, Math, Map, Set, WeakMap, Reflect, RegExp, JSON, Date };
  const scope = { ...busy, ...nodeGlobals, ...loaders };
  return {
    parameters: [...Object.keys(scope), 'bundleFile'].join(),
    run: (bundle, bundleFile) => bundle(...Object.values(scope), bundleFile),
  };
}

const FURNISH = `${furnish}`;
let realm: Realm | undefined;
const bundles: Record<string, unknown> = { __proto__: null };

const required: Record<string, unknown> = { __proto__: null, 'node:fs': fileSystem };

/** Each bundled module asks for its imports anew, and Node's loader is slow even when it has them. */
function requireOnce(name: string): unknown {
  required[name] ??= requireNow(name);
  return required[name];
}

function createRealm(): Realm {
  const context = createContext({ __proto__: null }, { __proto__: null, name: 'objscope' } as object);
  const furnishRealm: typeof furnish = new Script(`(${FURNISH})`).runInContext(context);
  return { context, ...furnishRealm(NODE_GLOBALS, { require: requireOnce, loadBundle }, host) };
}

/** Runs a bundle from dist/ inside the realm. A bundle is a function body, in ASCII, that returns its exports. */
function runBundle(name: string): unknown {
  realm ??= createRealm();
  const filename = builtFile(`${name}.bundle.js`);
  // Node reads UTF-8 natively. For any other encoding it calls methods of `fs` and `Buffer` that can be replaced.
  const source = `(function (${realm.parameters}) {${fileSystem.readFileSync(filename, 'utf8')}\n})`;
  const script = compileBundle(name, filename, source);
  return realm.run(script.runInContext(realm.context), filename);
}

function loadBundle(name: string): unknown {
  bundles[name] ??= runBundle(name);
  return bundles[name];
}

export function loadCore(): Core {
  return loadBundle('start') as Core;
}
