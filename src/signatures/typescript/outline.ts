import type TypeScript from 'typescript';
import type { DeclaredAttribute, PrintedSignature } from '../declarations/declared.js';
import { commentOf, printNode, printSignature } from '../declarations/print.js';

// Runs in the declarations' worker too, so it gives plain data and needs no type checker.

type Compiler = typeof TypeScript;

/** A function or a class in a source file. */
export interface Outlined {
  /** The offsets from its first token to its body. A class has a second such range for its constructor. */
  heads: [number, number][];
  /** The names of the parameters that the running code has. */
  names: string[];
  /** Empty for a class with no constructor. */
  overloads: PrintedSignature[];
  isAsync: boolean;
  isGenerator: boolean;
  /** Only a class has these. */
  members?: { comment: string | undefined; attributes: OutlinedAttribute[] };
}

export interface OutlinedAttribute extends DeclaredAttribute {
  name: string;
  isStatic: boolean;
}

/** A function's comment may stand above the variable, property or assignment that it is given to. */
function commentFor(ts: Compiler, node: TypeScript.Node): string | undefined {
  const { parent } = node;
  const isGiven =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isAssertionExpression(parent) ||
    ts.isSatisfiesExpression(parent) ||
    (ts.isBinaryExpression(parent) && parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken);
  return ownComment(ts, node) ?? (isGiven ? commentFor(ts, parent) : undefined);
}

/** To the compiler, a comment that follows a token on its line belongs to that token. */
function ownComment(ts: Compiler, node: TypeScript.Node): string | undefined {
  const trivia = node.getFullText().slice(0, node.getLeadingTriviaWidth());
  return commentOf(ts, node) ?? /\/\*\*(?:(?!\*\/).)*\*\/(?=[ \t]*$)/s.exec(trivia)?.[0];
}

function isStatic(ts: Compiler, node: TypeScript.Declaration): boolean {
  return (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) !== 0;
}

/** The signatures that callers see: the overloads above an implementation, or the type of its variable, or its own. */
function declarationsOf(ts: Compiler, node: TypeScript.FunctionLikeDeclaration): TypeScript.SignatureDeclaration[] {
  const { parent } = node;
  const holderType = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent.type : undefined;
  if (holderType && ts.isFunctionTypeNode(holderType)) return [holderType];
  const siblings: readonly TypeScript.Node[] = ts.isClassLike(parent)
    ? parent.members
    : ((parent as TypeScript.Block).statements ?? []);
  const overloads: TypeScript.SignatureDeclaration[] = [];
  for (let index = siblings.indexOf(node) - 1; index >= 0; index--) {
    const other = siblings[index] as TypeScript.FunctionLikeDeclaration;
    if (other.kind !== node.kind || other.body || other.name?.getText() !== node.name?.getText()) break;
    overloads.unshift(other);
  }
  return overloads.length > 0 ? overloads : [node];
}

function outlineFunction(ts: Compiler, node: TypeScript.FunctionLikeDeclaration): Outlined {
  const overloads = declarationsOf(ts, node).map((declaration, _, [first = node]) => {
    const comment = ownComment(ts, declaration) ?? commentFor(ts, node) ?? ownComment(ts, first);
    return { ...printSignature(ts, declaration), ...(comment && { comment }) };
  });
  return {
    heads: [[node.getStart(), node.body?.pos ?? node.end]],
    names: node.parameters.map(({ name }) => printNode(ts, name)).filter((name) => name !== 'this'),
    overloads,
    isAsync: (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async) !== 0,
    isGenerator: node.asteriskToken !== undefined,
  };
}

function outlineClass(ts: Compiler, node: TypeScript.ClassLikeDeclaration): Outlined {
  const implementation = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const own = implementation && outlineFunction(ts, implementation);
  const attributes = [
    ...node.members.filter(ts.isPropertyDeclaration),
    ...(implementation?.parameters.filter((param) => ts.isParameterPropertyDeclaration(param, implementation)) ?? []),
  ].map((member) => ({
    name: ts.isStringLiteral(member.name) ? member.name.text : member.name.getText(),
    isStatic: isStatic(ts, member),
    type: member.type && `${printNode(ts, member.type)}${member.questionToken ? ' | undefined' : ''}`,
    comment: ownComment(ts, member),
  }));
  return {
    names: [],
    overloads: [],
    isAsync: false,
    isGenerator: false,
    ...own,
    heads: [[node.getStart(), node.members.pos], ...(own?.heads ?? [])],
    members: { comment: commentFor(ts, node), attributes },
  };
}

/** Every function and class of a TypeScript or JavaScript file, outer ones first. */
export function outlineOf(ts: Compiler, file: string, text: string): Outlined[] {
  const found: Outlined[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isClassLike(node)) found.push(outlineClass(ts, node));
    else if (ts.isFunctionLike(node) && 'body' in node && node.body && !ts.isConstructorDeclaration(node)) {
      found.push(outlineFunction(ts, node));
    }
    node.forEachChild(visit);
  };
  const name = /\.[jt]sx$/i.test(file) ? 'module.tsx' : 'module.ts';
  visit(ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
  return found;
}
