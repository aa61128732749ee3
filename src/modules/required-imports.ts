import type TypeScript from 'typescript';
import { compiler } from './compiler.js';
import { isCommonJs } from './format.js';
import { locate } from './graph.js';

export const REQUIRE = '__objscopeRequire';

function declarationsFor(
  { name, namedBindings }: TypeScript.ImportClause,
  specifier: string,
): TypeScript.VariableDeclaration[] {
  const ts = compiler();
  const { factory } = ts;
  const load = factory.createCallExpression(
    factory.createIdentifier(REQUIRE),
    [],
    [factory.createStringLiteral(specifier)],
  );
  const member = (key: string): TypeScript.Expression =>
    factory.createElementAccessExpression(load, factory.createStringLiteral(key));
  const defaultExport = factory.createConditionalExpression(
    member('__esModule'),
    undefined,
    member('default'),
    undefined,
    load,
  );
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
 * TypeScript in a CommonJS project expects `import` to mean `require`, and takes names from packages that Node cannot
 * find by reading them, as in `import { chunk } from 'lodash'`. So those imports become what it expects.
 */
export function requireCommonJs(file: string): TypeScript.TransformerFactory<TypeScript.SourceFile> {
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
