import { types } from 'node:util';
import { isWrittenInNode } from '../engine/functions.js';
import { type Callable, functionName, isClassSyntax, isNative, unboundName } from '../engine/reflect.js';
import { writtenAttribute } from './attributes.js';
import { createDeclarationReader, type DeclarationReader } from './declarations/index.js';
import { parseDocComment } from './doc-comment.js';
import { parametersWithDefaults, parseFunction } from './from-source.js';
import type { AttributeInfo, Comment, Doc, FunctionInfo, SignatureReader, Site } from './info.js';
import { Neighbours } from './neighbours.js';
import { distinct, nameOfKey, type Shape, toSignature, withDefaults, withoutBound } from './shape.js';
import { Outlines } from './typescript/outlines.js';
import { constructingBase, unwrap } from './unwrap.js';
import { type Written, writtenOf } from './written.js';

/** The class's description, and then its constructor's. */
function docOf(comment: Comment | undefined, classComment: string | undefined): Doc | undefined {
  const first = classComment ?? comment;
  if (first === undefined) return undefined;
  if (comment === undefined || comment === first) return parseDocComment(first);
  const docs = [first, comment].map(parseDocComment);
  return {
    description: [...new Set(docs.map((doc) => doc.description))].filter(Boolean).join('\n\n'),
    isDeprecated: docs.some(isDeprecation),
    get tags() {
      return docs.flatMap(({ tags }) => tags);
    },
  };
}

function isDeprecation(doc: Doc | undefined): boolean {
  return doc?.isDeprecated ?? false;
}

/** Native code has no comments, and those above Node's own functions are not read. */
function isUncommented(fn: Callable): boolean {
  return isNative(fn) || (!isClassSyntax(fn) && isWrittenInNode(fn));
}

/** Chooses the best source for each function: declarations, then what its author wrote, then its arity. */
export class Reader implements SignatureReader {
  readonly #declarations: DeclarationReader;
  readonly #outlines: Outlines;
  readonly #neighbours = new Neighbours();
  readonly #problems = new Set<string>();

  constructor(options: { packages: boolean }) {
    this.#declarations = createDeclarationReader(options);
    this.#outlines = new Outlines(options.packages);
  }

  functionInfo(fn: Callable, site?: Site): FunctionInfo {
    if (site) this.#neighbours.recognise(fn, site);
    const { target, boundCount } = unwrap(fn);
    const base = constructingBase(target);
    const asItIs = target === fn ? undefined : this.#declared(fn, site);
    const shapes = asItIs ?? withoutBound(this.#shapes(target, base, target === fn ? site : undefined), boundCount);
    const written = isUncommented(target) ? undefined : this.#written(target);
    const naming = {
      name: site
        ? nameOfKey(site.key)
        : (shapes[0]?.name ?? unboundName(functionName(types.isProxy(fn) ? target : fn))),
      isAsync: written?.isAsync ?? types.isAsyncFunction(target),
      isGenerator: written?.isGenerator ?? types.isGeneratorFunction(target),
    };
    const docs = shapes.map(({ comment }) => docOf(comment, written?.classComment));

    return {
      signatures: shapes.map((shape) => toSignature(shape, naming)),
      docs,
      locate: () => {
        if (site) this.#neighbours.locate(fn, site);
        return (written ?? this.#written(target)).location;
      },
      isDeprecated: docs.every(isDeprecation),
      inheritedFrom: base && functionName(base),
    };
  }

  #shapes(fn: Callable, base: Callable | undefined, site?: Site): Shape[] {
    const declared = this.#declared(fn, site);
    if (isUncommented(fn))
      return declared ? withDefaults(declared, parametersWithDefaults(fn)) : [parseFunction(fn).shape];
    const { shapes } = this.#written(fn);
    if (declared) {
      // A doc above an implementation is not copied to the declarations of its overloads.
      const comment = declared[0]?.comment ? undefined : shapes[0]?.comment;
      const merged = withDefaults(declared, parametersWithDefaults(base ?? fn));
      return comment ? merged.map((shape) => ({ ...shape, comment: shape.comment ?? comment })) : merged;
    }
    return base ? this.#inherited(base) : shapes;
  }

  /** The base's type parameters, result and description are not the subclass's. */
  #inherited(base: Callable): Shape[] {
    const all = this.#shapes(base, undefined);
    const constructors = all.filter(({ isConstructor }) => isConstructor);
    return (constructors.length > 0 ? constructors : all).map(({ params, isOpen = false, from }) => ({
      params,
      isOpen,
      from,
      isConstructor: true,
    }));
  }

  #declared(fn: Callable, site: Site | undefined): Shape[] | undefined {
    const declared = this.#declarations.signaturesOf(fn, site);
    return declared && distinct(declared.map((one) => ({ ...one, from: 'declaration' })));
  }

  #written(fn: Callable): Written {
    const written = writtenOf(fn, this.#outlines);
    if (written.problem) this.#problems.add(written.problem);
    return written;
  }

  attributeInfo(site: Site): AttributeInfo | undefined {
    const found = this.#declarations.attributeAt(site) ?? writtenAttribute(site, (fn) => this.#written(fn));
    return found && { type: found.type, doc: docOf(found.comment, undefined) };
  }

  isDeclared(site: Site): boolean {
    return this.#declarations.attributeAt(site) !== undefined;
  }

  moduleDoc(name: string): Doc | undefined {
    return docOf(this.#declarations.moduleComment(name), undefined);
  }

  declaredMethod(site: Site): FunctionInfo | undefined {
    const declared = this.#declarations.methodAt(site);
    if (!declared?.length) return undefined;
    const docs = declared.map(({ comment }) => docOf(comment, undefined));
    const naming = { name: nameOfKey(site.key), isAsync: false, isGenerator: false };
    const signatures = declared.map((shape) => toSignature({ ...shape, from: 'declaration' }, naming));
    return { signatures, docs, locate: () => undefined, isDeprecated: docs.every(isDeprecation) };
  }

  get isLoading(): boolean {
    return this.#declarations.isLoading || this.#outlines.isLoading;
  }

  async loaded(): Promise<void> {
    await Promise.all([this.#declarations.loaded(), this.#outlines.loaded()]);
  }

  waitUntilLoaded(): void {
    this.#declarations.waitUntilLoaded();
    this.#outlines.waitUntilLoaded();
  }

  get notes(): string[] {
    return [...this.#declarations.notes, ...this.#outlines.notes, ...this.#problems];
  }
}
