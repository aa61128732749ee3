import { isBuiltin as isNodeModule } from 'node:module';
import type { DeclaredAttribute } from '../../../protocol/declarations.js';
import type { Steps } from '../../../protocol/steps.js';
import { boundParts } from '../../inspector/functions.js';
import type { Callable } from '../../inspector/reflect.js';
import type { Site } from '../info.js';
import { builtIns, isBuiltIn, type Walked } from './built-ins.js';
import type { Graph, MatchedSignature } from './graph.js';
import { PackageQuestions } from './packages/index.js';

export interface NamedGraph {
  graph: Graph;
  /** Undefined for the built-in index. */
  packageName?: string;
  /** The keys of the modules that can be imported. */
  entries: string[];
}

/** What declaration files say about live values. Every answer is undefined when the match is unsure. */
export interface DeclarationReader {
  readonly isLoading: boolean;
  readonly notes: string[];
  loaded(): Steps<void>;
  /** At least one overload. A bound function is answered for as it is, with its bound arguments already gone. */
  signaturesOf(fn: Callable, site?: Site): MatchedSignature[] | undefined;
  attributeAt(site: Site): DeclaredAttribute | undefined;
  /** The overloads that a package declares for a member whose function is not at hand. */
  methodAt(site: Site): MatchedSignature[] | undefined;
  keysBehind(proxy: object): string[];
  graphs(): NamedGraph[];
  /** The doc comment of a Node module, or of an installed package that is loaded. */
  moduleComment(name: string): string | undefined;
}

/** With `packages` false, only the built-in index is read and nothing ever loads. */
export function createDeclarationReader({ packages }: { packages: boolean }): DeclarationReader {
  const questions = new PackageQuestions();
  const fromPackages = packages ? questions : undefined;
  const walked: Walked = new Map();
  function signaturesOf(fn: Callable, site?: Site): MatchedSignature[] | undefined {
    // With arguments bound, a declared function is no longer what its declaration says, wherever it has been put.
    const bound = boundParts(fn);
    if (bound && bound.args.length > 0 && signaturesOf(bound.target)) return undefined;
    if (!isBuiltIn(fn)) return fromPackages?.signaturesOf(fn, site);
    const redeclared = site && fromPackages?.redeclared(fn, site);
    return redeclared ?? builtIns().signaturesOf(fn, site, walked);
  }
  return {
    signaturesOf,
    attributeAt(site) {
      const declared = fromPackages?.memberAt(site) ?? builtIns().memberAt(site, walked);
      const { type, comment, signatures, isPrivate } = declared ?? {};
      return declared && { type, ...(isPrivate && { isPrivate }), comment: comment ?? signatures?.[0]?.comment };
    },
    methodAt(site) {
      const { signatures, type } = fromPackages?.memberAt(site) ?? {};
      return (type ? undefined : signatures) ?? fromPackages?.methodsBehind(site.receiver).get(String(site.key));
    },
    keysBehind: (proxy) =>
      [...(fromPackages?.methodsBehind(proxy).keys() ?? [])].filter((key) => !key.startsWith('@@')),
    graphs: () => [
      ...(fromPackages?.inUse() ?? []).map(({ owner, types }) => ({
        graph: types.graph,
        packageName: owner.name,
        entries: types.entries,
      })),
      { graph: builtIns().graph, entries: Object.keys(builtIns().graph.modules) },
    ],
    moduleComment: (name) => (isNodeModule(name) ? builtIns() : fromPackages)?.moduleComment(name),
    get isLoading() {
      return questions.isLoading;
    },
    loaded: () => questions.loaded(),
    get notes() {
      return [...questions.notes];
    },
  };
}
