import { isBuiltin as isNodeModule } from 'node:module';
import type { DeclaredAttribute } from '../../../protocol/declarations.js';
import type { Steps } from '../../../protocol/steps.js';
import { boundParts } from '../../inspector/functions.js';
import type { Callable } from '../../inspector/reflect.js';
import type { Site } from '../info.js';
import { builtInDeclarations, isBuiltIn, type Walked } from './built-ins.js';
import type { Graph, MatchedSignature } from './graph.js';
import { PackageQuestions } from './packages/index.js';

export interface NamedGraph {
  graph: Graph;
  /** Undefined for the built-in index. */
  packageName?: string;
  /** The keys of the modules that can be imported. */
  entries: string[];
}

/** What declaration files say about live values, for one look at a value. Every answer is undefined when the match is unsure. */
export class DeclarationReader {
  readonly #packages: PackageQuestions | undefined;
  readonly #walked: Walked = new Map();

  /** With `packages` false, only the built-in index is read and nothing ever loads. */
  constructor({ packages }: { packages: boolean }) {
    this.#packages = packages ? new PackageQuestions() : undefined;
  }

  get isLoading(): boolean {
    return this.#packages?.isLoading ?? false;
  }

  get notes(): string[] {
    return [...(this.#packages?.notes ?? [])];
  }

  *loaded(): Steps<void> {
    if (this.#packages) yield* this.#packages.loaded();
  }

  /** At least one overload. A bound function is answered for as it is, with its bound arguments already gone. */
  signaturesOf(fn: Callable, site?: Site): MatchedSignature[] | undefined {
    // With arguments bound, a declared function is no longer what its declaration says, wherever it has been put.
    const bound = boundParts(fn);
    if (bound && bound.args.length > 0 && this.signaturesOf(bound.target)) return undefined;
    if (!isBuiltIn(fn)) return this.#packages?.signaturesOf(fn, site);
    return (site && this.#packages?.redeclared(fn, site)) ?? builtInDeclarations().signaturesOf(fn, site, this.#walked);
  }

  attributeAt(site: Site): DeclaredAttribute | undefined {
    const declared = this.#packages?.memberAt(site) ?? builtInDeclarations().memberAt(site, this.#walked);
    const { type, comment, signatures, isPrivate } = declared ?? {};
    return declared && { type, ...(isPrivate && { isPrivate }), comment: comment ?? signatures?.[0]?.comment };
  }

  /** The overloads that a package declares for a member whose function is not at hand. */
  methodAt(site: Site): MatchedSignature[] | undefined {
    const { signatures, type } = this.#packages?.memberAt(site) ?? {};
    return (type ? undefined : signatures) ?? this.#packages?.methodsBehind(site.receiver).get(String(site.key));
  }

  /** The keys of the methods that a package declares for a proxy. */
  keysBehind(proxy: object): string[] {
    return [...(this.#packages?.methodsBehind(proxy).keys() ?? [])].filter((key) => !key.startsWith('@@'));
  }

  /** The declarations of the packages in use, and then those of the language and Node. */
  graphs(): NamedGraph[] {
    const ofPackages = (this.#packages?.inUse() ?? []).map(({ owner, types: { graph, entries } }) => ({
      graph,
      entries,
      packageName: owner.name,
    }));
    const { graph } = builtInDeclarations();
    return [...ofPackages, { graph, entries: Object.keys(graph.modules) }];
  }

  /** The doc comment of a Node module, or of an installed package that is loaded. */
  moduleComment(name: string): string | undefined {
    return (isNodeModule(name) ? builtInDeclarations() : this.#packages)?.moduleComment(name);
  }
}
