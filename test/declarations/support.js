import { createRequire } from 'node:module';
import { join } from 'node:path';
import { vi } from 'vitest';
import { DeclarationReader } from '../../src/agent/signatures/declarations/index.js';
import { finishNow } from '../../src/connect/local.js';
import { makeHome } from '../support/home.js';

export function siteOf(receiver, key) {
  let holder = Object(receiver);
  while (!Object.hasOwn(holder, key)) holder = Object.getPrototypeOf(holder);
  return { key, holder, receiver };
}

function textOf({ typeParameters = '', params, returns, isConstructor }) {
  const list = params.map(
    ({ name, type, rest, optional }) => `${rest ? '...' : ''}${name}${optional ? '?' : ''}: ${type}`,
  );
  return `${isConstructor ? 'new ' : ''}${typeParameters}(${list.join(', ')})${returns ? `: ${returns}` : ''}`;
}

/** Asks as a panel does: once to start the reading, and again when it is over. */
export function ask(question) {
  const reader = new DeclarationReader({ packages: true });
  question(reader);
  finishNow(reader.loaded());
  return question(reader);
}

export const overloadsOf = (fn, site) => ask((reader) => reader.signaturesOf(fn, site))?.map(textOf);
export const functionText = (fn) => overloadsOf(fn)?.[0];
export const methodText = (receiver, key) => overloadsOf(receiver[key], siteOf(receiver, key))?.[0];
export const attributeAt = (receiver, key) => ask((reader) => reader.attributeAt(siteOf(receiver, key)));

/** The files of one installed package. */
export function installed(name, files, manifest = {}) {
  const all = { 'package.json': JSON.stringify({ name, ...manifest }), ...files };
  return Object.fromEntries(Object.entries(all).map(([file, text]) => [`node_modules/${name}/${file}`, text]));
}

/** Makes a project with a cache of its own, and returns its `require`. */
export function project(...packages) {
  const home = makeHome(Object.assign({}, ...packages));
  vi.stubEnv('XDG_CACHE_HOME', join(home, 'cache'));
  return Object.assign(createRequire(join(home, 'main.js')), { home });
}
