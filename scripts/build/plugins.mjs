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
