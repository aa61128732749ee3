import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';

/**
 * The user's global object. objscope runs in a realm of its own (see realm.ts), so `Object` and `Array` in this
 * code are not the user's. Whatever is handed to the user is made with the constructors found here.
 */
export const host = runInThisContext('globalThis') as typeof globalThis;

/** Loads a Node module or an installed dependency at the moment it is needed. */
export const requireNow: NodeJS.Require = createRequire(import.meta.url);

/** The path of a file that the build puts in dist/. */
export function builtFile(name: string): string {
  return fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
}
