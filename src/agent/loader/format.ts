import { compileFunction } from 'node:vm';
import type TypeScript from 'typescript';
import { canCompileAsModule } from '../../compat/module-internals.js';
import { compiler } from './compiler.js';
import { findUp, isInstalled, isTypeScript, readSource } from './paths.js';
import { projectOptions, usesNodeModules } from './project.js';

export type Format = 'module' | 'commonjs';

/** Whether a file is an ES module or CommonJS: by its extension, else by its package, else by its code. */
export function formatOf(file: string, source: string): Format {
  if (/\.m[jt]s$/i.test(file)) return 'module';
  if (/\.c[jt]s$/i.test(file)) return 'commonjs';
  const type = packageType(file);
  if (type === 'module') return 'module';
  if (isTypeScript(file)) return runsAsModule(file, source) ? 'module' : 'commonjs';
  return type === 'commonjs' || compilesAsCommonJs(source) ? 'commonjs' : 'module';
}

/** True for the files that `require` serves better than `import`. */
export function isCommonJs(file: string): boolean {
  return file.endsWith('.json') || (/\.c?js$/.test(file) && formatOf(file, readSource(file)) === 'commonjs');
}

/** True for a `.ts` file outside a package of ES modules, whatever syntax it is written in. */
export function expectsCommonJs(file: string): boolean {
  return /\.(ts|[jt]sx)$/i.test(file) && packageType(file) !== 'module';
}

/**
 * The format of a JavaScript file for which Node would not find it. Node knows no extension in upper case, and before
 * it could `require` an ES module it did not tell one by its syntax.
 */
export function formatToTell(file: string): Format | undefined {
  const isUpperCase = /\.[cm]?js$/i.test(file) && !/\.[cm]?js$/.test(file);
  if (isUpperCase) return formatOf(file, readSource(file));
  if (canCompileAsModule || !file.endsWith('.js') || isInstalled(file) || packageType(file)) return undefined;
  return compilesAsCommonJs(readSource(file)) ? undefined : 'module';
}

function packageType(file: string): unknown {
  const manifest = findUp('package.json', file);
  try {
    return manifest && JSON.parse(readSource(manifest)).type;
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

/** TypeScript is written with `import` and `export` whatever it is compiled to, so its project has a say. */
function runsAsModule(file: string, source: string): boolean {
  const ts = compiler();
  const tree = ts.createSourceFile(file, source, ts.ScriptTarget.Latest);
  const nodes = nodesOutsideFunctions(tree);
  if (nodes.some(exportsAsCommonJs)) return false;
  if (nodes.some((node) => ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier)))
    return true;
  const project = projectOptions(file);
  return ts.isExternalModule(tree) && project.module !== ts.ModuleKind.CommonJS && !usesNodeModules(project);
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
