import ts from 'typescript';
import type {
  Declaration,
  DeclaredModule,
  GraphRecord,
  Members,
  NamedType,
  Shape,
  Table,
} from '../protocol/declarations.js';
import { commentOf, isNonPublic, printNode } from '../text/outline.js';
import { plainTypesOf } from '../text/plain-types.js';
import { Definitions } from './definitions.js';
import { SignaturePrinter } from './signatures.js';

/** Generic types can unfold without end, and `a.b.c.d` is as deep as real APIs go. */
const DEEPEST_LINK = 4;

const LONGEST_ATTRIBUTE_TYPE = 300;

interface DescribedMember {
  record: number;
  memberType: ts.Type;
}

function keyOf(symbol: ts.Symbol): string | undefined {
  const name = symbol.escapedName as string;
  if (name.startsWith('__#')) return undefined;
  return name.startsWith('__@') ? `@@${name.split('@')[1]}` : symbol.name;
}

function objectFlags(type: ts.Type): number {
  return type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
}

/** Whether a node declares a type that an object made by a constructor or a factory may have. */
function declaresObjectType(node: ts.Node): boolean {
  if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  const isLiteral = (ts.isIntersectionTypeNode(node) ? node.types : [node]).some(ts.isTypeLiteralNode);
  return isLiteral && ts.isFunctionLike(node.parent) && node.parent.type === node;
}

/** A file's first comment is as likely to be a licence, so it counts only when it is tagged as the module's. */
function moduleCommentOf(node: ts.Node): string | undefined {
  if (!ts.isSourceFile(node)) return commentOf(ts, node);
  const comments = (ts.getLeadingCommentRanges(node.text, 0) ?? []).map(({ pos, end }) => node.text.slice(pos, end));
  return comments.find((comment) => /@(packageDocumentation|module)\b/.test(comment));
}

/** A member's type, with the constraints of the type parameters around it in their place. */
function plainText(type: ts.TypeNode): string {
  const returns = printNode(ts, type);
  return plainTypesOf(ts, { params: [], returns }, [type.parent])?.returns ?? returns;
}

/** Collects the shapes that a program declares. */
export class Extractor {
  readonly shapes: Shape[] = [];
  readonly records: GraphRecord[] = [];
  readonly #checker: ts.TypeChecker;
  readonly #definitions: Definitions;
  readonly #printer: SignaturePrinter;
  readonly #isWanted: (file: ts.SourceFile) => boolean;
  readonly #shapeIndexes = new Map<ts.Type, number>();
  readonly #recordIndexes = new Map<string, number>();
  readonly #writtenMembers = new Map<ts.Node, DescribedMember>();
  readonly #waiting: { type: ts.Type; shape: Shape; depth: number }[] = [];

  constructor(
    program: ts.Program,
    isOwn: (file: ts.SourceFile) => boolean,
    readonly borrowComment?: (member: ts.Declaration) => string | undefined,
  ) {
    this.#checker = program.getTypeChecker();
    this.#definitions = new Definitions(this.#checker, this.records, isOwn);
    this.#printer = new SignaturePrinter(this.#checker, this.#definitions);
    // A package that implements the DOM is described by the browser's library, as far as its own types lead there.
    this.#isWanted = (file) => isOwn(file) || file.fileName.endsWith('/lib.dom.d.ts');
  }

  /** The named types. It completes the records, so it comes after everything is added. */
  finishTypes(): NamedType[] {
    this.#definitions.finish((field) => this.#describeMember(field, false).record);
    return this.#definitions.named;
  }

  addModule(symbol: ts.Symbol): DeclaredModule | undefined {
    const assigned = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
    const shape = this.#shapeOf(this.#checker.getTypeOfSymbol(assigned ?? symbol), 0);
    const described =
      assigned && assigned.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(assigned) : undefined;
    const comment = [...(symbol.declarations ?? []), ...(described?.declarations ?? [])]
      .map(moduleCommentOf)
      .find(Boolean);
    this.#definitions.mentionExports(symbol);
    return shape === undefined ? undefined : { shape, comment };
  }

  /** Adds the types that no export leads to, since a factory's result has only its members to be known by. */
  addTypesIn(node: ts.Node): void {
    if (declaresObjectType(node)) {
      const type = this.#checker.getTypeAtLocation(node);
      this.#shapeOf(type, DEEPEST_LINK - 1, (candidate) => this.#hasMethod(candidate));
      if (ts.isClassDeclaration(node) && type.symbol) {
        this.#shapeOf(this.#checker.getTypeOfSymbol(type.symbol), DEEPEST_LINK - 1);
      }
    }
    ts.forEachChild(node, (child) => this.addTypesIn(child));
  }

