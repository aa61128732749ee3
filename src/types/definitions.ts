import ts from 'typescript';
import type { GraphRecord, NamedType, TypeDefinition } from '../protocol/declarations.js';
import { quote } from '../text/escape.js';
import { commentOf, isNonPublic, printNode } from '../text/outline.js';

/** A type with no name can unfold without end, so only this many are followed from one that has a name. */
const DEEPEST_UNNAMED = 3;
const LONGEST_TEXT = 2_000;
/** A union of more object types than this is a list of cases, and nobody reads them all. */
const MOST_OPENED = 12;

type Named = ts.InterfaceDeclaration | ts.ClassDeclaration | ts.TypeAliasDeclaration | ts.EnumDeclaration;

interface Waiting {
  type: ts.Type;
  definition: TypeDefinition;
  depth: number;
  node?: Named;
}

function isPublic({ escapedName, valueDeclaration }: ts.Symbol): boolean {
  return !/^__[#@]/.test(escapedName as string) && !(valueDeclaration && isNonPublic(ts, valueDeclaration));
}

function isNamedType(node: ts.Node): node is Named {
  return (
    ts.isInterfaceDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node)
  );
}

/** `Knex.Config`, or `fs.Mode` for a type in `declare module 'node:fs'`. */
function pathOf(node: ts.Node): string[] {
  const outer = ts.findAncestor(node.parent, ts.isModuleDeclaration);
  const name = (node as Named).name?.text.replace(/^node:/, '') ?? 'default';
  return name === 'global' ? [] : [...(outer ? pathOf(outer) : []), name];
}

/** Whether a type is written as an object literal, and not made by a class or a factory. */
function isData(checker: ts.TypeChecker, type: ts.Type): boolean {
  const members = type.getProperties();
  const methods = members.filter(
    ({ flags, declarations }) =>
      !(flags & ts.SymbolFlags.Optional) &&
      declarations?.some((node) => ts.isMethodSignature(node) || ts.isMethodDeclaration(node)),
  );
  // `interface URL` beside `var URL` is a class too. `Partial<URL>` is not, and its members have no `valueDeclaration`.
  const isOfClass = ({ valueDeclaration }: ts.Symbol): boolean => {
    const owner = valueDeclaration?.parent;
    if (!owner || !ts.isInterfaceDeclaration(owner)) return owner !== undefined && ts.isClassLike(owner);
    return ((checker.getSymbolAtLocation(owner.name)?.flags ?? 0) & ts.SymbolFlags.Variable) !== 0;
  };
  return (
    members.length > 0 &&
    methods.length <= Math.min(2, members.length / 4) &&
    type.getCallSignatures().length === 0 &&
    !members.some(isOfClass)
  );
}

/** Collects the types that a reader can open: those with a name, and those that parameters and fields have. */
export class Definitions {
  readonly named: NamedType[] = [];
  readonly #checker: ts.TypeChecker;
  readonly #records: GraphRecord[];
  readonly #isWanted: (file: ts.SourceFile) => boolean;
  readonly #indexes = new Map<ts.Symbol | ts.Type, number>();
  readonly #waiting: Waiting[] = [];
  readonly #mentioned = new Set<ts.Symbol>();
  #depth = 0;

  constructor(checker: ts.TypeChecker, records: GraphRecord[], isWanted: (file: ts.SourceFile) => boolean) {
    this.#checker = checker;
    this.#records = records;
    this.#isWanted = isWanted;
  }

