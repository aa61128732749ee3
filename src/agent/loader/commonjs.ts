import { fileURLToPath } from 'node:url';
import type TypeScript from 'typescript';
import { codeToLoadAsMain } from '../../compat/module-internals.js';
import { compiler, findNode } from './compiler.js';
import { isCommonJs } from './format.js';
import { locate } from './graph.js';

// TypeScript that tsc would compile to CommonJS mixes the two module systems freely. These let it run as either.

type Transformer = TypeScript.TransformerFactory<TypeScript.SourceFile>;

const REQUIRE = '__objscopeRequire';
const IMPORT_META = '__importMeta';
export const NATIVE_IMPORT = '__nativeImport';

/**
 * An ES module that re-exports a CommonJS TypeScript file. Handing Node the compiled CommonJS instead would run a
 * second copy of it, with a `require` that lacks `require.cache`.
 */
export function facadeFor(url: string, compiled: string, isMain: boolean): string {
  const { names, reexported } = exportsOf(compiled);
  const path = JSON.stringify(fileURLToPath(url));
  // After an `--import`, Node imports the main module too, which must still be `require.main`.
  const load = isMain ? codeToLoadAsMain(path) : `Module.createRequire(${path})(${path})`;
  // A module of its own runs the file, before the facades of those that it re-exports would run them out of order.
  // The URL makes it new for each version of the file, and the name keeps it out of the stacks that are shown.
  const runner = `import Module from 'node:module'; export default ${load}; // ${url}\n//# sourceURL=objscope:require`;
  return [
    `import all from ${JSON.stringify(`data:text/javascript,${encodeURIComponent(runner)}`)};`,
    "export default all?.__esModule && 'default' in all ? all.default : all;",
    ...reexported.map((specifier) => `export * from ${specifier};`),
    ...[...names]
      .filter((name) => name !== 'default' && name !== '__esModule')
      .map((name) => JSON.stringify(name))
      .map((name, i) => `const _${i} = all?.[${name}]; export { _${i} as ${name} };`),
  ].join('\n');
}

/** `reexported` has the quoted specifier of each `export * from`. */
function exportsOf(compiled: string): { names: Set<string>; reexported: string[] } {
  const ts = compiler();
  const tree = ts.createSourceFile('module.js', compiled, ts.ScriptTarget.Latest);
  const names = new Set<string>();
  const reexported: string[] = [];
  const isExports = (node: TypeScript.Node): boolean => /^(module\.)?exports$/.test(node.getText(tree));
  const add = (name: TypeScript.Node | undefined): void => {
    if (name && (ts.isIdentifier(name) || ts.isStringLiteral(name))) names.add(name.text);
  };
  const visit = (node: TypeScript.Node): void => {
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
      const { left, right } = node;
      if (ts.isPropertyAccessExpression(left) && isExports(left.expression)) add(left.name);
      if (isExports(left) && ts.isObjectLiteralExpression(right)) for (const { name } of right.properties) add(name);
    } else if (ts.isCallExpression(node) && node.expression.getText(tree) === 'Object.defineProperty') {
      if (node.arguments[0] && isExports(node.arguments[0])) add(node.arguments[1]);
    } else if (ts.isCallExpression(node) && node.expression.getText(tree) === '__exportStar') {
      reexported.push(...(/^require\((.*)\)$/.exec(node.arguments[0]?.getText(tree) ?? '')?.slice(1) ?? []));
    }
    node.forEachChild(visit);
  };
  visit(tree);
  return { names, reexported };
}

function declarationsFor(
  { name, namedBindings }: TypeScript.ImportClause,
  specifier: string,
): TypeScript.VariableDeclaration[] {
  const ts = compiler();
  const { factory } = ts;
  const request = factory.createStringLiteral(specifier);
  const load = factory.createCallExpression(factory.createIdentifier(REQUIRE), [], [request]);
  const member = (key: string): TypeScript.Expression =>
    factory.createElementAccessExpression(load, factory.createStringLiteral(key));
  const isCompiled = member('__esModule');
  const defaultExport = factory.createConditionalExpression(isCompiled, undefined, member('default'), undefined, load);
  const declare = (local: TypeScript.Identifier, value: TypeScript.Expression): TypeScript.VariableDeclaration =>
    factory.createVariableDeclaration(local.text, undefined, undefined, value);
  const declarations = name ? [declare(name, defaultExport)] : [];
  if (!namedBindings) return declarations;
  if (ts.isNamespaceImport(namedBindings)) return [...declarations, declare(namedBindings.name, load)];
  const named = namedBindings.elements.map(({ name: local, propertyName: key = local }) =>
    declare(local, key.text === 'default' ? defaultExport : member(key.text)),
  );
  return [...declarations, ...named];
}

