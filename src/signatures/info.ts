import type { Callable } from '../engine/reflect.js';
import type { Location, Signature } from '../report.js';

/** Where a member was found. A declaration often belongs to the place and not to the function. */
export interface Site {
  key: string | symbol;
  /** The object that has the member as its own: the receiver, or one of its prototypes. */
  holder: object;
  /** The value being looked at. */
  receiver: unknown;
}

/** A doc comment taken apart. The texts are Markdown. */
export interface Doc {
  description: string;
  isDeprecated?: boolean;
  /** `param` tags have the parameter's name as `subject`. */
  tags: { name: string; subject?: string; text: string }[];
}

/** A doc comment with its description worked out, and each tag's text as it was written. */
export interface SplitComment {
  description: string;
  isDeprecated?: boolean;
  blocks?: string[];
}

/** A whole doc comment, delimiters included, or one that the build has split for the built-in index. */
export type Comment = string | SplitComment;

export interface FunctionInfo {
  /** At least one. */
  signatures: Signature[];
  /** The doc of each signature, in the same order. */
  docs: (Doc | undefined)[];
  /** Worked out when asked for, since a panel shows no method's location. */
  locate(): Location | undefined;
  isDeprecated: boolean;
  /** For a class with no constructor of its own: the name of the base class whose constructor it uses. */
  inheritedFrom?: string;
}

export interface AttributeInfo {
  type: string | undefined;
  doc: Doc | undefined;
}

/** A function's text as its author wrote it, through source maps. */
export interface Source {
  location: Location | undefined;
  firstLine: number;
  lines: string[];
}

/** Answers questions about functions for one look at a value. It runs none of their code. */
export interface SignatureReader {
  /** The signatures are named after the site's key, or with no site after the function. A class gives its constructor's. */
  functionInfo(fn: Callable, site?: Site): FunctionInfo;
  attributeInfo(site: Site): AttributeInfo | undefined;
  /** Whether a declaration file mentions the member. */
  isDeclared(site: Site): boolean;
  /** The doc of one of Node's modules, or of an installed package that is loaded. */
  moduleDoc(name: string): Doc | undefined;
  /** For a getter that was not run: the method that a package declares in its place, if it does. */
  declaredMethod(site: Site): FunctionInfo | undefined;
  /** True when an answer so far lacked declarations that are still being read. Ask again once they are. */
  readonly isLoading: boolean;
  /** Resolves, and never rejects, when those declarations are read or given up on. */
  loaded(): Promise<void>;
  /** Blocks the thread until then. */
  waitUntilLoaded(): void;
  /** What went wrong with declaration files and source maps, for the report's notes. */
  readonly notes: string[];
}