  /** The checker forgets the alias in `Mode | undefined`, so a written type is taken apart as it was written. */
  behindNode(node: ts.TypeNode): number[] {
    if (ts.isUnionTypeNode(node))
      return [...new Set(node.types.flatMap((part) => this.behindNode(part)))].slice(0, MOST_OPENED);
    if (ts.isParenthesizedTypeNode(node)) return this.behindNode(node.type);
    if (ts.isArrayTypeNode(node)) return this.behindNode(node.elementType);
    const isList = ts.isTypeReferenceNode(node) && /^(Readonly)?Array$/.test(node.typeName.getText());
    if (isList && node.typeArguments?.[0]) return this.behindNode(node.typeArguments[0]);
    const found =
      ts.isTypeReferenceNode(node) && !node.typeArguments
        ? this.#checker.getSymbolAtLocation(node.typeName)
        : undefined;
    const symbol = found && this.#resolve(found);
    return symbol?.declarations?.some(isNamedType)
      ? this.#add(symbol)
      : this.behindType(this.#checker.getTypeFromTypeNode(node));
  }

  behindType(given: ts.Type): number[] {
    const checker = this.#checker;
    const type = given.flags & ts.TypeFlags.TypeParameter ? (checker.getBaseConstraintOfType(given) ?? given) : given;
    const isList = checker.isArrayType(type) || checker.isTupleType(type);
    const parts = type.isUnion() ? type.types : isList && checker.getTypeArguments(type as ts.TypeReference);
    if (parts) {
      // `type Json = string | Json[]` holds itself.
      const inner = isList
        ? parts.flatMap((part) => (part.isUnion() ? part.types : part)).filter((part) => !checker.isArrayLikeType(part))
        : parts;
      return [...new Set(inner.slice(0, MOST_OPENED).flatMap((part) => this.behindType(part)))];
    }
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
    if (type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) return this.#add(type.symbol);
    if (type.aliasSymbol && !type.aliasTypeArguments) return this.#add(type.aliasSymbol);
    if (!this.#indexes.has(type) && (this.#depth >= DEEPEST_UNNAMED || !isData(this.#checker, type))) return [];
    return [this.#indexes.get(type) ?? this.#reserve(type, type, {}, this.#depth + 1)];
  }

  /** Adds a named type. Of the language's and Node's, a package keeps only what its callers write themselves. */
  #add(symbol: ts.Symbol, depth = 0): number[] {
    const known = this.#indexes.get(symbol);
    if (known !== undefined) return [known];
    const nodes = symbol.declarations?.filter(isNamedType) ?? [];
    const [node] = nodes;
    if (!node) return [];
    const type = this.#checker.getDeclaredTypeOfSymbol(symbol);
    const isOwn = nodes.some((one) => this.#isWanted(one.getSourceFile()));
    if (!isOwn && !ts.isTypeAliasDeclaration(node) && !isData(this.#checker, type)) return [];
    const path = pathOf(node);
    const comment = nodes.map((one) => commentOf(ts, one)).find(Boolean);
    const index = this.#reserve(symbol, type, { name: path.at(-1), comment }, depth, node);
    if (isOwn) this.named.push([path.join('.'), index]);
    return [index];
  }

  /** Keeps the types that a node names, so that a reader who sees a name can look it up. */
  mention(node: ts.Node): void {
    const symbol = ts.isTypeReferenceNode(node) && this.#checker.getSymbolAtLocation(node.typeName);
    if (symbol) this.#mentioned.add(this.#resolve(symbol));
    ts.forEachChild(node, (child) => this.mention(child));
  }

  /** Keeps the types that a module or a namespace exports. */
  mentionExports(module: ts.Symbol): void {
    for (const symbol of this.#checker.getExportsOfModule(module).map((one) => this.#resolve(one))) {
      if (this.#mentioned.has(symbol)) continue;
      this.#mentioned.add(symbol);
      if (symbol.flags & ts.SymbolFlags.Module) this.mentionExports(symbol);
    }
  }

  /** Fills in every definition. Those of parameters go first and deepest. `recordOf` describes a field. */
  finish(recordOf: (field: ts.Symbol) => number): void {
    const fillWaiting = (): void => {
      for (const waiting of this.#waiting) this.#fill(waiting, recordOf);
      this.#waiting.length = 0;
    };
    fillWaiting();
    for (const symbol of this.#mentioned) {
      this.#add(symbol, DEEPEST_UNNAMED - 1);
      fillWaiting();
    }
  }

  #fill({ type, definition, depth, node }: Waiting, recordOf: (field: ts.Symbol) => number): void {
    this.#depth = depth;
    const isObject =
      type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !this.#checker.isArrayLikeType(type);
    const fields = isObject ? type.getProperties().filter(isPublic) : [];
    if (fields.length > 0) {
      const keyOf = ({ name, flags }: ts.Symbol): string => `${name}${flags & ts.SymbolFlags.Optional ? '?' : ''}`;
      definition.fields = Object.fromEntries(
        fields.map((field) => [keyOf(field), [recordOf(field), ...this.#behindField(field)]]),
      );
      definition.isData = isData(this.#checker, type);
    } else if (node) {
      definition.text = this.#textOf(type, node).slice(0, LONGEST_TEXT) || undefined;
      const names = ts.isEnumDeclaration(node) ? undefined : node.typeParameters?.map(({ name }) => name.text);
      if (names) definition.typeParameters = `<${names.join(', ')}>`;
      if (!ts.isTypeAliasDeclaration(node)) return;
      definition.opens = this.behindNode(node.type);
      this.mention(node.type);
    }
  }

  #behindField(field: ts.Symbol): number[] {
    const [node] = field.declarations ?? [];
    if (!node) return this.behindType(this.#checker.getTypeOfSymbol(field));
    const written = ts.isPropertySignature(node) || ts.isPropertyDeclaration(node) ? node.type : undefined;
    if (written && !ts.isTypeLiteralNode(written)) this.mention(written);
    return written ? this.behindNode(written) : [];
  }

  #resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
  }

  #reserve(key: ts.Symbol | ts.Type, type: ts.Type, definition: TypeDefinition, depth: number, node?: Named): number {
    this.#indexes.set(key, this.#records.length);
    this.#waiting.push({ type, definition, depth, node });
    return this.#records.push(definition) - 1;
  }

  /** The values of an enum or of `keyof Events`, and otherwise the text as written. */
  #textOf(type: ts.Type, node: Named): string {
    // The checker orders a union by when it first met each member.
    const inOrder =
      ts.isTypeAliasDeclaration(node) && ts.isUnionTypeNode(node.type)
        ? node.type.types.map((part) => this.#checker.getTypeFromTypeNode(part))
        : [type];
    const parts = [...new Set(inOrder.flatMap((part) => (part.isUnion() ? part.types : part)))];
    if (parts.every((part) => part.isStringLiteral() || part.isNumberLiteral())) {
      return parts.map(({ value }) => (typeof value === 'string' ? quote(value) : value)).join(' | ');
    }
    if (ts.isTypeAliasDeclaration(node)) return printNode(ts, node.type).replace(/^\| /, '');
    // An interface with no fields is a function or a dictionary, by its own signatures or by those that it inherits.
    const written = [...node.members].filter((member) => ts.isEnumMember(member) || !member.name);
    const inherited = this.#checker
      .getIndexInfosOfType(type)
      .map(
        ({ keyType, type: value }) =>
          `[key: ${this.#checker.typeToString(keyType)}]: ${this.#checker.typeToString(value)}`,
      );
    const members = written.length > 0 ? written.map((member) => printNode(ts, member).replace(/;$/, '')) : inherited;
    return members.length > 0 ? `{ ${members.join('; ')} }` : '';
  }
}
