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

/** One change to a package's file. It fails the build when the text to change is gone. */
export function replacing(from, to) {
  return (source, path) => {
    const changed = typeof from === 'string' ? source.replaceAll(from, to) : source.replace(from, to);
    if (changed === source) throw new Error(`${path} no longer has \`${from}\`, which this build replaces`);
    return changed;
  };
}

/** Changes a package's file as it is bundled. */
export function patch(filter, ...changes) {
  return {
    name: `patch ${filter.source}`,
    setup(plugin) {
      plugin.onLoad({ filter }, async ({ path }) => ({
        contents: changes.reduce((source, change) => change(source, path), await readFile(path, 'utf8')),
      }));
    },
  };
}

export function patchInk(file, from, to) {
  return patch(new RegExp(`ink.build.${file}\\.js$`), replacing(from, to));
}
