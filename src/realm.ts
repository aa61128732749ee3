import { Buffer } from 'node:buffer';
import { clearImmediate, clearInterval, clearTimeout, setImmediate, setInterval, setTimeout } from 'node:timers';
import { URL } from 'node:url';
import type { Context } from 'node:vm';
import { compileBundle } from './code-cache.js';
import { builtFile, host } from './host.js';
import { keptProcess, requireKept, withoutSpies } from './node-modules.js';

// The user may replace `Array.prototype.map` or add to `Object.prototype`. objscope and the libraries bundled with it
// therefore run in a realm of their own, whose built-ins nobody else can reach. This file runs outside that realm,
// perhaps after the damage is done, so it calls no method of the language's and gives Node no options that inherit.

export { keepBytecodeAtExit } from './code-cache.js';
export { keepSlowModules } from './node-modules.js';

type Core = typeof import('./core.js');
type Bundle = (...scope: unknown[]) => unknown;

interface Realm {
  context: Context;
  parameters: string;
  run(bundle: Bundle, bundleFile: string): unknown;
}

// Taken now, before a test framework's fakes can replace them.
const { readFileSync } = requireKept('node:fs') as typeof import('node:fs');
const { createContext, Script } = requireKept('node:vm') as typeof import('node:vm');
const CLOCK = { now: performance.now.bind(performance) };
const TIMERS = { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, clearImmediate };
const NODE_GLOBALS = { ...TIMERS, process, Buffer, URL, console, queueMicrotask, performance: CLOCK };

/** Runs inside the realm, so it can use nothing of this file but its arguments. */
function installGlobals(
  nodeGlobals: object,
  loaders: object,
  userGlobals: Record<string, unknown>,
): Omit<Realm, 'context'> {
  Object.assign(globalThis, nodeGlobals);
  // Node loads these on first use, and start-up has no use for them.
  for (const name of ['TextDecoder', 'TextEncoder', 'AbortController', 'atob']) {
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

const INSTALL_GLOBALS = `${installGlobals}`;
let realm: Realm | undefined;
let sentTexts: Record<string, string> | undefined;
const bundles: Record<string, unknown> = { __proto__: null };

function createRealm(): Realm {
  const context = createContext({ __proto__: null }, { __proto__: null, name: 'objscope' } as object);
  const install: typeof installGlobals = new Script(`(${INSTALL_GLOBALS})`).runInContext(context);
  return { context, ...install(NODE_GLOBALS, { require: requireKept, keptProcess, loadBundle }, host) };
}

/** Runs a bundle from dist/ inside the realm. A bundle is a function body, in ASCII, that returns its exports. */
function runBundle(name: string): unknown {
  realm ??= createRealm();
  const filename = withoutSpies(() => builtFile(`${name}.bundle.js`));
  const source = `(function (${realm.parameters}) {${sentTexts?.[name] ?? readFileSync(filename, 'utf8')}\n})`;
  const script = withoutSpies(() =>
    sentTexts ? new Script(source, { filename }) : compileBundle(name, filename, source),
  );
  return realm.run(script.runInContext(realm.context), filename);
}

function loadBundle(name: string): unknown {
  bundles[name] ??= runBundle(name);
  return bundles[name];
}

export function loadCore(): Core {
  return loadBundle('core') as Core;
}

/** The agent alone, for a process whose UI is elsewhere. */
export function loadAgent(): typeof import('./agent/index.js') {
  return loadBundle('agent') as typeof import('./agent/index.js');
}

/** What joins a debugged program to the UI. One that has none of objscope's files is sent the text of the bundles. */
export function loadProgramSide(texts?: Record<string, string>): typeof import('./connect/program/index.js') {
  sentTexts = texts;
  return loadBundle('program') as typeof import('./connect/program/index.js');
}
