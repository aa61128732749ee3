import { relative, sep } from 'node:path';
import { root } from '../root.mjs';

// src/ goes into two bundles, so that the prompt does not wait for V8 to read all of it. `start` holds these modules
// and what they import statically, and `core` holds the rest. A module is in one bundle only. The other reaches it
// through that bundle's `modules` table, which runs it on first use as an import would.
const BEFORE_THE_PROMPT = ['src/core.ts', 'src/cli.ts', 'src/repl/run-prompt.ts'];

const isOurs = (path) => path.startsWith('src/');

function startModules(inputs) {
  const found = new Set(BEFORE_THE_PROMPT);
  for (const file of found) {
    for (const { path, kind } of inputs[file].imports) if (kind === 'import-statement' && isOurs(path)) found.add(path);
  }
  return found;
}

/** Turns each of `crossings`, an import that leaves a bundle, into a look-up in the other bundle's table. */
function leaveTo(other, crossings) {
  return {
    name: 'leave-to-other-bundle',
    setup(plugin) {
      plugin.onResolve({ filter: /^\./ }, ({ importer, path }) => {
        const file = relative(root, importer).replaceAll(sep, '/');
        const crossing = crossings.find((edge) => edge.file === file && edge.original === path);
        return crossing && { path: crossing.path.replace(/\.tsx?$/, ''), namespace: other };
      });
      plugin.onLoad({ filter: /./, namespace: other }, ({ path }) => ({
        contents: `module.exports = loadBundle('${other}').modules['${path}']();`,
      }));
    },
  };
}

function tableOf(crossings) {
  const paths = new Set(crossings.map(({ path }) => path));
  const rows = [...paths].map((path) => `'${path.replace(/\.tsx?$/, '')}': () => require('./${path}')`);
  return `export const modules = { ${rows.join(', ')} };`;
}

/** From esbuild's account of the whole source, the entry and the plugin that make each of the two bundles. */
export function splitSource({ inputs }) {
  const start = startModules(inputs);
  const imports = Object.keys(inputs)
    .filter(isOurs)
    .flatMap((file) => inputs[file].imports.filter(({ path }) => isOurs(path)).map((edge) => ({ file, ...edge })));
  const intoCore = imports.filter(({ file, path }) => start.has(file) && !start.has(path));
  const intoStart = imports.filter(({ file, path }) => !start.has(file) && start.has(path));
  return [
    { name: 'start', entry: `export * from './src/core.ts'; ${tableOf(intoStart)}`, plugin: leaveTo('core', intoCore) },
    { name: 'core', entry: tableOf(intoCore), plugin: leaveTo('start', intoStart) },
  ];
}
