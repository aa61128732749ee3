import { hasNodeLoaded } from './node-scripts.js';
import { type Callable, sourceText } from './reflect.js';

// Many of Node's getters load a module on first use. The guard refuses them, but only after V8 has searched the whole
// heap in order to put Node's loader under it. So they are known by how they open, and not tried.

/** These put a value in their own place, so one that is still there has its work ahead. */
const REPLACES_ITSELF = /^(mod \?\?= require\(id\)|const flags = perThreadSetup\.)/;
const REQUIRES = /^(?:const [^=]*=|\w+ \?\?=) require\('(internal\/[\w/]+)'\)/;

export function loadsNodeModule(getter: Callable): boolean {
  const source = sourceText(getter);
  const start = source.indexOf('{') + 1;
  const opening = source.slice(start, start + 200).trimStart();
  const module = opening.startsWith('lazyLoadStreams();') ? 'internal/fs/streams' : REQUIRES.exec(opening)?.[1];
  return module === undefined ? REPLACES_ITSELF.test(opening) : !hasNodeLoaded(module);
}
