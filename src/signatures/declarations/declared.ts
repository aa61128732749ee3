import type { Parameter } from '../../report.js';
import type { Comment } from '../info.js';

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
  comment?: Comment;
}

/** An overload straight from a file. */
export type PrintedSignature = Omit<DeclaredSignature, 'comment'> & { comment?: string };

export interface DeclaredAttribute {
  type?: string;
  comment?: Comment;
}
