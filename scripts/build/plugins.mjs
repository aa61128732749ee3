import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from '../root.mjs';

/** Replaces modules by name with the given source. */
export function substitute(sources) {
  return {
    name: 'substitute',
    setup(plugin) {
      plugin.onResolve({ filter: /^[\w@#]/ }, ({ path }) =>
        Object.hasOwn(sources, path) ? { path, namespace: 'substitute', pluginData: sources[path] } : undefined,
      );
      plugin.onLoad({ filter: /./, namespace: 'substitute' }, ({ pluginData }) => ({
        contents: pluginData,
        resolveDir: root,
      }));
    },
  };
}

/** Puts off running each of these packages, whose default export is a function, until that function is called. */
export function onFirstCall(names) {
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

/** Points ink's imports of these modules at their stand-ins in ./ink. */
export function redirectInk(standIns) {
  return {
    name: 'redirect-ink',
    setup(plugin) {
      plugin.onResolve({ filter: /./ }, ({ path, importer }) =>
        Object.hasOwn(standIns, path) && /node_modules.ink.build/.test(importer)
          ? { path: join(root, 'scripts', 'build', 'ink', standIns[path]) }
          : undefined,
      );
    },
  };
}

/** Changes one of ink's files as it is bundled, and fails the build when the text to change is gone. */
export function patchInk(file, from, to) {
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
