import { requireNow } from './host.js';

// Tests put spies, stubs and fakes in the place of Node's functions. objscope keeps the ones that it found. This file
// runs in the user's realm, whose built-ins may be replaced later, so it takes what it needs of them now.

type Callable = (...args: never[]) => unknown;
type Exports = Record<string, unknown>;

const { apply, construct, defineProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
const OriginalProxy = Proxy;
const { createRequire } = requireNow('node:module');

/** Node's own code calls these through their public objects: `path.relative` calls whatever `path.resolve` is now. */
const CALLED_BY_NODE: Exports = { __proto__: null, 'node:fs': true, 'node:path': true, 'node:os': true };
/** The functions of these make such calls. */
const CALLERS: Exports = {
  __proto__: CALLED_BY_NODE,
  'node:child_process': true,
  'node:module': true,
  'node:url': true,
  'node:worker_threads': true,
};

interface Member {
  holder: Exports;
  key: string;
  descriptor: PropertyDescriptor;
}

function memberOf(holder: Exports, key: string): Member {
  return {
    holder,
    key,
    descriptor: { __proto__: null, ...getOwnPropertyDescriptor(holder, key) } as PropertyDescriptor,
  };
}

const originals = [memberOf(process as unknown as Exports, 'cwd')];

/** Runs Node's code with the original functions in their places. `work` must run none of the user's. */
export function withoutSpies<Result>(work: () => Result): Result {
  const spies: Member[] = [];
  for (let index = 0; index < originals.length; index++) {
    const { holder, key, descriptor } = originals[index] as Member;
    if (holder[key] === descriptor.value) continue;
    spies[spies.length] = memberOf(holder, key);
    defineProperty(holder, key, descriptor);
  }
  try {
    return work();
  } finally {
    for (let index = 0; index < spies.length; index++) {
      const { holder, key, descriptor } = spies[index] as Member;
      defineProperty(holder, key, descriptor);
    }
  }
}

const WITHOUT_SPIES: ProxyHandler<Callable> = {
  __proto__: null,
  apply(fn, receiver, args) {
    const result = withoutSpies(() => apply(fn, receiver, args)) as NodeJS.Require;
    if (fn === createRequire) result.resolve = new OriginalProxy<NodeJS.RequireResolve>(result.resolve, WITHOUT_SPIES);
    return result;
  },
  construct: (type, args, newType) => withoutSpies(() => construct(type, args, newType)),
} as ProxyHandler<Callable>;

/** An object that has a module's public functions as they are now, and inherits the rest. */
function keep(live: Exports, name: string): Exports {
  const kept: Exports = { __proto__: live };
  const keys = ownKeys(live);
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index];
    if (typeof key !== 'string' || key[0] === '_') continue;
    const member = memberOf(live, key);
    const { value } = member.descriptor;
    if (typeof value !== 'function') continue;
    if (CALLED_BY_NODE[name]) originals[originals.length] = member;
    const fn = CALLERS[name] ? new OriginalProxy(value, WITHOUT_SPIES) : value;
    defineProperty(kept, key, { __proto__: null, value: fn, enumerable: true } as PropertyDescriptor);
  }
  if (name === 'node:util') defineProperty(kept, 'types', { value: keep(live.types as Exports, 'node:util/types') });
  // A module that is a class, as node:events is, must stay one.
  return typeof live === 'function' ? new OriginalProxy(live, { get: (_, key) => kept[key as string] }) : kept;
}

const modules: Exports = { __proto__: null };

/** The `require` of objscope's realm. */
export function requireKept(name: string): unknown {
  const isNodes = name[4] === ':';
  modules[name] ??= isNodes ? keep(requireNow(name), name) : withoutSpies(() => requireNow(name));
  return modules[name];
}

// These cost nothing to load.
for (const name of ['buffer', 'events', 'fs', 'module', 'os', 'path', 'timers', 'url', 'util', 'vm']) {
  requireKept(`node:${name}`);
}

/** For the library. These take some milliseconds, so the executable leaves them to its evaluator and shows its prompt first. */
export function keepSlowModules(): void {
  for (const name of ['child_process', 'crypto', 'v8', 'worker_threads']) requireKept(`node:${name}`);
}

/** scripts/build turns `process.cwd()` and the like into calls on this. */
export const keptProcess = keep(process as unknown as Exports, 'node:process');
