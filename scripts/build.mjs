import { fileURLToPath } from 'node:url';
import { buildBundles } from './build/bundles.mjs';
import { buildDeclarations } from './build/declarations.mjs';

const dist = fileURLToPath(new URL('../dist', import.meta.url));
await Promise.all([buildBundles(dist), buildDeclarations(dist)]);
