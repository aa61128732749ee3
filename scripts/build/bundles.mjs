import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../root.mjs';

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
  logLevel: 'warning',
  legalComments: 'none',
  external: ['typescript', 'csv-parse'],
};

/** A function body that returns its exports: the form that src/realm.ts runs. */
const forRealm = {
  ...common,
  format: 'iife',
  globalName: 'bundle',
  footer: { js: 'return bundle;' },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.url': 'bundleUrl', 'process.env.NODE_ENV': '"production"' },
};

export const asCommonJs = {
  ...common,
  format: 'cjs',
  banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  define: { 'import.meta.url': 'bundleUrl' },
};

/** Replaces modules by name with the given source. */
function substitute(sources) {
  return {
    name: 'substitute',
    setup(plugin) {
      plugin.onResolve({ filter: /^[\w@]/ }, ({ path }) =>
        Object.hasOwn(sources, path) ? { path, namespace: 'substitute' } : undefined,
      );
      plugin.onLoad({ filter: /./, namespace: 'substitute' }, ({ path }) => ({
        contents: sources[path],
        resolveDir: root,
      }));
    },
  };
}

/** Changes one of ink's files as it is bundled, and fails the build when the text to change is gone. */
function patchInk(file, from, to) {
  return {
    name: `patch-ink-${file}`,
    setup(plugin) {
      plugin.onLoad({ filter: new RegExp(`ink.build.${file}\\.js$`) }, async ({ path }) => {
        const source = await readFile(path, 'utf8');
        if (!source.includes(from)) throw new Error(`${path} no longer has \`${from}\`, which this build replaces`);
        return { contents: source.replaceAll(from, to) };
      });
    },
  };
}

const inkEntry = `
  export { default as Box } from './build/components/Box.js';
  export { default as Text } from './build/components/Text.js';
  export { default as renderToString } from './build/render-to-string.js';
  export { Fragment, jsx, jsxs } from 'react/jsx-runtime';
  export { ready } from 'yoga-layout';`;

// yoga-layout awaits its WebAssembly at top level, which a function body cannot do.
const yogaWithoutAwait = `
  import { loadYoga } from 'yoga-layout/load';
  const Yoga = {};
  export const ready = loadYoga().then((loaded) => void Object.assign(Yoga, loaded));
  export default Yoga;`;

const fromInkBundle = "module.exports = loadBundle('ink');";

/** Builds every bundle into `dist`, and returns the paths of the files that went into them. */
export async function buildBundles(dist) {
  const results = await Promise.all([
    build({
      ...forRealm,
      entryPoints: ['src/core.ts'],
      outfile: join(dist, 'core.bundle.js'),
      plugins: [substitute({ ink: fromInkBundle, 'react/jsx-runtime': fromInkBundle })],
    }),
    build({
      ...forRealm,
      stdin: { contents: inkEntry, resolveDir: join(root, 'node_modules', 'ink') },
      outfile: join(dist, 'ink.bundle.js'),
      minifyIdentifiers: true,
      plugins: [
        substitute({ 'yoga-layout': yogaWithoutAwait }),
        // ink remembers the size of every text it has ever drawn, which a long-lived prompt would feel.
        patchInk('measure-text', 'cache.set(', 'if (cache.size > 500) cache.clear();\ncache.set('),
        // React's developer tools are loaded by a top-level await, and switched on by the user's DEV variable.
        patchInk('reconciler', 'isDev()', 'false'),
      ],
    }),
    build({
      ...asCommonJs,
      entryPoints: { index: 'src/index.ts', realm: 'src/realm.ts' },
      outdir: dist,
      outExtension: { '.js': '.cjs' },
      plugins: [oneRealm],
    }),
    build({ ...common, format: 'esm', entryPoints: ['src/modules/hooks.ts'], outfile: join(dist, 'module-hooks.js') }),
  ]);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((input) => join(root, input)));
}

/** The executable and the library share one realm, so they must share the one module that holds it. */
const oneRealm = {
  name: 'one-realm',
  setup(plugin) {
    plugin.onResolve({ filter: /^\.\/realm\.js$/ }, () => ({ path: './realm.cjs', external: true }));
  },
};
