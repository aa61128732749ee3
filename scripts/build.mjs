import { rmSync } from 'node:fs';
import { buildBundles } from './build/bundles.mjs';
import { primeBytecode } from './build/bytecode.mjs';
import { buildDeclarations } from './build/declarations.mjs';
import { writeEntries } from './build/entries.mjs';
import { writeNotices } from './build/notices.mjs';
import { digestSources, stampBuild, stampFile } from './build/stamp.mjs';
import { dist } from './root.mjs';

const digest = digestSources();
rmSync(stampFile, { force: true });
const bundledFiles = await Promise.all([buildBundles(dist), buildDeclarations(dist)]);
writeEntries(dist);
writeNotices(dist, bundledFiles.flat());
stampBuild(digest);
primeBytecode(dist);
