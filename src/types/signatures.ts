import ts from 'typescript';
import type { DeclaredSignature } from '../protocol/declarations.js';
import { commentOf, printNode, printSignature } from '../text/outline.js';
import { plainTypesOf } from '../text/plain-types.js';
import type { Definitions } from './definitions.js';

const LONGEST_FILLED_TYPE = 160;

function isOuterTypeParameter(checker: ts.TypeChecker, node: ts.Node, signature: ts.Node): boolean {
  if (!ts.isTypeReferenceNode(node) || !ts.isIdentifier(node.typeName)) return false;
  const declaration = checker.getSymbolAtLocation(node.typeName)?.declarations?.[0];
  if (!declaration || !ts.isTypeParameterDeclaration(declaration)) return false;
  return !ts.findAncestor(declaration, (ancestor) => ancestor === signature);
}

/** Whether a type is worked out from a type parameter, as `Args<T>` or `T['id']` is, and not just built around one. */
function isComputed(checker: ts.TypeChecker, node: ts.Node): boolean {
  const isReference =
    ts.isTypeReferenceNode(node) ||
    ts.isIndexedAccessTypeNode(node) ||
    ts.isConditionalTypeNode(node) ||
    ts.isTypeOperatorNode(node);
  const { flags = 0 } = isReference ? checker.getTypeFromTypeNode(node) : {};
  if (flags & (ts.TypeFlags.Conditional | ts.TypeFlags.IndexedAccess | ts.TypeFlags.Index)) return true;
  return ts.forEachChild(node, (child) => isComputed(checker, child)) === true;
}

const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.ESSymbolLike |
  ts.TypeFlags.Undefined;

/** What a computed type can come to, when that is a few primitives. */
function boundText(checker: ts.TypeChecker, type: ts.Type): string | null {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  const parts = bound.isUnion() ? bound.types : [bound];
  if (!parts.every(({ flags }) => flags & PRIMITIVE)) return null;
  // The checker leaves `string | 'close'` as it is.
  const hasString = parts.some(({ flags }) => flags & ts.TypeFlags.String);
  const texts = parts
    .filter((part) => !(hasString && part.isStringLiteral()) && !(part.flags & ts.TypeFlags.Undefined))
    .map((part) => checker.typeToString(part));
  const text = texts.join(' | ').replace('false | true', 'boolean');
  return text && text.length <= LONGEST_FILLED_TYPE ? text : null;
}

/** Turns the checker's signatures into their printed parts. */
export class SignaturePrinter {
  readonly #checker: ts.TypeChecker;
  readonly #definitions: Definitions;
  readonly #printed = new Map<ts.Node, DeclaredSignature>();

  constructor(checker: ts.TypeChecker, definitions: Definitions) {
    this.#checker = checker;
    this.#definitions = definitions;
  }

  /** The overloads of a type, those called with `new` first. `owner` is the member that has the type. */
  overloadsOf(type: ts.Type, owner?: ts.Node): DeclaredSignature[] {
    // Which branch holds depends on a type argument, which a live value does not have.
    if (type.flags & ts.TypeFlags.Conditional) return [];
    const calls = type.getCallSignatures().flatMap((signature) => this.#print(signature, owner) ?? []);
    const constructors = type.getConstructSignatures().flatMap((signature) => this.#print(signature, owner) ?? []);
    const classNode = type.symbol?.declarations?.find(ts.isClassDeclaration);
    const classComment = classNode && commentOf(ts, classNode);
    return [...constructors.map((one) => withClassComment(one, classComment)), ...calls];
  }

  #print(signature: ts.Signature, owner: ts.Node | undefined): DeclaredSignature | undefined {
    const node = signature.declaration;
    // A class that declares no constructor may well have one, and a private one is declared without its parameters.
    if (!node || ts.isJSDocSignature(node)) return undefined;
    if (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private && node.parameters.length === 0) return undefined;
    const isShared = !node.name && !ts.isConstructorDeclaration(node) && node.parent !== owner;
    const known = isShared ? undefined : this.#printed.get(node);
    if (known) return known;
    const written = printSignature(ts, node);
    const filled = isShared ? this.#fillTypeArguments(written, signature, node) : written;
    const printed = { ...filled, ...this.#beyondText(filled, signature, node, owner) };
    if (!isShared) this.#printed.set(node, printed);
    return printed;
  }

  #beyondText(
    printed: DeclaredSignature,
    signature: ts.Signature,
    node: ts.SignatureDeclaration,
    owner: ts.Node | undefined,
  ): Pick<DeclaredSignature, 'plain' | 'opens'> {
    const checker = this.#checker;
    const params = node.parameters
      .filter(({ name }) => name.getText() !== 'this')
      .slice(0, signature.parameters.length);
    const typeAt = (index: number): ts.Type => checker.getTypeOfSymbol(signature.parameters[index] as ts.Symbol);
    const plain = plainTypesOf(ts, printed, owner ? [node, owner] : [node], (index) => {
      const { type } = params[index] ?? node;
      if (!type || !isComputed(checker, type)) return undefined;
      // Working one out can take the checker seconds, and only a first parameter is likely to be a name or a key.
      return index === 0 ? boundText(checker, typeAt(index)) : null;
    });
    const opens = params.map(({ type }, index) => {
      const isAsWritten = type && printNode(ts, type) === printed.params[index]?.type;
      return isAsWritten ? this.#definitions.behindNode(type) : this.#definitions.behindType(typeAt(index));
    });
    for (const { type } of [...params, node]) if (type) this.#definitions.mention(type);
    return { plain, ...(opens.some((records) => records.length > 0) && { opens }) };
  }

  /** A member of type `Handler<string>` should not show the `T` in which `Handler` was written. */
  #fillTypeArguments(
    written: DeclaredSignature,
    signature: ts.Signature,
    node: ts.SignatureDeclaration,
  ): DeclaredSignature {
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
function withClassComment(signature: DeclaredSignature, classComment: string | undefined): DeclaredSignature {
  const own = signature.comment;
  if (!classComment || (own && !/^\/\*\*[\s*]*@/.test(own))) return signature;
  return { ...signature, comment: own ? `${classComment.slice(0, -2)}\n *${own.slice(3)}` : classComment };
}
