import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../root.mjs';
import { fitChalk, fitInk } from './ink.mjs';

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
  logLevel: 'warning',
  legalComments: 'none',
  external: ['typescript'],
};

/** The functions of `process` that tests, or node:domain, replace. src/node-modules.ts keeps the originals. */
const KEPT_FROM_SPIES =
  'cpuUsage cwd hrtime kill memoryUsage nextTick setUncaughtExceptionCaptureCallback threadCpuUsage uptime'.split(' ');

/** Globals of a context are slow to look up, so a bundle takes the busy ones into variables. */
const BUSY_GLOBALS =
  'Object,Array,String,Number,Symbol,Math,Map,Set,WeakMap,Reflect,RegExp,JSON,Date,process,Buffer,require,keptProcess';

/** A function that returns its exports: the form that src/realm.ts runs. */
const forRealm = {
  ...common,
  format: 'iife',
  globalName: 'bundle',
  banner: { js: `(function (globals, bundleFile) { "use strict"; var {${BUSY_GLOBALS}} = globals;` },
  footer: { js: 'return bundle;\n})' },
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
    ...Object.fromEntries(KEPT_FROM_SPIES.map((name) => [`process.${name}`, `keptProcess.${name}`])),
  },
};

export const asCommonJs = {
  ...common,
  format: 'cjs',
  banner: { js: "'use strict';" },
  define: { 'import.meta.filename': '__filename' },
};

/** The files that Node itself loads in a debugged program. */
const DEBUGGER_ENTRIES = Object.fromEntries(
  ['preload', 'preload-typescript', 'relay'].map((name) => [name, `src/connect/program/${name}.ts`]),
);

const lateStringWidth = onFirstCall(['string-width']);

/** The realm's bundles. One with `imports` loads when the core or a debugged program's side first imports such a path. */
const BUNDLES = {
  core: { entry: 'src/core.ts', plugins: [inOwnBundles(), fitChalk, lateStringWidth] },
  program: { entry: 'src/connect/program/index.ts', plugins: [inOwnBundles()] },
  agent: { entry: 'src/agent/index.ts', imports: /\/agent\/index\.js$/, plugins: [lateStringWidth] },
  charts: { entry: 'src/ui/chart/svg.ts', imports: /\/chart\/svg\.js$/, minifyIdentifiers: true },
  ink: {
    entry: 'scripts/build/ink/entry.js',
    imports: /^(ink|react|react\/jsx-runtime)$/,
    minifyIdentifiers: true,
    plugins: [fitInk, fitChalk, onFirstCall(['string-width', 'wrap-ansi', 'cli-truncate'])],
  },
};

/** One character beyond Latin-1 would double a text's size in memory, and esbuild leaves them in patterns. */
export function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

async function buildForRealm(outfile, { entry, imports: _, ...options }) {
  const result = await build({ ...forRealm, ...options, entryPoints: [entry], outfile });
  const [{ path, text }] = result.outputFiles;
  await mkdir(dirname(path), { recursive: true });
  // Tools that map stack traces would take the loader's string for the bundle's own source map, and complain.
  await writeFile(path, inAscii(text).replaceAll('sourceMappingURL=', 'sourceMappingURL\\x3d'));
  return result;
}

/** Builds every bundle into `dist`, and returns the paths of the files that went into them. */
export async function buildBundles(dist) {
  const results = await Promise.all([
    ...Object.entries(BUNDLES).map(([name, bundle]) => buildForRealm(join(dist, `${name}.bundle.js`), bundle)),
    build({
      ...asCommonJs,
      entryPoints: { index: 'src/index.ts', realm: 'src/realm.ts', ...DEBUGGER_ENTRIES },
      outdir: dist,
      outExtension: { '.js': '.cjs' },
      plugins: [oneRealm],
    }),
    build({
      ...common,
      format: 'esm',
      banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
      entryPoints: ['src/agent/loader/hooks.ts'],
      outfile: join(dist, 'module-hooks.js'),
    }),
  ]);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs).map((input) => join(root, input)));
}

/** The executable and the library share one realm, so they must share the one module that holds it. */
const oneRealm = {
  name: 'one-realm',
  setup(plugin) {
    plugin.onResolve({ filter: /^\.[./]*\/realm\.js$/ }, () => ({ path: './realm.cjs', external: true }));
  },
};

function inOwnBundles() {
  return {
    name: 'in-own-bundles',
    setup(plugin) {
      for (const [name, { imports }] of Object.entries(BUNDLES)) {
        if (imports) plugin.onResolve({ filter: imports }, () => ({ path: name, namespace: 'bundle' }));
      }
      plugin.onLoad({ filter: /./, namespace: 'bundle' }, ({ path }) => ({
        contents: `module.exports = loadBundle('${path}');`,
      }));
    },
  };
}

/** Puts off running each of these packages, whose default export is a function, until that function is called. */
function onFirstCall(names) {
  return {
    name: 'on-first-call',
    setup(plugin) {
      plugin.onResolve({ filter: /^[\w@]/ }, ({ path, kind, resolveDir }) =>
        names.includes(path) && kind === 'import-statement'
          ? { path, namespace: 'on-first-call', pluginData: resolveDir }
          : undefined,
      );
      plugin.onLoad({ filter: /./, namespace: 'on-first-call' }, ({ path, pluginData }) => ({
        contents: `export default (...args) => require('${path}').default(...args);`,
        resolveDir: pluginData,
      }));
    },
  };
}
