import { isBuiltin as isNodeModule } from 'node:module';
import { boundParts } from '../../engine/functions.js';
import type { Callable } from '../../engine/reflect.js';
import type { SignatureReader, Site } from '../info.js';
import { builtIns, type Walked } from './built-in/index.js';
import { isBuiltIn } from './built-in/origin.js';
import type { DeclaredAttribute, DeclaredSignature } from './declared.js';
import { PackageQuestions } from './packages/index.js';

export type { DeclaredAttribute, DeclaredSignature } from './declared.js';

/** What declaration files say about live values. Every answer is undefined when the match is unsure. */
export interface DeclarationReader extends Pick<SignatureReader, 'isLoading' | 'loaded' | 'waitUntilLoaded' | 'notes'> {
  /** At least one overload. A bound function is answered for as it is, with its bound arguments already gone. */
  signaturesOf(fn: Callable, site?: Site): DeclaredSignature[] | undefined;
  attributeAt(site: Site): DeclaredAttribute | undefined;
  /** The overloads that a package declares for a member whose function is not at hand. */
  methodAt(site: Site): DeclaredSignature[] | undefined;
  /** The doc comment of a Node module, or of an installed package that is loaded. */
  moduleComment(name: string): string | undefined;
}

/** With `packages` false, only the built-in index is read and nothing ever loads. */
export function createDeclarationReader({ packages }: { packages: boolean }): DeclarationReader {
  const questions = new PackageQuestions();
  const fromPackages = packages ? questions : undefined;
  const walked: Walked = new Map();
  function signaturesOf(fn: Callable, site?: Site): DeclaredSignature[] | undefined {
    // With arguments bound, a declared function is no longer what its declaration says, wherever it has been put.
    const bound = boundParts(fn);
    if (bound && bound.args.length > 0 && signaturesOf(bound.target)) return undefined;
    return isBuiltIn(fn) ? builtIns().signaturesOf(fn, site, walked) : fromPackages?.signaturesOf(fn, site);
  }
  return {
    signaturesOf,
    attributeAt(site) {
      const declared = fromPackages?.memberAt(site) ?? builtIns().memberAt(site, walked);
      return declared && { type: declared.type, comment: declared.comment ?? declared.signatures?.[0]?.comment };
    },
    methodAt(site) {
      const { signatures, type } = fromPackages?.memberAt(site) ?? {};
      return type ? undefined : signatures;
    },
    moduleComment: (name) => (isNodeModule(name) ? builtIns() : fromPackages)?.moduleComment(name),
    get isLoading() {
      return questions.isLoading;
    },
    loaded: () => questions.loaded(),
    waitUntilLoaded: () => questions.waitUntilLoaded(),
    get notes() {
      return [...questions.notes];
    },
  };
}
