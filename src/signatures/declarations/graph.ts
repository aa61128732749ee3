import type { DeclaredAttribute, DeclaredSignature } from './declared.js';

// What the compiler learns from declaration files, as plain JSON. A "shape" is an object type: a module, a class, its
// instances, an interface. Shapes and records are referred to by their index. A well-known symbol's key is `@@name`.

export type Table = Record<string, number>;

/** With no name, the module itself is the class. */
export interface NodeClass {
  module: string;
  name?: string;
}

/** The little that is needed to walk a shape beside a live value. */
export interface Shape {
  /** The name of the class or interface whose instances have this shape. */
  name?: string;
  /** The shapes of the members that have members of their own. The built-in index keeps them as JSON until needed. */
  links?: Table | string;
  /** Where a package's shape inherits the members that it does not list. */
  base?: NodeClass;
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

export type GraphRecord = Members | Declaration;

export interface DeclaredModule {
  shape: number;
  comment?: string;
}

export interface GraphData {
  shapes: Shape[];
  /** By name for Node's modules, and by the path of the JavaScript file for a package's. */
  modules: Record<string, DeclaredModule>;
}

export interface BuiltInOutline extends GraphData {
  /** The globals that the engine defines. Node's own are often lazy, so they are never walked. */
  languageGlobals: string[];
}

/** The key under which the built-in index lists the global object among its modules. */
export const GLOBAL_MODULE = 'globalThis';
export const RECORDS_PER_PIECE = 32;

export function entryOf<Value>(table: Record<string, Value> | undefined, key: string): Value | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

export interface GraphSource {
  record(index: number): GraphRecord | undefined;
  inherited?(base: NodeClass, key: string): Declaration | undefined;
}

export class Graph {
  readonly shapes: Shape[];
  readonly modules: GraphData['modules'];
  readonly #source: GraphSource;
  #names: (string | undefined)[] | undefined;

  constructor({ shapes, modules }: GraphData, source: GraphSource) {
    this.shapes = shapes;
    this.modules = modules;
    this.#source = source;
  }

  shapesNamed(name: string): number[] {
    this.#names ??= this.shapes.map((shape) => shape.name);
    const found: number[] = [];
    for (let at = this.#names.indexOf(name); at >= 0; at = this.#names.indexOf(name, at + 1)) found.push(at);
    return found;
  }

  links(shape: number): Table | undefined {
    const linked = this.shapes[shape];
    if (typeof linked?.links === 'string') linked.links = JSON.parse(linked.links) as Table;
    return linked?.links as Table | undefined;
  }

  link(shape: number, key: string): number | undefined {
    return entryOf(this.links(shape), key);
  }

  members(shape: number): Members {
    return (
      (this.#source.record(this.shapes[shape]?.members ?? -1) as Members | undefined) ?? { methods: {}, others: {} }
    );
  }

  member(shape: number, key: string): Declaration | undefined {
    const { methods, others } = this.members(shape);
    const base = this.shapes[shape]?.base;
    return (
      this.#declaration(entryOf(methods, key) ?? entryOf(others, key)) ?? (base && this.#source.inherited?.(base, key))
    );
  }

  call(shape: number): Declaration | undefined {
    return this.#declaration(this.members(shape).call);
  }

  #declaration(index: number | undefined): Declaration | undefined {
    return index === undefined ? undefined : (this.#source.record(index) as Declaration | undefined);
  }
}
