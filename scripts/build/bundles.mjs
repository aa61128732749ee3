import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../root.mjs';
import { jsTokensForAscii, trimAcorn } from './parsers.mjs';
import { onFirstCall, patchInk, redirectInk, substitute } from './plugins.mjs';
import { splitSource } from './split.mjs';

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
  write: false,
  // V8 checks a regular expression literal as it parses the file, which is slow for Unicode properties.
  supported: { 'dynamic-import': false, 'regexp-unicode-property-escapes': false },
  // Only yoga reads its own URL, and does nothing with it.
  define: {
    'import.meta.filename': 'bundleFile',
    'import.meta.url': 'undefined',
    'process.env.NODE_ENV': '"production"',
  },
};

export const asCommonJs = {
  ...common,
  format: 'cjs',
  banner: { js: "'use strict';" },
  define: { 'import.meta.filename': '__filename' },
};

// The terminal that is drawn on decides about colour. chalk would ask the process, through the user's array methods.
const noColourDetection = substitute({ '#supports-color': 'export default { stdout: false, stderr: false };' });

const inkPlugins = [
  noColourDetection,
  redirectInk({ 'yoga-layout': 'yoga.js', 'widest-line': 'measure.js', './output.js': 'output.js' }),
  onFirstCall(['string-width', 'wrap-ansi', 'cli-truncate']),
  // ink remembers every text it has ever measured or wrapped, which a long-lived prompt would feel.
  patchInk('measure-text', 'cache.set(', 'if (cache.size > 500) cache.clear();\ncache.set('),
  patchInk('wrap-text', 'cache[cacheKey] = wrappedText;', ''),
  // React's developer tools are loaded by a top-level await, and switched on by the user's DEV variable.
  patchInk('reconciler', 'isDev()', 'false'),
];

const fromInkBundle = "module.exports = loadBundle('ink');";

/** One character beyond Latin-1 would double a text's size in memory, and esbuild leaves them in patterns. */
export function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

async function buildForRealm(options) {
  const result = await build({ ...forRealm, ...options });
  const [{ path, text }] = result.outputFiles;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, inAscii(text));
  return result;
}

async function buildSource(dist) {
  const plugins = [
    substitute({ ink: fromInkBundle, 'react/jsx-runtime': fromInkBundle }),
    onFirstCall(['string-width']),
    trimAcorn,
    jsTokensForAscii,
  ];
  const whole = await build({ ...forRealm, entryPoints: ['src/core.ts'], plugins });
  const bundles = await splitSource(whole.metafile);
  await Promise.all(
    bundles.map(({ name, entry, plugins: splitting }) =>
      buildForRealm({
        stdin: { contents: entry, resolveDir: root },
        outfile: join(dist, `${name}.bundle.js`),
        // The first bundle is small, and its names tell a profile or a test what runs before the prompt.
        minifyIdentifiers: name !== 'start',
        plugins: [...splitting, ...plugins],
      }),
    ),
  );
  return whole;
}

/** Builds every bundle into `dist`, and returns the paths of the files that went into them. */
export async function buildBundles(dist) {
  const results = await Promise.all([
    buildSource(dist),
    buildForRealm({
      entryPoints: ['scripts/build/ink/entry.js'],
      outfile: join(dist, 'ink.bundle.js'),
      minifyIdentifiers: true,
      plugins: inkPlugins,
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
