import type TypeScript from 'typescript';
import type {
  DeclaredSignature,
  GraphRecord,
  Outlined,
  OutlinedMember,
  TypeDefinition,
} from '../protocol/declarations.js';
import type { Parameter } from '../protocol/report.js';
import { plainTypesOf } from './plain-types.js';
import { withoutImports } from './signature.js';

// What TypeScript source says of its functions and classes, by syntax alone. The caller supplies the compiler.

type Compiler = typeof TypeScript;

let printer: TypeScript.Printer | undefined;

/** A node's text on one line, without comments. The node's file must have been parsed with parent links. */
export function printNode(ts: Compiler, node: TypeScript.Node): string {
  const written = node.getText();
  if (!/\n|\/[/*]/.test(written)) return withoutImports(written);
  printer ??= ts.createPrinter({ removeComments: true });
  return withoutImports(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .replace(/\s*\n\s*/g, ' ')
    .replace(/[;,] \}/g, ' }');
}

/** The doc comment that stands right above a declaration, delimiters included. */
export function commentOf(ts: Compiler, node: TypeScript.Node): string | undefined {
  const commented = ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const { text } = node.getSourceFile();
  const comments = (ts.getLeadingCommentRanges(text, commented.pos) ?? []).map(({ pos, end }) => text.slice(pos, end));
  // To the compiler, a comment that follows a token on its line belongs to that token.
  const onSameLine = (): string | undefined =>
    /\/\*\*(?:(?!\*\/).)*\*\/(?=[ \t]*$)/s.exec(text.slice(commented.pos, commented.getStart()))?.[0];
  return (comments.findLast((comment) => comment.startsWith('/**')) ?? onSameLine())?.replace(/\r?\n[ \t]+\*/g, '\n *');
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

export function isNonPublic(ts: Compiler, node: TypeScript.Declaration): boolean {
  return (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

/** The parts of a function, method, constructor or call signature. */
export function printSignature(ts: Compiler, node: TypeScript.SignatureDeclaration): DeclaredSignature {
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
  return commentOf(ts, node) ?? (isGiven ? commentFor(ts, parent) : undefined);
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

/** Each function has its own copy of the types that it leads to, so they are limited. */
const MOST_LOCAL_RECORDS = 300;

function unquoted(node: TypeScript.Node | undefined): string | undefined {
  return node?.getText().replace(/^['"]|['"]$/g, '');
}

/** The types that a function's parameters have and its file declares. There is no checker, so names are looked up at the top level. */
class LocalTypes {
  readonly records: GraphRecord[] = [];
  readonly #ts: Compiler;
  readonly #indexes = new Map<string, number>();

  constructor(ts: Compiler) {
    this.#ts = ts;
  }

  behind(node: TypeScript.TypeNode | undefined, isPartial = false): number[] {
    const ts = this.#ts;
    if (!node || this.records.length > MOST_LOCAL_RECORDS) return [];
    if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node))
      return node.types.flatMap((part) => this.behind(part, isPartial));
    if (ts.isParenthesizedTypeNode(node)) return this.behind(node.type, isPartial);
    if (ts.isArrayTypeNode(node)) return this.behind(node.elementType);
    const name = ts.isTypeReferenceNode(node) ? node.typeName.getText() : undefined;
    if (ts.isTypeReferenceNode(node) && (name === 'Partial' || name === 'Readonly'))
      return this.behind(node.typeArguments?.[0], isPartial || name === 'Partial');
    if (ts.isTypeReferenceNode(node) && (name === 'Array' || name === 'ReadonlyArray'))
      return this.behind(node.typeArguments?.[0]);
    const [declared] = name ? this.#declarationsOf(name, node) : [];
    const members = this.#membersOf(node, new Set());
    if (!declared && members.length === 0) return [];
    const key = `${declared ? name : node.pos} ${isPartial}`;
    const known = this.#indexes.get(key);
    if (known !== undefined) return [known];
    const definition: TypeDefinition = { name: declared && name, comment: declared && commentOf(ts, declared) };
    const index = this.records.push(definition) - 1;
    this.#indexes.set(key, index);
    if (members.length > 0) {
      definition.fields = Object.fromEntries(members.map((member) => this.#fieldOf(member, isPartial)));
      definition.isData = true;
    } else if (declared && ts.isTypeAliasDeclaration(declared)) {
      definition.text = printNode(ts, declared.type);
      definition.opens = this.behind(declared.type, isPartial);
    }
    return [index];
  }

  #declarationsOf(
    name: string,
    from: TypeScript.Node,
  ): (TypeScript.InterfaceDeclaration | TypeScript.TypeAliasDeclaration)[] {
    const ts = this.#ts;
    const types = from
      .getSourceFile()
      .statements.filter((one) => ts.isInterfaceDeclaration(one) || ts.isTypeAliasDeclaration(one));
    return types.filter((one) => one.name.text === name);
  }

  #membersOf(node: TypeScript.Node, seen: Set<TypeScript.Node>): TypeScript.TypeElement[] {
    const ts = this.#ts;
    if (seen.has(node)) return [];
    seen.add(node);
    const within = (nodes: readonly TypeScript.Node[]): TypeScript.TypeElement[] =>
      nodes.flatMap((one) => this.#membersOf(one, seen));
    if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      const name = (ts.isTypeReferenceNode(node) ? node.typeName : node.expression).getText();
      const [whole, keys] = node.typeArguments ?? [];
      if (!whole || !keys || (name !== 'Pick' && name !== 'Omit')) return within(this.#declarationsOf(name, node));
      const parts = ts.isUnionTypeNode(keys) ? keys.types : [keys];
      if (!parts.every(ts.isLiteralTypeNode)) return [];
      const listed = parts.map(unquoted);
      return within([whole]).filter((member) => listed.includes(unquoted(member.name)) === (name === 'Pick'));
    }
    if (ts.isTypeAliasDeclaration(node)) return within([node.type]);
    if (ts.isIntersectionTypeNode(node)) return within(node.types);
    if (!ts.isTypeLiteralNode(node) && !ts.isInterfaceDeclaration(node)) return [];
    const own = node.members.filter(({ name }) => name);
    const inherited = ts.isInterfaceDeclaration(node) ? within(node.heritageClauses?.[0]?.types ?? []) : [];
    return [
      ...own,
      ...inherited.filter(({ name }) => !own.some((member) => member.name?.getText() === name?.getText())),
    ];
  }

  #fieldOf(member: TypeScript.TypeElement, isPartial: boolean): [string, [number, ...number[]]] {
    const ts = this.#ts;
    const type = ts.isPropertySignature(member) ? member.type : undefined;
    const signatures = ts.isMethodSignature(member) ? [printSignature(ts, member)] : undefined;
    const record =
      this.records.push({ type: type && printNode(ts, type), signatures, comment: commentOf(ts, member) }) - 1;
    const key = `${unquoted(member.name)}${isPartial || member.questionToken ? '?' : ''}`;
    return [key, [record, ...this.behind(type)]];
  }
}

function outlineFunction(ts: Compiler, node: TypeScript.FunctionLikeDeclaration): Outlined {
  const local = new LocalTypes(ts);
  const overloads = declarationsOf(ts, node).map((declaration, _, [first = node]) => {
    const comment = commentOf(ts, declaration) ?? commentFor(ts, node) ?? commentOf(ts, first);
    const printed = printSignature(ts, declaration);
    const opens = declaration.parameters
      .filter(({ name }) => name.getText() !== 'this')
      .map(({ type }) => local.behind(type));
    return { ...printed, ...(comment && { comment }), opens, plain: plainTypesOf(ts, printed, [declaration]) };
  });
  return {
    heads: [[node.getStart(), node.body?.pos ?? node.end]],
    names: node.parameters.map(({ name }) => printNode(ts, name)).filter((name) => name !== 'this'),
    overloads,
    records: local.records,
    isAsync: (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async) !== 0,
    isGenerator: node.asteriskToken !== undefined,
  };
}

function outlineClass(ts: Compiler, node: TypeScript.ClassLikeDeclaration): Outlined {
  const implementation = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  const own = implementation && outlineFunction(ts, implementation);
  const nameOf = ({ name }: { name: TypeScript.Node }): string =>
    ts.isStringLiteral(name) ? name.text : name.getText();
  const common = (member: TypeScript.Declaration & { name: TypeScript.Node }): OutlinedMember => ({
    name: nameOf(member),
    isStatic: isStatic(ts, member),
    isPrivate: isNonPublic(ts, member),
  });
  const methods = node.members
    .filter(ts.isMethodDeclaration)
    .filter(({ body }) => body)
    .map((method) => ({ ...common(method), decorated: ts.getDecorators(method) && outlineFunction(ts, method) }));
  const attributes = [
    ...node.members.filter(ts.isPropertyDeclaration),
    ...(implementation?.parameters.filter((param) => ts.isParameterPropertyDeclaration(param, implementation)) ?? []),
  ].map((member) => ({
    ...common(member),
    type: member.type && `${printNode(ts, member.type)}${member.questionToken ? ' | undefined' : ''}`,
    comment: commentOf(ts, member),
  }));
  return {
    names: [],
    overloads: [],
    records: [],
    isAsync: false,
    isGenerator: false,
    ...own,
    heads: [[node.getStart(), node.members.pos], ...(own?.heads ?? [])],
    members: { comment: commentFor(ts, node), declared: [...attributes, ...methods] },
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
