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
type Bundle = (globals: object, bundleFile: string) => unknown;

// Taken now, before a test framework's fakes can replace them.
const { readFileSync } = requireKept('node:fs') as typeof import('node:fs');
const { createContext, Script } = requireKept('node:vm') as typeof import('node:vm');
const { uptime } = process;
/** Node's own `performance` takes over a millisecond to load. */
const CLOCK = { now: () => uptime() * 1000 };
const TIMERS = { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate, clearImmediate };
const LOADERS = { require: requireKept, keptProcess, loadBundle };
const GLOBALS = { ...TIMERS, ...LOADERS, process, Buffer, URL, console, queueMicrotask, performance: CLOCK };

/** Runs inside the realm, so it can use nothing of this file but its arguments. Returns the realm's global object. */
function installGlobals(globals: object, userGlobals: Record<string, unknown>): object {
  // Node loads these on first use, and start-up has no use for them.
  for (const name of ['TextDecoder', 'TextEncoder', 'AbortController', 'atob']) {
    Object.defineProperty(globalThis, name, { get: () => userGlobals[name] });
  }
  return Object.assign(globalThis, globals);
}

const INSTALL_GLOBALS = `(${installGlobals})`;
let realm: { context: Context; globals: object } | undefined;
let sentTexts: Record<string, string> | undefined;
const bundles: Record<string, unknown> = { __proto__: null };

function createRealm(): { context: Context; globals: object } {
  const context = createContext({ __proto__: null }, { __proto__: null, name: 'objscope' } as object);
  const install: typeof installGlobals = new Script(INSTALL_GLOBALS).runInContext(context);
  return { context, globals: install(GLOBALS, host) };
}

/** Runs a bundle from dist/ inside the realm. A bundle is one function, in ASCII, that returns its exports. */
function runBundle(name: string): unknown {
  realm ??= createRealm();
  const filename = withoutSpies(() => builtFile(`${name}.bundle.js`));
  const source = sentTexts?.[name] ?? readFileSync(filename, 'utf8');
  const script = withoutSpies(() =>
    sentTexts ? new Script(source, { filename }) : compileBundle(name, filename, source),
  );
  return (script.runInContext(realm.context) as Bundle)(realm.globals, filename);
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
