import type { Callable } from '../../engine/reflect.js';
import type { SignatureReader, Site } from '../info.js';
import type { DeclaredAttribute, DeclaredSignature } from './declared.js';

export type { DeclaredAttribute, DeclaredSignature } from './declared.js';

/** What declaration files say about live values. Every answer is undefined when the match is unsure. */
export interface DeclarationReader extends Pick<SignatureReader, 'isLoading' | 'loaded' | 'waitUntilLoaded' | 'notes'> {
  /** At least one overload. A bound function is answered for as it is, with its bound arguments already gone. */
  signaturesOf(fn: Callable, site?: Site): DeclaredSignature[] | undefined;
  attributeAt(site: Site): DeclaredAttribute | undefined;
  /** The doc comment of a Node module, or of an installed package that is loaded. */
  moduleComment(name: string): string | undefined;
}

/** With `packages` false, only the built-in index is read and nothing ever loads. */
export function createDeclarationReader(_options: { packages: boolean }): DeclarationReader {
  return {
    signaturesOf: () => undefined,
    attributeAt: () => undefined,
    moduleComment: () => undefined,
    isLoading: false,
    loaded: async () => {},
    waitUntilLoaded() {},
    notes: [],
  };
}
