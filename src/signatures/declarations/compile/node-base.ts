import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import type { NodeClass } from '../graph.js';

function importedNodeClass(checker: ts.TypeChecker, base: ts.Expression): NodeClass | undefined {
  const isQualified = ts.isPropertyAccessExpression(base);
  const imported = checker.getSymbolAtLocation(isQualified ? base.expression : base)?.declarations?.[0];
  const statement = ts.findAncestor(
    imported,
    (node) => ts.isImportDeclaration(node) || ts.isImportEqualsDeclaration(node),
  );
  const module = /['"](?:node:)?(.+?)['"]/.exec(statement?.getText() ?? '')?.[1];
  if (!imported || !module || !isBuiltin(module)) return undefined;
  const name = isQualified ? base.name : ts.isImportSpecifier(imported) && (imported.propertyName ?? imported.name);
  return { module, ...(name && { name: name.text }) };
}

/** The class of Node's that a package's class or interface extends. Node's own types are not in the program. */
export function nodeBaseOf(checker: ts.TypeChecker, type: ts.Type): NodeClass | undefined {
  if (!type.isClassOrInterface()) return undefined;
  const bases = (type.symbol.declarations ?? [])
    .flatMap((node) =>
      ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : [],
    )
    .flatMap((clause) => clause.types.map(({ expression }) => importedNodeClass(checker, expression)));
  const inherited = checker
    .getBaseTypes(type)
    .map((base) => nodeBaseOf(checker, (base as ts.TypeReference).target ?? base));
  return [...bases, ...inherited].find(Boolean);
}

/** The files of Node's types for the modules that a declaration file passes on whole, as a replacement for `fs` does. */
export function reexportedNodeTypes(text: string): string[] {
  const names = [...text.matchAll(/^export \* from ['"](?:node:)?([\w/]+)['"]/gm)].map(([, name = '']) => name);
  return names.filter(isBuiltin).map((name) => {
    const folder = dirname(createRequire(__filename).resolve('@types/node/package.json'));
    return join(folder, `${name}.d.ts`).replaceAll('\\', '/');
  });
}
