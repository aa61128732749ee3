import { isBuiltin } from 'node:module';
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
