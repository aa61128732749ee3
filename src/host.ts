import { createRequire } from 'node:module';
import { dirname, sep } from 'node:path';
import { runInThisContext } from 'node:vm';

/**
 * The user's global object. objscope runs in a realm of its own (see realm.ts), so `Object` and `Array` in this
 * code are not the user's. From Node 22 on, `DOMException` is made when it is first read, and the process aborts if that
 * read comes from another realm. V8 makes `Temporal` at its first read too, from the built-ins of the realm that reads.
 */
export const host = runInThisContext('globalThis.DOMException, globalThis.Temporal, globalThis') as typeof globalThis;

// biome-ignore format: a line for each family
const BUILT_INS = [
  'Array', 'BigInt', 'Boolean', 'Date', 'Function', 'JSON', 'Map', 'Number', 'Object', 'Promise', 'RegExp', 'Set', 'String', 'Symbol',
  'AggregateError', 'Error', 'EvalError', 'RangeError', 'ReferenceError', 'SyntaxError', 'TypeError', 'URIError',
  'ArrayBuffer', 'DataView', 'Int8Array', 'Int16Array', 'Int32Array', 'BigInt64Array', 'Float16Array', 'Float32Array', 'Float64Array',
  'Uint8Array', 'Uint8ClampedArray', 'Uint16Array', 'Uint32Array', 'BigUint64Array',
] as const;

/**
 * The language's globals in the user's realm, as objscope found them. Whatever is handed to the user is made with
 * these: by the time a module first runs, `host.Error` may be the user's own `function Error() {}`.
 */
export const builtIns = /* @__PURE__ */ copyGlobals(BUILT_INS);

function copyGlobals<Name extends keyof typeof host>(names: readonly Name[]): Pick<typeof host, Name> {
  return Object.fromEntries(names.map((name) => [name, host[name]])) as Pick<typeof host, Name>;
}

/** Loads a Node module or an installed dependency at the moment it is needed. */
export const requireNow: NodeJS.Require = createRequire(import.meta.filename);

/** The path of a file that the build puts in dist/. `path.join` would call array methods that the user can replace. */
export function builtFile(name: string): string {
  return `${dirname(dirname(import.meta.filename))}${sep}dist${sep}${name}`;
}
