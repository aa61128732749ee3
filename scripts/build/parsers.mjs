import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { patch, replacing } from './plugins.mjs';

// Both of these packages spend their first milliseconds on Unicode tables that most code never needs.

/** acorn asks the engine whether a regular expression is valid, and makes its patterns for letters on first use. */
export const trimAcorn = patch(
  /acorn.dist.acorn\.mjs$/,
  replacing(/^var scriptValuesAddedInUnicode = [\s\S]+?(?=^var Token = )/m, ''),
  replacing(/var state = this\.regexpState \|\|[\s\S]+?this\.validateRegExpPattern\(state\);/, ''),
  replacing(/value = new RegExp\(pattern, flags\);\s*\} catch \(e\) \{/, '$& this.raise(start, e.message);'),
  replacing(
    /^var (nonASCIIidentifier\w*) = (new RegExp\(.+\));$/gm,
    'var $1 = { test(character) { return ($1 = $2).test(character) } };',
  ),
);

const ASCII_PART = { ID_Start: 'A-Za-z', ID_Continue: '\\w', Zs: ' ' };

const CHOOSE_A_COPY = `
  let forAny, forAscii;
  const copyFor = (text) =>
    /[^\\0-\\x7f…]/.test(text) ? (forAny ??= require('js-tokens')) : (forAscii ??= require('js-tokens:ascii'));
  export default (text, options) => copyFor(text).default(text, options);`;

/** js-tokens gets a second copy, for text in which its Unicode properties could only match ASCII. */
export const jsTokensForAscii = {
  name: 'js-tokens-for-ascii',
  setup(plugin) {
    const file = createRequire(import.meta.url).resolve('js-tokens');
    plugin.onResolve({ filter: /^js-tokens(:ascii)?$/ }, ({ path, namespace }) => {
      if (namespace === 'js-tokens') return path === 'js-tokens' ? { path: file } : { path: 'ascii', namespace };
      return { path: 'choice', namespace: 'js-tokens' };
    });
    plugin.onLoad({ filter: /./, namespace: 'js-tokens' }, async ({ path }) => {
      if (path === 'choice') return { contents: CHOOSE_A_COPY };
      const contents = (await readFile(file, 'utf8')).replace(
        /\\p\{(\w+)\}/g,
        (whole, name) => ASCII_PART[name] ?? whole,
      );
      return { contents };
    });
  },
};
