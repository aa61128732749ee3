import ts from 'typescript';
import type { PrintedSignature } from '../declared.js';
import { commentOf, printSignature } from '../print.js';

const LONGEST_FILLED_TYPE = 160;

function isOuterTypeParameter(checker: ts.TypeChecker, node: ts.Node, signature: ts.Node): boolean {
  if (!ts.isTypeReferenceNode(node) || !ts.isIdentifier(node.typeName)) return false;
  const declaration = checker.getSymbolAtLocation(node.typeName)?.declarations?.[0];
  if (!declaration || !ts.isTypeParameterDeclaration(declaration)) return false;
  return !ts.findAncestor(declaration, (ancestor) => ancestor === signature);
}

/** Turns the checker's signatures into their printed parts. */
export class SignaturePrinter {
  readonly #checker: ts.TypeChecker;
  readonly #printed = new Map<ts.Node, PrintedSignature>();

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  /** The overloads of a type, those called with `new` first. `owner` is the member that has the type. */
  overloadsOf(type: ts.Type, owner?: ts.Node): PrintedSignature[] {
    const calls = type.getCallSignatures().flatMap((signature) => this.#print(signature, owner) ?? []);
    const constructors = type.getConstructSignatures().flatMap((signature) => this.#print(signature, owner) ?? []);
    const classNode = type.symbol?.declarations?.find(ts.isClassDeclaration);
    const classComment = classNode && commentOf(ts, classNode);
    return [...constructors.map((one) => withClassComment(one, classComment)), ...calls];
  }

  #print(signature: ts.Signature, owner: ts.Node | undefined): PrintedSignature | undefined {
    const node = signature.declaration;
    // A class that declares no constructor may well have one, and a private one is declared without its parameters.
    if (!node || ts.isJSDocSignature(node)) return undefined;
    if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private && node.parameters.length === 0) return undefined;
    const written = this.#printed.get(node) ?? printSignature(ts, node);
    this.#printed.set(node, written);
    const isShared = !node.name && !ts.isConstructorDeclaration(node) && node.parent !== owner;
    return isShared ? this.#fillTypeArguments(written, signature, node) : written;
  }

  /** A member of type `Handler<string>` should not show the `T` in which `Handler` was written. */
  #fillTypeArguments(
    written: PrintedSignature,
    signature: ts.Signature,
    node: ts.SignatureDeclaration,
  ): PrintedSignature {
    const checker = this.#checker;
    const isOpen = (part: ts.Node): boolean =>
      isOuterTypeParameter(checker, part, node) || ts.forEachChild(part, isOpen) === true;
    const fill = (typeNode: ts.TypeNode | undefined, actual: () => ts.Type): string | undefined => {
      const text = typeNode && isOpen(typeNode) ? checker.typeToString(actual()) : undefined;
      return text && text.length <= LONGEST_FILLED_TYPE && !/\.\.\.[;>,\s]|\.\.\.$|^any$/.test(text) ? text : undefined;
    };
    const params = written.params.map((param, index) => {
      const symbol = signature.parameters[index];
      const declaration = symbol?.valueDeclaration;
      if (!symbol || !declaration || !ts.isParameter(declaration)) return param;
      const type = fill(declaration.type, () => checker.getTypeOfSymbol(symbol))?.replace(
        param.optional ? / \| undefined$/ : '',
        '',
      );
      return type ? { ...param, type } : param;
    });
    const returns = fill(node.type, () => signature.getReturnType());
    return { ...written, params, ...(returns && { returns }) };
  }
}

/** A constructor is seldom described, as its class is. */
function withClassComment(signature: PrintedSignature, classComment: string | undefined): PrintedSignature {
  const own = signature.comment;
  if (!classComment || (own && !/^\/\*\*[\s*]*@/.test(own))) return signature;
  return { ...signature, comment: own ? `${classComment.slice(0, -2)}\n *${own.slice(3)}` : classComment };
}
