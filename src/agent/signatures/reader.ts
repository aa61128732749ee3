import { types } from 'node:util';
import type { CallableDoc } from '../../protocol/code.js';
import type { Doc } from '../../protocol/declarations.js';
import type { Steps } from '../../protocol/steps.js';
import { isWrittenInNode } from '../inspector/functions.js';
import {
  type Callable,
  functionName,
  isCallable,
  isClassSyntax,
  isNative,
  ownDescriptor,
  ownValue,
  unboundName,
} from '../inspector/reflect.js';
import type { MatchedSignature } from './declarations/graph.js';
import { DeclarationReader } from './declarations/index.js';
import { withPrototypes } from './declarations/walk.js';
import { parseDocComment } from './doc-comment.js';
import { parseFunction } from './from-source.js';
import type { AttributeInfo, FunctionInfo, Site } from './info.js';
import { noteTypeNames, openParameters } from './opened-types.js';
import { Outlines } from './outlines.js';
import {
  distinct,
  type Naming,
  nameOfKey,
  type Overload,
  plainestFirst,
  toSignature,
  withDefaults,
  withoutBound,
} from './overload.js';
import { constructingBase, unwrap } from './unwrap.js';
import { declaredMember, decoratedMethod, type Written, writtenAttribute, writtenOf } from './written.js';

/** The class's description, and then its constructor's. */
function docOf(comment: string | undefined, classComment: string | undefined): Doc | undefined {
  const first = classComment ?? comment;
  if (first === undefined) return undefined;
  if (comment === undefined || comment === first) return parseDocComment(first);
  const docs = [first, comment].map(parseDocComment);
  return {
    description: [...new Set(docs.map((doc) => doc.description))].filter(Boolean).join('\n\n'),
    isDeprecated: docs.some(isDeprecation),
    tags: docs.flatMap(({ tags }) => tags),
  };
}

function isDeprecation(doc: Doc | undefined): boolean {
  return doc?.isDeprecated ?? false;
}

/** Native code has no comments, and those above Node's own functions are not read. */
function isUncommented(fn: Callable): boolean {
  return isNative(fn) || (!isClassSyntax(fn) && isWrittenInNode(fn));
}

/** What follows from a function's overloads and their docs. */
function infoOf(overloads: Overload[], docs: (Doc | undefined)[], naming: Naming, isDecorated = false): FunctionInfo {
  const signatures = overloads.map((overload) => toSignature(overload, naming));
  noteTypeNames(overloads[0]);
  const open = (): CallableDoc => ({ signatures, docs, opened: openParameters(overloads), isDecorated });
  return { signatures, docs, open, locate: () => undefined, isDeprecated: docs.every(isDeprecation), isDecorated };
}

/** For a method of which only the declaration is at hand. */
export function declaredInfo(name: string, declared: MatchedSignature[]): FunctionInfo {
  const overloads = asOverloads(declared);
  const docs = overloads.map(({ comment }) => docOf(comment, undefined));
  return infoOf(overloads, docs, { name, isAsync: false, isGenerator: false });
}

function asOverloads(declared: MatchedSignature[]): Overload[] {
  return plainestFirst(distinct(declared.map((one) => ({ ...one, from: 'declaration' }))));
}

/** The override's own words, and its base's where it has none. */
function inheritDoc(own: Doc | undefined, base: Doc): Doc {
  const tags = own?.tags.filter(({ name }) => name.toLowerCase() !== 'inheritdoc') ?? [];
  const inherited = base.tags.filter(({ name }) => name !== 'deprecated' && !tags.some((tag) => tag.name === name));
  return { description: base.description, isDeprecated: own?.isDeprecated, tags: [...tags, ...inherited] };
}

const NO_DESCRIPTION = /^\s*(\{@inheritdoc[^}]*\}\s*)?$/i;

/**
 * Answers questions about functions for one look at a value, and runs none of their code. It chooses the best source for
 * each: declarations, then what its author wrote, then its arity.
 */
export class SignatureReader {
  readonly declarations: DeclarationReader;
  readonly #outlines: Outlines;
  readonly #problems = new Set<string>();

  constructor(options: { packages: boolean }) {
    this.declarations = new DeclarationReader(options);
    this.#outlines = new Outlines(options.packages);
  }

