import { relative, sep } from 'node:path';
import { root } from '../root.mjs';

// src/ goes into three bundles, so that neither the prompt nor a panel waits for V8 to read all of it. Each bundle
// holds these modules and what they import statically, less what an earlier one holds, and `extras` holds the rest.
// One bundle reaches another's module through its `modules` table, which runs it on first use as an import would.
const ROOTS = {
  start: ['src/core.ts', 'src/cli.ts', 'src/repl/run-prompt.ts'],
  core: [
    'src/repl/run-once.ts',
    'src/repl/assist/hint.ts',
    'src/commands/warm-up.ts',
    'src/panel/frame.tsx',
    'src/library.ts',
    'src/commands/format.ts',
  ],
};

/** Any other package is small and keeps no state, so each bundle that uses it gets a copy. */
const hasOneHome = (path) => path.startsWith('src/') || path.includes('node_modules/acorn/');

function assignBundles(inputs) {
  const homes = new Map();
  function place(file, bundle) {
    if (homes.has(file) || !hasOneHome(file)) return;
    if (!inputs[file]) throw new Error(`${file}, which scripts/build/split.mjs names, is not part of the program`);
    homes.set(file, bundle);
    for (const { path, kind } of inputs[file].imports) if (kind === 'import-statement') place(path, bundle);
  }
  for (const [bundle, files] of Object.entries({ ...ROOTS, extras: Object.keys(inputs) })) {
    for (const file of files) place(file, bundle);
  }
  return homes;
}

/** Turns each import that leaves a bundle into a look-up in the other bundle's table. */
function lookUp(crossings) {
  return {
    name: 'look-up-in-other-bundle',
    setup(plugin) {
      plugin.onResolve({ filter: /./ }, ({ importer, path }) => {
        const file = relative(root, importer).replaceAll(sep, '/');
        const crossing = crossings.find((edge) => edge.file === file && edge.original === path);
        return crossing && { path: crossing.id, namespace: 'other-bundle', pluginData: crossing.to };
      });
      plugin.onLoad({ filter: /./, namespace: 'other-bundle' }, ({ path, pluginData }) => ({
        contents: `module.exports = loadBundle('${pluginData}').modules['${path}']();`,
      }));
    },
  };
}

function tableOf(crossings) {
  const rows = new Set(crossings.map(({ id, path }) => `'${id}': () => require('./${path}')`));
  return `export const modules = { ${[...rows].join(', ')} };`;
}

/** From esbuild's account of the whole source, the entry and the plugin that make each bundle. */
export function splitSource({ inputs }) {
  const homes = assignBundles(inputs);
  const crossings = [...homes].flatMap(([file, from]) =>
    inputs[file].imports
      .filter(({ path }) => homes.has(path) && homes.get(path) !== from)
      .map((edge) => ({
        ...edge,
        file,
        from,
        to: homes.get(edge.path),
        id: edge.path.replace(/^.*node_modules\/|\.\w+$/g, ''),
      })),
  );
  return [...Object.keys(ROOTS), 'extras'].map((name) => ({
    name,
    entry:
      (name === 'start' ? "export * from './src/core.ts';" : '') + tableOf(crossings.filter(({ to }) => to === name)),
    plugin: lookUp(crossings.filter(({ from }) => from === name)),
  }));
}
