import type { MessagePort } from 'node:worker_threads';
import type { Parameter } from './report.js';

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
  /** Present when a type parameter has a constraint or a default, or belongs to the class. */
  plain?: PlainTypes;
  /** For each parameter, the records that hold the `TypeDefinition`s behind its type. */
  opens?: number[][];
}

/** A signature's types with each type parameter's constraint in its place. Null is a type that only the compiler can read. */
export interface PlainTypes {
  /** Those that are left. */
  typeParameters?: string;
  /** The class that the others which are left belong to, as in `Map<K, V>`. */
  generic?: string;
  params: (string | null)[];
  returns: string | null;
}

export interface DeclaredAttribute {
  type?: string;
  /** Declared `private` or `protected`. */
  isPrivate?: boolean;
  /** The whole doc comment, delimiters included. */
  comment?: string;
}

/** A doc comment taken apart. The texts are Markdown. */
export interface Doc {
  description: string;
  isDeprecated?: boolean;
  /** `param` tags have the parameter's name as `subject`. */
  tags: { name: string; subject?: string; text: string }[];
}

/** A function or a class in a source file. */
export interface Outlined {
  /** The offsets from its first token to its body. A class has a second such range for its constructor. */
  heads: [number, number][];
  /** The names of the parameters that the running code has. */
  names: string[];
  /** Empty for a class with no constructor. */
  overloads: DeclaredSignature[];
  /** What the overloads' `opens` refer to: the types that the same file declares. */
  records: GraphRecord[];
  isAsync: boolean;
  isGenerator: boolean;
  /** Only a class has these. */
  members?: { comment: string | undefined; declared: OutlinedMember[] };
}

export interface OutlinedMember extends DeclaredAttribute {
  name: string;
  isStatic: boolean;
  /** For a method with a decorator, which may have put another function in its place. */
  decorated?: Outlined;
}

// What the compiler learns from declaration files, as plain JSON. A "shape" is an object type: a module, a class, its
// instances, an interface. Shapes and records are referred to by their index. A well-known symbol's key is `@@name`.

export type Table = Record<string, number>;

/** The little that is needed to walk a shape beside a live value. */
export interface Shape {
  /** The name of the class or interface whose instances have this shape. */
  name?: string;
  /** The shapes of the members that have members of their own. */
  links?: Table;
  /** The record that holds its `Members`. */
  members: number;
}

/** Each key leads to the record that holds its `Declaration`. */
export interface Members {
  /** The methods that every value of the shape has. */
  methods: Table;
  /** Attributes and optional methods. */
  others: Table;
  /** How the value itself is called. */
  call?: number;
}

export interface Declaration extends DeclaredAttribute {
  signatures?: DeclaredSignature[];
  /** For how a shape is called: the name of the function that declares it. */
  name?: string;
}

/** An interface, a class, an alias, an enum or an object type that is written in place. */
export interface TypeDefinition {
  name?: string;
  comment?: string;
  /** What an alias or an enum stands for. */
  text?: string;
  /** Those that `text` is written in, with the brackets. */
  typeParameters?: string;
  /** The types that `text` is made of. */
  opens?: number[];
  /** Inherited ones too. An optional one's key ends in `?`. */
  fields?: Record<string, [declaration: number, ...opens: number[]]>;
  /** True for a type that a caller writes as an object literal. */
  isData?: boolean;
}

export type GraphRecord = Members | Declaration | TypeDefinition;

/** A type's name with its namespaces, such as `fs.Mode`, and the record that holds its `TypeDefinition`. */
export type NamedType = [path: string, record: number];

export interface DeclaredModule {
  shape: number;
  comment?: string;
}

export interface GraphData {
  shapes: Shape[];
  /** By name for Node's modules, and by the path of the JavaScript file for a package's. */
  modules: Record<string, DeclaredModule>;
  types: NamedType[];
}

/** The first line of the built-in index's file of shapes. The shapes' names and the named types follow, and then the shapes. */
export interface BuiltInHeader extends Pick<GraphData, 'modules'> {
  /** The globals that the engine defines. Node's own are often lazy, so they are never walked. */
  languageGlobals: string[];
}

/** The key under which the built-in index lists the global object among its modules. */
export const GLOBAL_MODULE = 'globalThis';
export const RECORDS_PER_PIECE = 32;

// What the main thread and the worker say to each other.

export interface Package {
  /** The name it is imported by. */
  name: string;
  directory: string;
}

export interface Request extends Package {
  /** The package's JavaScript files that the process has loaded. They tell which of its entry points are in use. */
  files: string[];
  cacheFile: string | undefined;
}

/** Asks for the outline of one of the user's own files. */
export interface OutlineRequest {
  file: string;
  text: string;
}

export interface PackageData extends GraphData {
  records: GraphRecord[];
  /** The keys of `modules` that other packages import. */
  entries: string[];
  notes: string[];
  /** The identity of each path that was read or looked for. */
  stamps: Record<string, string>;
}

export interface WorkerSetup {
  /** Carries requests in, and in the same order each `Answer` back as JSON. */
  port: MessagePort;
  /** Counts the replies, so that a thread can block until the next. */
  replies: Int32Array;
}

export function noDeclarations(note: string): PackageData {
  return { shapes: [], modules: {}, types: [], records: [], entries: [], notes: [note], stamps: {} };
}