  /** The signatures are named after the site's key, or with no site after the function. A class gives its constructor's. */
  functionInfo(fn: Callable, site?: Site): FunctionInfo {
    const { target, boundCount } = unwrap(fn);
    const base = constructingBase(target);
    const asItIs = target === fn ? undefined : this.#declared(fn, site);
    const decorated =
      site && !isUncommented(target) ? decoratedMethod(target, site, (type) => this.#written(type)) : undefined;
    const written = decorated ?? (isUncommented(target) ? undefined : this.#written(target));
    const overloads =
      asItIs ??
      withoutBound(decorated?.overloads ?? this.#overloads(target, base, target === fn ? site : undefined), boundCount);
    const naming = {
      name: site
        ? nameOfKey(site.key)
        : (overloads[0]?.name ?? unboundName(functionName(types.isProxy(fn) ? target : fn))),
      isAsync: written?.isAsync ?? types.isAsyncFunction(target),
      isGenerator: written?.isGenerator ?? types.isGeneratorFunction(target),
    };
    const docs = overloads.map(({ comment }) => docOf(comment, written?.classComment));
    const baseDoc =
      site && docs.every((doc) => NO_DESCRIPTION.test(doc?.description ?? '')) && this.#overriddenDoc(site);
    return {
      ...infoOf(
        overloads,
        baseDoc ? docs.map((doc) => inheritDoc(doc, baseDoc)) : docs,
        naming,
        decorated !== undefined,
      ),
      locate: () => (written ?? this.#written(target)).location,
      inheritedFrom: base && functionName(base),
    };
  }

  /** The doc of the method that a site's overrides. What `Object.prototype` says fits no class in particular. */
  #overriddenDoc({ key, holder }: Site): Doc | undefined {
    const base = withPrototypes(holder)
      .slice(1)
      .find((link) => ownDescriptor(link, key));
    const fn = base && key !== 'constructor' && ownValue(base, key);
    return base && isCallable(fn)
      ? this.functionInfo(fn, { key, holder: base, receiver: base }).docs.find((doc) => doc?.description)
      : undefined;
  }

  #overloads(fn: Callable, base: Callable | undefined, site?: Site): Overload[] {
    const declared = this.#declared(fn, site);
    if (isUncommented(fn))
      return declared ? withDefaults(declared, parseFunction(fn).overload.params) : [parseFunction(fn).overload];
    const { overloads } = this.#written(fn);
    if (declared) {
      // A doc above an implementation is not copied to the declarations of its overloads.
      const comment = declared[0]?.comment ? undefined : overloads[0]?.comment;
      const merged = withDefaults(declared, parseFunction(base ?? fn).overload.params);
      return comment ? merged.map((overload) => ({ ...overload, comment: overload.comment ?? comment })) : merged;
    }
    return base ? this.#inherited(base) : overloads;
  }

  /** The base's type parameters, result and description are not the subclass's. */
  #inherited(base: Callable): Overload[] {
    const all = this.#overloads(base, undefined);
    const constructors = all.filter(({ isConstructor }) => isConstructor);
    return (constructors.length > 0 ? constructors : all).map(({ params, isOpen = false, from, opens, graph }) => ({
      params,
      opens,
      graph,
      isOpen,
      from,
      isConstructor: true,
    }));
  }

  #declared(fn: Callable, site: Site | undefined): Overload[] | undefined {
    const declared = this.declarations.signaturesOf(fn, site);
    return declared && asOverloads(declared);
  }

  #written(fn: Callable): Written {
    const written = writtenOf(fn, this.#outlines);
    if (written.problem) this.#problems.add(written.problem);
    return written;
  }

  attributeInfo(site: Site): AttributeInfo | undefined {
    const found = this.declarations.attributeAt(site) ?? writtenAttribute(site, (fn) => this.#written(fn));
    return found && { type: found.type, doc: docOf(found.comment, undefined) };
  }

  /** Whether a declaration file mentions the member. */
  isDeclared(site: Site): boolean {
    return this.declarations.attributeAt(site) !== undefined;
  }

  /** Whether TypeScript declares the member `private` or `protected`. */
  isPrivate(site: Site): boolean {
    return (
      (this.declarations.attributeAt(site) ?? declaredMember(site, (type) => this.#written(type)))?.isPrivate === true
    );
  }

  /** The doc of one of Node's modules, or of an installed package that is loaded. */
  moduleDoc(name: string): Doc | undefined {
    return docOf(this.declarations.moduleComment(name), undefined);
  }

  /** For a getter that was not run, or a name behind a proxy: the method that a package declares there, if it does. */
  declaredMethod(site: Site): FunctionInfo | undefined {
    const declared = this.declarations.methodAt(site);
    return declared?.length ? declaredInfo(nameOfKey(site.key), declared) : undefined;
  }

  /** True when an answer so far lacked declarations that are still being read. Ask again once they are. */
  get isLoading(): boolean {
    return this.declarations.isLoading || this.#outlines.isLoading;
  }

  /** Pauses until those declarations are read or given up on. */
  *loaded(): Steps<void> {
    yield* this.declarations.loaded();
    while (this.#outlines.isLoading) yield { forTypes: {} };
  }

  /** What went wrong with declaration files and source maps, for the report's notes. */
  get notes(): string[] {
    return [...this.declarations.notes, ...this.#outlines.notes, ...this.#problems];
  }
}
