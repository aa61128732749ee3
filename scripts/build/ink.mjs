import { readFile } from 'node:fs/promises';
import { root } from '../root.mjs';

const standIn = (file) => `export { default } from './scripts/build/ink/${file}';`;

/** The modules that ink gets in place of those that it imports. */
const STAND_INS = {
  'yoga-layout': standIn('yoga.js'),
  // These two draw a frame ten times as fast as ink's grid of cells.
  './output.js': standIn('output.js'),
  'widest-line': standIn('measure.js'),
  // It would wrap `process.emit` and take over the user's signals. FullScreen restores the terminal itself.
  'signal-exit': 'export default () => () => {};',
  // With CI set, ink would write a blank picture as it unmounts.
  'is-in-ci': 'export default false;',
  // It asks for the working directory as it loads, which may be gone. An error reaches the prompt instead.
  './ErrorOverview.js': 'export default () => null;',
};

const CHANGES = {
  // ink remembers every text that it has ever measured, which is every frame.
  'measure-text.js': ['cache.set(', 'if (cache.size > 100) cache.clear();\ncache.set('],
  // React's developer tools are loaded by a top-level await, and switched on by the user's DEV variable.
  'reconciler.js': ['isDev()', 'false'],
  'ink.js': ['isDev()', 'false'],
};

/** The esbuild plugin that fits ink for a bundle, and for a process that belongs to someone else. */
export const fitInk = {
  name: 'fit-ink',
  setup(build) {
    build.onResolve({ filter: /./ }, ({ path, importer }) =>
      Object.hasOwn(STAND_INS, path) && importer.includes('node_modules') ? { path, namespace: 'ink' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'ink' }, ({ path }) => ({ contents: STAND_INS[path], resolveDir: root }));
    for (const [file, [from, to]] of Object.entries(CHANGES)) {
      build.onLoad({ filter: new RegExp(`ink.build.${file}$`) }, async ({ path }) => {
        const source = await readFile(path, 'utf8');
        if (!source.includes(from)) throw new Error(`ink's ${file} no longer has \`${from}\``);
        return { contents: source.replaceAll(from, to) };
      });
    }
  },
};

/** Each terminal decides about its colour. chalk would ask the process as it loads, through the user's array methods. */
export const fitChalk = {
  name: 'fit-chalk',
  setup(build) {
    build.onResolve({ filter: /^#supports-color$/ }, ({ path }) => ({ path, namespace: 'chalk' }));
    build.onLoad({ filter: /./, namespace: 'chalk' }, () => ({
      contents: 'export default { stdout: { level: 1 }, stderr: false };',
    }));
  },
};
