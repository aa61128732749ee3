import type TypeScript from 'typescript';
import type { Parameter } from '../../report.js';
import type { PrintedSignature } from './declared.js';

type Compiler = typeof TypeScript;

let printer: TypeScript.Printer | undefined;

/** A node's text on one line, without comments. The node's file must have been parsed with parent links. */
export function printNode(ts: Compiler, node: TypeScript.Node): string {
  const written = node.getText();
  if (!/\n|\/[/*]/.test(written)) return written;
  printer ??= ts.createPrinter({ removeComments: true });
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s*\n\s*/g, ' ')
    .replace(/[;,] \}/g, ' }');
}

/** The doc comment that stands right above a declaration, delimiters included. */
export function commentOf(ts: Compiler, node: TypeScript.Node): string | undefined {
  const commented = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const { text } = node.getSourceFile();
  const comments = (ts.getLeadingCommentRanges(text, commented.pos) ?? []).map(({ pos, end }) => text.slice(pos, end));
  return comments.findLast((comment) => comment.startsWith('/**'))?.replace(/\r?\n[ \t]+\*/g, '\n *');
}

function printParameter(ts: Compiler, node: TypeScript.ParameterDeclaration): Parameter {
  return {
    name: printNode(ts, node.name),
    ...(node.type && { type: printNode(ts, node.type) }),
    ...(node.initializer && { default: printNode(ts, node.initializer) }),
    optional: node.questionToken !== undefined || node.initializer !== undefined,
    rest: node.dotDotDotToken !== undefined,
  };
}

/** The parts of a function, method, constructor or call signature. */
export function printSignature(ts: Compiler, node: TypeScript.SignatureDeclaration): PrintedSignature {
  const isClassConstructor = ts.isConstructorDeclaration(node);
  const isConstructor =
    isClassConstructor || ts.isConstructSignatureDeclaration(node) || ts.isConstructorTypeNode(node);
  const typeParameters = (isClassConstructor ? node.parent : node).typeParameters?.map((one) => printNode(ts, one));
  const comment = commentOf(ts, node);
  return {
    ...(typeParameters && { typeParameters: `<${typeParameters.join(', ')}>` }),
    params: node.parameters.map((one) => printParameter(ts, one)).filter(({ name }) => name !== 'this'),
    ...(node.type && { returns: printNode(ts, node.type) }),
    ...(isConstructor && { isConstructor }),
    ...(comment && { comment }),
  };
}
