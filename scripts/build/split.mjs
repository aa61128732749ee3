import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { root } from '../root.mjs';

/** A file as esbuild names it. */
const nameOf = (file) => relative(root, file).replaceAll(sep, '/');
const idOf = (file) => file.replace(/^.*node_modules\/|\.\w+$/g, '');

// src/ goes into five bundles, so that neither the prompt nor a panel waits for V8 to read all of it. Each bundle
// holds these modules and what they import statically, less what an earlier one holds, and `extras` holds the rest.
// One bundle reaches another's module through its `modules` table, which runs it on first use as an import would.

const PARSER = ['acorn', 'acorn-walk'].map((name) => nameOf(fileURLToPath(import.meta.resolve(name))));

/**
 * A built-in's panel calls nothing of these, so `core` runs each only when one of its exports is first used. That may
 * be after the user's code, so none of them may take a copy of a built-in as it loads.
 */
const DEFERRED = [
  ...PARSER,
  'src/commands/data/load.ts',
  'src/commands/lookup.ts',
  'src/commands/options.ts',
  'src/describe/brief.ts',
  'src/engine/watchdog.ts',
  'src/modules/afresh.ts',
  'src/modules/compiler.ts',
  'src/modules/format.ts',
  'src/modules/graph.ts',
  'src/modules/register.ts',
  'src/modules/transpile-file.ts',
  'src/modules/transpile-input.ts',
  'src/signatures/attributes.ts',
  'src/signatures/frames.ts',
  'src/signatures/source.ts',
  'src/signatures/source-map.ts',
  'src/signatures/typescript/match.ts',
  'src/signatures/typescript/outline.ts',
  'src/signatures/declarations/packages/package-types.ts',
  'src/signatures/declarations/packages/cache.ts',
  'src/signatures/declarations/packages/worker-client.ts',
];

const ROOTS = {
  start: ['src/core.ts', 'src/cli.ts', 'src/repl/run-prompt.ts'],
  core: ['src/repl/run-once.ts', 'src/library.ts', 'src/commands/format.ts'],
  parser: PARSER,
  idle: [...DEFERRED, 'src/repl/assist/hint.ts', 'src/commands/warm-up.ts', 'src/panel/frame.tsx'],
};

/** Any other package is small and keeps no state, so each bundle that uses it gets a copy. */
const hasOneHome = (path) => path.startsWith('src/') || PARSER.includes(path);

function assignBundles(inputs) {
  const homes = new Map();
  function place(file, bundle) {
    if (homes.has(file) || !hasOneHome(file) || (bundle === 'core' && DEFERRED.includes(file))) return;
    if (!inputs[file]) throw new Error(`${file}, which scripts/build/split.mjs names, is not part of the program`);
    homes.set(file, bundle);
    for (const { path, kind } of inputs[file].imports) if (kind === 'import-statement') place(path, bundle);
  }
  for (const [bundle, files] of Object.entries({ ...ROOTS, extras: Object.keys(inputs) })) {
    for (const file of files) place(file, bundle);
  }
  return homes;
}

/** The names that each file exports. */
async function exportsOf(files) {
  const options = { absWorkingDir: root, format: 'esm', outdir: 'unwritten', write: false, metafile: true };
  const { metafile } = await build({ ...options, entryPoints: files, logLevel: 'error' });
  return new Map(Object.values(metafile.outputs).map(({ entryPoint, exports }) => [entryPoint, exports]));
}

/** The source of a module that stands for one in another bundle. It copies the exports, so none may be a `let`. */
function standIn({ id, path, from, to }, names) {
  const lookUp = `loadBundle('${to}').modules['${id}']()`;
  if (from !== 'core' || !DEFERRED.includes(path)) return `export const { ${names} } = ${lookUp};`;
  const getters = names.map((name) => `get ${name}() { return (real ??= ${lookUp}).${name} }`);
  // esbuild copies a module's own exports for each importer, and keeps its prototype as it is.
  return `let real; module.exports = Object.create({ ${getters} });`;
}

/** Turns each import that leaves a bundle into a look-up in the other bundle's table. */
function lookUp(crossings, exported) {
  return {
    name: 'look-up-in-other-bundle',
    setup(plugin) {
      plugin.onResolve({ filter: /./ }, ({ importer, path }) => {
        const file = nameOf(importer);
        const crossing = crossings.find((edge) => edge.file === file && edge.original === path);
        return crossing && { path: crossing.id, namespace: 'other-bundle', pluginData: crossing };
      });
      plugin.onLoad({ filter: /./, namespace: 'other-bundle' }, ({ pluginData }) => ({
        contents: standIn(pluginData, exported.get(pluginData.path)),
      }));
    },
  };
}

function tableOf(crossings) {
  const rows = new Set(crossings.map(({ id, path }) => `'${id}': () => require('exports-of:${path}')`));
  return `export const modules = { ${[...rows].join(', ')} };`;
}

/** A plain object of a module's exports. For a namespace, esbuild would define a getter each as the bundle loads. */
function copyExports(exported) {
  return {
    name: 'copy-exports',
    setup(plugin) {
      plugin.onResolve({ filter: /^exports-of:/ }, ({ path }) => {
        const file = path.replace('exports-of:', '');
        return { path: idOf(file), namespace: 'exports-of', pluginData: file };
      });
      plugin.onLoad({ filter: /./, namespace: 'exports-of' }, ({ pluginData: path }) => ({
        contents: `import { ${exported.get(path)} } from './${path}'; module.exports = { ${exported.get(path)} };`,
        resolveDir: root,
      }));
    },
  };
}

/** From esbuild's account of the whole source, the entry and the plugins that make each bundle. */
export async function splitSource({ inputs }) {
  const homes = assignBundles(inputs);
  const crossings = [...homes].flatMap(([file, from]) =>
    inputs[file].imports
      .filter(({ path }) => homes.has(path) && homes.get(path) !== from)
      .map((edge) => ({
        ...edge,
        file,
        from,
        to: homes.get(edge.path),
        id: idOf(edge.path),
      })),
  );
  const exported = await exportsOf([...new Set(crossings.map(({ path }) => path))]);
  return [...Object.keys(ROOTS), 'extras'].map((name) => ({
    name,
    entry:
      (name === 'start' ? "export * from './src/core.ts';" : '') + tableOf(crossings.filter(({ to }) => to === name)),
    plugins: [
      lookUp(
        crossings.filter(({ from }) => from === name),
        exported,
      ),
      copyExports(exported),
    ],
  }));
}
