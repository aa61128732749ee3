import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import type TypeScript from 'typescript';
import { compiler } from './compiler.js';
import { isFile, isTypeScript } from './paths.js';

export type Format = 'module' | 'commonjs';

export function readSource(file: string): string {
  return readFileSync(file, 'utf8').replace(/^\ufeff/, '');
}

/** Whether a file is an ES module or CommonJS: by its extension, else by its package, else by its syntax. */
export function formatOf(file: string, source: string): Format {
  if (/\.m[jt]s$/i.test(file)) return 'module';
  if (/\.c[jt]s$/i.test(file)) return 'commonjs';
  const type = packageType(dirname(file));
  if (type === 'module') return 'module';
  // In a CommonJS package TypeScript is still written with `import` and `export`, so only its syntax tells.
  if (isTypeScript(file)) return hasModuleSyntax(file, source) ? 'module' : 'commonjs';
  return type === 'commonjs' || compilesAsCommonJs(source) ? 'commonjs' : 'module';
}

/** True for the files that `require` serves better than `import`. */
export function isCommonJs(file: string): boolean {
  return file.endsWith('.json') || (/\.c?js$/.test(file) && formatOf(file, readSource(file)) === 'commonjs');
}

/** True for a `.ts` file outside a package of ES modules, whatever syntax it is written in. */
export function expectsCommonJs(file: string): boolean {
  return /\.ts$/i.test(file) && packageType(dirname(file)) !== 'module';
}

function packageType(directory: string): unknown {
  const manifest = join(directory, 'package.json');
  if (!isFile(manifest)) return dirname(directory) === directory ? undefined : packageType(dirname(directory));
  try {
    return JSON.parse(readSource(manifest)).type;
  } catch {
    return undefined; // Node reports a broken package.json when it loads the module.
  }
}

function compilesAsCommonJs(source: string): boolean {
  try {
    compileFunction(source, ['exports', 'require', 'module', '__filename', '__dirname']);
    return true;
  } catch {
    return false;
  }
}

function hasModuleSyntax(file: string, source: string): boolean {
  const ts = compiler();
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest);
  const nodes = nodesOutsideFunctions(tree);
  if (nodes.some(exportsAsCommonJs)) return false;
  return (
    ts.isExternalModule(tree) ||
    nodes.some((node) => ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier))
  );
}

function nodesOutsideFunctions(node: TypeScript.Node, found: TypeScript.Node[] = []): TypeScript.Node[] {
  found.push(node);
  if (!compiler().isFunctionLike(node)) node.forEachChild((child) => void nodesOutsideFunctions(child, found));
  return found;
}

/** `export = …`, or a statement that assigns to `module.exports` or to one of its members. */
function exportsAsCommonJs(node: TypeScript.Node): boolean {
  const ts = compiler();
  if (ts.isExportAssignment(node)) return node.isExportEquals === true;
  if (!ts.isSourceFile(node)) return false;
  return node.statements.some((statement) => /^(module\.exports|exports\.\w+)[\w.]*\s*=/.test(statement.getText(node)));
}
