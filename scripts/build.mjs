import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildBundles } from './build/bundles.mjs';
import { buildDeclarations } from './build/declarations.mjs';
import { writeEntries } from './build/entries.mjs';
import { writeNotices } from './build/notices.mjs';
import { digestSources, stampBuild } from './build/stamp.mjs';
import { dist } from './root.mjs';

const digest = digestSources();
// The index of built-in signatures is slow to make, and has a stamp of its own.
for (const name of existsSync(dist) ? readdirSync(dist) : []) {
  if (name !== 'declarations') rmSync(join(dist, name), { recursive: true });
}
const bundledFiles = await Promise.all([buildBundles(dist), buildDeclarations(dist)]);
writeEntries(dist);
writeNotices(dist, bundledFiles.flat());
stampBuild(digest);
