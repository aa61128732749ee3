import type TypeScript from 'typescript';
import { compiler } from './compiler.js';

/**
 * An ES module that re-exports a CommonJS TypeScript file. Handing Node the compiled CommonJS instead would run a
 * second copy of it, with a `require` that lacks `require.cache`.
 */
export function facadeFor(file: string, compiled: string): string {
  const names = [...exportedNames(compiled)].filter((name) => name !== 'default' && name !== '__esModule');
  const path = JSON.stringify(file);
  return [
    "import { createRequire } from 'node:module';",
    `const all = createRequire(${path})(${path});`,
    "export default all?.__esModule && 'default' in all ? all.default : all;",
    ...names
      .map((name) => JSON.stringify(name))
      .map((name, i) => `const _${i} = all?.[${name}]; export { _${i} as ${name} };`),
  ].join('\n');
}

function exportedNames(compiled: string): Set<string> {
  const ts = compiler();
  const tree = ts.createSourceFile('module.js', compiled, ts.ScriptTarget.Latest);
  const names = new Set<string>();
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
    }
    node.forEachChild(visit);
  };
  visit(tree);
  return names;
}