/**
 * `import { chunk } from 'lodash'` becomes `const chunk = require('lodash').chunk`, as tsc would have it. Node's own
 * `import` finds only the names that it can read in a CommonJS file's text.
 */
export function requireCommonJs(file: string): Transformer {
  const ts = compiler();
  const { factory } = ts;
  const replacementOf = (node: TypeScript.Statement): TypeScript.Statement | undefined => {
    if (!ts.isImportDeclaration(node) || !node.importClause || !ts.isStringLiteral(node.moduleSpecifier))
      return undefined;
    const specifier = node.moduleSpecifier.text;
    const declarations = isCommonJs(locate(specifier, file) ?? '') ? declarationsFor(node.importClause, specifier) : [];
    if (declarations.length === 0) return undefined;
    const list = factory.createVariableDeclarationList(declarations, ts.NodeFlags.Const);
    return ts.setSourceMapRange(factory.createVariableStatement(undefined, list), node);
  };
  return () => (tree) => {
    const replacements = tree.statements.map(replacementOf);
    const kept = tree.statements.filter((_, index) => !replacements[index]);
    return factory.updateSourceFile(tree, [...replacements.filter((node) => node !== undefined), ...kept]);
  };
}

/** Defines `require`, `__dirname` and `__filename` for an ES module that uses them. */
export function modulePrelude(code: string): string {
  const defineRequire = (name: string): string =>
    `import { createRequire as __make_${name} } from 'node:module'; const ${name} = __make_${name}(import.meta.url);`;
  const definitions = {
    require: defineRequire('require'),
    [REQUIRE]: defineRequire(REQUIRE),
    __dirname: 'const __dirname = import.meta.dirname;',
    __filename: 'const __filename = import.meta.filename;',
  };
  return Object.entries(definitions)
    .filter(([name]) => new RegExp(`\\b${name}\\b`).test(code) && !declares(code, name))
    .map(([, definition]) => definition)
    .join(' ');
}

function declares(code: string, name: string): boolean {
  const ts = compiler();
  const binds = (node: TypeScript.Node): boolean =>
    (ts.isVariableDeclaration(node) ||
      ts.isBindingElement(node) ||
      ts.isFunctionDeclaration(node) ||
      ts.isImportClause(node) ||
      ts.isImportSpecifier(node)) &&
    node.name !== undefined &&
    ts.isIdentifier(node.name) &&
    node.name.text === name;
  return findNode(ts.createSourceFile('module.js', code, ts.ScriptTarget.Latest), binds) !== undefined;
}

/** Defines the names that `renameModuleSyntax` uses. */
export function commonJsPrelude(code: string): string {
  const url = "module.require('node:url').pathToFileURL(module.filename).href";
  const definitions = Object.entries({
    [IMPORT_META]: `{ url: ${url}, filename: module.filename, dirname: module.path, main: module.id === '.' }`,
    [NATIVE_IMPORT]: '(specifier, options) => import(specifier, options)',
  }).flatMap(([name, value]) => (code.includes(name) ? `const ${name} = ${value};` : []));
  return definitions.length > 0 ? `'use strict'; ${definitions.join(' ')}` : '';
}

/** `import.meta` becomes a variable. So does the `import` of `import()`, if it is not to be compiled to `require`. */
export function renameModuleSyntax({ keepsImport }: { keepsImport: boolean }): Transformer {
  const ts = compiler();
  const { ImportKeyword } = ts.SyntaxKind;
  return (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isMetaProperty(node) && node.keywordToken === ImportKeyword)
        return ts.factory.createIdentifier(IMPORT_META);
      if (keepsImport && node.kind === ImportKeyword) return ts.factory.createIdentifier(NATIVE_IMPORT);
      return ts.visitEachChild(node, visit, context);
    };
    return (tree) => (/\bimport\s*[.(]/.test(tree.text) ? ts.visitEachChild(tree, visit, context) : tree);
  };
}
