import { createHash } from 'node:crypto';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../root.mjs';
import { asCommonJs, inAscii } from './bundles.mjs';

const require = createRequire(import.meta.url);
const nodeManifest = require.resolve('@types/node/package.json');
const manifests = [require.resolve('typescript/package.json'), nodeManifest];
const supplement = join(root, 'scripts', 'build', 'declarations-supplement.d.ts');

/** Writes the index of built-in signatures, unless the one in place was made from the same inputs. */
async function buildIndex(directory) {
  const entryPoints = ['src/types/built-in.ts'];
  const [{ text: generator }] = (await build({ ...asCommonJs, entryPoints, write: false, banner: {} })).outputFiles;
  const versions = manifests.map((manifest) => require(manifest).version);
  const inputs = JSON.stringify([generator, versions, await readFile(supplement, 'utf8')]);
  const stamp = createHash('sha256').update(inputs).digest('hex');
  const stampFile = join(directory, 'stamp');
  if (stamp === (await readFile(stampFile, 'utf8').catch(() => undefined))) return;

  const module = { exports: {} };
  new Function('module', 'require', generator)(module, require);
  await rm(directory, { recursive: true, force: true });
  const nodeTypes = join(dirname(nodeManifest), 'index.d.ts');
  await mkdir(directory, { recursive: true });
  for (const [name, json] of module.exports.builtInIndex([nodeTypes, supplement])) {
    await writeFile(join(directory, name), inAscii(json));
  }
  await writeFile(stampFile, stamp);
}

/** Builds the index of built-in signatures and the worker that reads packages' types. Returns a file of each package whose text went into them. */
export async function buildDeclarations(dist) {
  const entryPoints = ['src/types/worker.ts'];
  await build({ ...asCommonJs, entryPoints, outfile: join(dist, 'declarations-worker.cjs') });
  await buildIndex(join(dist, 'declarations'));
  return [...manifests, createRequire(nodeManifest).resolve('undici-types/package.json')];
}
