import type { Doc } from './declarations.js';
import type { Location, Method, Signature } from './report.js';
import type { Steps } from './steps.js';

/** A function's text as its author wrote it, through source maps. */
export interface Source {
  location: Location | undefined;
  firstLine: number;
  lines: string[];
}

export interface Overloads {
  /** At least one. */
  signatures: Signature[];
  /** The doc of each signature, in the same order. */
  docs: (Doc | undefined)[];
}

export interface Field {
  /** Such as `max?: number`, or a method's signature. */
  declaration: string;
  default?: string;
  description: string;
  isDeprecated: boolean;
  /** What the aliases in its type stand for, such as `Mode = 'lazy' | 'eager'`. */
  aliases: string[];
  /** Those of an object type that is written in place, and so has no name to be opened by. */
  fields: Field[];
}

/** What a type holds: its fields, or for an alias the `text` that it stands for. */
export interface OpenedType {
  /** The parameter that has the type. */
  parameter?: string;
  name?: string;
  text?: string;
  /** Required ones first. */
  fields: Field[];
  unlisted: number;
  /** True when fields are left out because an earlier type has them. */
  continues: boolean;
}

/** A function with the types of its parameters opened. */
export interface CallableDoc extends Overloads {
  opened: OpenedType[];
  /** True when a decorator has put another function in the method's place. */
  isDecorated?: boolean;
}

/** A member or a type that `:lookfor` found. */
export interface Hit {
  /** What `:doc` takes. */
  name: string;
  /** The sentence of its doc that has the words, or else the first. */
  sentence: string;
}

export interface DocumentedAttribute {
  name: string;
  isStatic: boolean;
  type: string;
  doc?: string;
}

/** Members by the class that defines them, and how many more there are. */
export interface MemberGroups<Member> {
  groups: { heading: string; items: Member[] }[];
  unlisted: number;
}

/** What `:doc` shows. A package that is one function has both `module` and `callable`. */
export interface DocPage {
  module?: { name: string; version?: string; file?: string; doc: Doc };
  callable?: CallableDoc & { location?: Location; inheritedFrom?: string };
  /** For anything else. */
  value?: { label: string; type: string; preview?: string; location?: Location; instanceOf?: string; doc?: Doc };
  /** For the name of a type, or of one of its fields. `namesakes` are the other types that the name could mean. */
  type?: { title: string; from: string; doc?: Doc; opened: OpenedType[]; namesakes: string[] };
  members?: { attributes: MemberGroups<DocumentedAttribute>; methods: MemberGroups<Method> };
  notes: string[];
}

export interface Manifest {
  name: string;
  version: string;
  description: string;
}

/** Each operation that takes `text` evaluates it, once, and takes the last value when it is blank. */
export interface Code {
  /** `text` may also name a module or a type. */
  doc(text: string): Steps<DocPage>;
  /** The best hits that have every phrase. A blank `text` searches the built-ins and the loaded packages instead. */
  lookFor(phrases: string[], text: string): Steps<{ hits: Hit[]; total: number; notes: string[] }>;
  modules(): { builtIn: string[]; installed: Manifest[] };
  source(text: string): Steps<Source & { origin: 'disk' | 'prompt' | 'elsewhere' }>;
  /** A subclass that overrides each method. */
  stub(text: string): Steps<string>;
}