  /** Describes every shape added so far, and those that they lead to. */
  finish(): void {
    for (const { type, shape, depth } of this.#waiting) this.#describeShape(type, shape, depth);
    this.#waiting.length = 0;
  }

  #hasMethod(type: ts.Type): boolean {
    const required = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
    const isCallable = ({ flags, valueDeclaration }: ts.Symbol): boolean =>
      (flags & ts.SymbolFlags.Method) !== 0 ||
      !valueDeclaration ||
      this.#checker.getTypeAtLocation(valueDeclaration).getCallSignatures().length > 0;
    return required.some(
      (symbol) =>
        this.#isWantedMember(symbol) && isCallable(symbol) && this.#isMethod(this.#describeMember(symbol, false)),
    );
  }

  /** False for a member that a package's type inherits from Node or the language. */
  #isWantedMember({ declarations }: ts.Symbol): boolean {
    return !declarations?.length || declarations.some((node) => this.#isWanted(node.getSourceFile()));
  }

  #shapeOf(given: ts.Type, depth: number, isUseful?: (type: ts.Type) => boolean): number | undefined {
    // `Map<string, number>` and `Map<K, V>` are one shape.
    const type = objectFlags(given) & ts.ObjectFlags.Reference ? (given as ts.TypeReference).target : given;
    const known = this.#shapeIndexes.get(type);
    if (known !== undefined || depth > DEEPEST_LINK) return known;
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || this.#checker.isTupleType(type)) {
      return undefined;
    }

    const isNamed = (objectFlags(type) & ts.ObjectFlags.ClassOrInterface) !== 0;
    if (isNamed && !type.symbol.declarations?.some((node) => this.#isWanted(node.getSourceFile()))) return undefined;
    const isEmpty = type.getProperties().length === 0 && !this.#instanceTypeOf(type);
    if ((isEmpty && !isNamed && depth > 0) || (isUseful && !isUseful(type))) return undefined;
    const shape: Shape = { members: -1 };
    const declared = (isNamed ? type.symbol : type.aliasSymbol)?.declarations?.[0];
    const name = declared && ts.getNameOfDeclaration(declared);
    if (name) shape.name = name.getText();
    this.#shapeIndexes.set(type, this.shapes.length);
    this.#waiting.push({ type, shape, depth });
    return this.shapes.push(shape) - 1;
  }

  #describeShape(type: ts.Type, shape: Shape, depth: number): void {
    const [methods, others, links] = [0, 1, 2].map(() => Object.create(null)) as [Table, Table, Table];
    const link = (key: string, target: ts.Type): void => {
      const index = this.#shapeOf(target, key === 'prototype' ? depth : depth + 1);
      if (index !== undefined) links[key] = index;
    };
    for (const symbol of type.getProperties()) {
      const key = keyOf(symbol);
      if (key === undefined || key === 'prototype') continue;
      const member = this.#describeMember(symbol, depth <= 1);
      // Every stream has a stream's methods, so they do not tell one from another.
      const isPromised =
        this.#isWantedMember(symbol) && this.#isMethod(member) && !(symbol.flags & ts.SymbolFlags.Optional);
      (isPromised ? methods : others)[key] = member.record;
      // Merging an intersection can take the compiler a second, and an object of that type is still found by fit.
      if (depth === 0 || !(key.startsWith('_') || member.memberType.isIntersection())) link(key, member.memberType);
    }
    const instanceType = this.#instanceTypeOf(type);
    if (instanceType) link('prototype', instanceType);
    const members: Members = { methods, others };
    const own = this.#declare(type, type.symbol?.valueDeclaration);
    const name = type.symbol?.declarations?.find(ts.isFunctionDeclaration)?.name?.text;
    if (own.signatures) members.call = this.#addRecord({ ...own, name });
    shape.members = this.#addRecord(members);
    if (Object.keys(links).length > 0) shape.links = links;
  }

  #instanceTypeOf(type: ts.Type): ts.Type | undefined {
    // A class with mixins has the `prototype` of its first part alone.
    const prototype = type.isIntersection() ? undefined : type.getProperty('prototype');
    const declared = prototype && this.#checker.getTypeOfSymbol(prototype);
    const made = type.getConstructSignatures()[0]?.getReturnType();
    // A hand-written `prototype` may list less than what `new` gives.
    const isPartial = declared && made && made.getProperties().length > declared.getProperties().length;
    if (declared && !(declared.flags & ts.TypeFlags.Any) && !isPartial) return declared;
    // `function Router(): Router` is a class that is called without `new`.
    const isFactory = type.symbol?.flags & ts.SymbolFlags.Function && /^[A-Z]/.test(type.symbol.name);
    return made ?? (isFactory ? type.getCallSignatures()[0]?.getReturnType() : undefined);
  }

  #describeMember(symbol: ts.Symbol, isExported: boolean): DescribedMember {
    const target = symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
    const node = target.valueDeclaration ?? target.declarations?.[0];
    const describe = (type: ts.Type): DescribedMember => {
      const memberType = this.#checker.getNonNullableType(type);
      // A member that may be null, such as `onclose`, is an attribute even when it holds a function.
      const isNullable = type.isUnion() && type.types.some(({ flags }) => flags & ts.TypeFlags.Null);
      const declaration = {
        ...this.#declare(memberType, node),
        ...(isNullable && { type: this.#typeText(type, node) }),
        ...(node && isNonPublic(ts, node) && { isPrivate: true }),
      };
      return { record: this.#addRecord(declaration), memberType };
    };
    // Most members read the same in every type that inherits them, and filling in type arguments is the costly part.
    const isWrittenOnce = target.declarations?.every((one) => one.parent === target.valueDeclaration?.parent);
    if (node && isWrittenOnce && (ts.isTypeElement(node) || ts.isClassElement(node))) {
      const member = this.#writtenMembers.get(node) ?? describe(this.#checker.getTypeAtLocation(node));
      this.#writtenMembers.set(node, member);
      if (target.flags & ts.SymbolFlags.Method || !(isExported || this.#isMethod(member))) return member;
    }
    return describe(this.#checker.getTypeOfSymbol(target));
  }

  #isMethod({ record }: DescribedMember): boolean {
    return (this.records[record] as Declaration).signatures !== undefined;
  }

  #declare(type: ts.Type, node: ts.Declaration | undefined): Declaration {
    const isFunction = node !== undefined && ts.isFunctionLike(node) && !ts.isAccessor(node);
    const written = node && !ts.isSourceFile(node) ? commentOf(ts, node) : undefined;
    const comment = written ?? (node && (this.borrowComment?.(node) ?? this.#inheritedComment(node)));
    const overloads = this.#printer.overloadsOf(type, node);
    if (overloads.length === 0) return { type: this.#typeText(type, node), comment };
    if ((isFunction && written) || !comment || ts.isClassDeclaration(node as ts.Node)) return { signatures: overloads };
    // `/** Logs it. */ info: LogFn` says more about `info` than the comment on `LogFn` does.
    const signatures = overloads.map((one, index) => (index > 0 && one.comment ? one : { ...one, comment }));
    return { signatures };
  }

  /** The comment on the member that this one overrides or implements. */
  #inheritedComment(node: ts.Declaration): string | undefined {
    const { parent } = node;
    const clauses =
      parent && (ts.isClassLike(parent) || ts.isInterfaceDeclaration(parent)) ? parent.heritageClauses : undefined;
    if (!clauses || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static) return undefined;
    const name = ts.getNameOfDeclaration(node)?.getText() ?? '';
    const bases = clauses.flatMap(({ types }) =>
      types.flatMap((base) => this.#checker.getTypeAtLocation(base).getProperty(name)?.declarations ?? []),
    );
    return bases
      .filter((base) => base.parent !== parent)
      .map((base) => commentOf(ts, base) ?? this.#inheritedComment(base))
      .find(Boolean);
  }

  #typeText(type: ts.Type, node: ts.Declaration | undefined): string | undefined {
    const written = (node as ts.HasType | undefined)?.type;
    // Printing takes long, and an object type of this size would be cut short anyway.
    if (written && ts.isTypeLiteralNode(written) && written.end - written.pos > 3 * LONGEST_ATTRIBUTE_TYPE)
      return '{…}';
    // The members of `Record<'a' | 'b', number>` are declared nowhere.
    const text = written
      ? plainText(written)
      : type.isLiteral() || !node
        ? this.#checker.typeToString(type)
        : undefined;
    return text && text.length > LONGEST_ATTRIBUTE_TYPE ? `${text.slice(0, LONGEST_ATTRIBUTE_TYPE)}…` : text;
  }

  #addRecord(record: GraphRecord): number {
    const text = JSON.stringify(record);
    const index = this.#recordIndexes.get(text) ?? this.records.push(record) - 1;
    this.#recordIndexes.set(text, index);
    return index;
  }
}
