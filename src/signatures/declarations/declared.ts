import type { Parameter } from '../../report.js';

/** One overload, as its declaration spells it. */
export interface DeclaredSignature {
  /** The name it is declared under, when it was found by identity. A wrapper's own name means little. */
  name?: string;
  /** With the brackets: `<T, U extends T>`. */
  typeParameters?: string;
  /** Without the `this` parameter. */
  params: Parameter[];
  returns?: string;
  /** True for an overload that is called with `new`. */
  isConstructor?: boolean;
  /** The whole doc comment, delimiters included. */
  comment?: string;
}

export interface DeclaredAttribute {
  type?: string;
  comment?: string;
}
