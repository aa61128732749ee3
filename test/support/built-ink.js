import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { root } from './home.js';

const source = readFileSync(join(root, 'dist', 'ink.bundle.js'), 'utf8');

/** ink and React, as the build fits them. */
export const builtInk = runInThisContext(source)({ __proto__: globalThis, require: createRequire(import.meta.url) });
await builtInk.ready;
