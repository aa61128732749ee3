import type TypeScript from 'typescript';
import { compiler, someNode } from './compiler.js';

type Fault = { state: 'incomplete' } | { state: 'error'; message: string; offset: number };

/** Finds mistakes that TypeScript parses without complaint and then leaves out of its output. */
export function findDroppedSyntax(tree: TypeScript.SourceFile): Fault | undefined {
  const ts = compiler();
  const last = tree.statements.at(-1);
  // With a semicolon it is an overload, whose implementation comes in a later input.
  if (last && ts.isFunctionDeclaration(last) && lacksBody(last) && !last.getText(tree).endsWith(';')) {
    return { state: 'incomplete' };
  }
  const node = someNode(tree, (candidate) => faultIn(candidate) !== undefined);
  return node && { state: 'error', message: faultIn(node) ?? '', offset: node.getStart(tree) };
}

function faultIn(node: TypeScript.Node): string | undefined {
  const ts = compiler();
  if (ts.isMethodDeclaration(node) || ts.isConstructorDeclaration(node) || ts.isAccessor(node)) {
    return lacksBody(node) && !isOverload(node) ? 'A method needs a body' : undefined;
  }
  if (ts.isVariableDeclarationList(node) && node.declarations.length === 0) return 'A declaration needs a name';
  if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
    const stray = node.getChildren().some(({ kind }) => kind === ts.SyntaxKind.QuestionToken);
    return stray ? 'A property of an object cannot be optional' : undefined;
  }
  if (ts.isModifier(node) && ts.isStatement(node.parent) && !fitsStatement(node, node.parent)) {
    return `'${node.getText()}' cannot be used here`;
  }
  return undefined;
}

function fitsStatement({ kind }: TypeScript.Modifier, statement: TypeScript.Statement): boolean {
  const ts = compiler();
  const { AsyncKeyword, AbstractKeyword, ConstKeyword, DeclareKeyword, DefaultKeyword, ExportKeyword } = ts.SyntaxKind;
  if (kind === AsyncKeyword) return ts.isFunctionDeclaration(statement);
  if (kind === AbstractKeyword) return ts.isClassDeclaration(statement);
  return kind === ConstKeyword || kind === DeclareKeyword || kind === DefaultKeyword || kind === ExportKeyword;
}

function lacksBody(node: TypeScript.FunctionLikeDeclaration): boolean {
  const ts = compiler();
  const has = (declaration: TypeScript.Node, flag: TypeScript.ModifierFlags): boolean =>
    (ts.getCombinedModifierFlags(declaration as TypeScript.Declaration) & flag) !== 0;
  if (node.body || node.questionToken || has(node, ts.ModifierFlags.Abstract)) return false;
  return !ts.findAncestor(
    node,
    (outer) => has(outer, ts.ModifierFlags.Ambient) || ts.isInterfaceDeclaration(outer) || ts.isTypeNode(outer),
  );
}

function isOverload(node: TypeScript.FunctionLikeDeclaration): boolean {
  const implementation = node.parent.forEachChild((sibling) => {
    const { kind, name, body } = sibling as TypeScript.FunctionLikeDeclaration;
    return kind === node.kind && name?.getText() === node.name?.getText() && body;
  });
  return Boolean(implementation);
}
