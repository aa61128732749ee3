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
  /** The shapes of the members that have members of their own. */
  links?: Table;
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

/** The first line of the built-in index's outline. The shapes' names are on the second, and then each has a line. */
export interface BuiltInOutline extends Pick<GraphData, 'modules'> {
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
  modules: GraphData['modules'];
  shape(index: number): Shape | undefined;
  /** Every shape's name, in order. */
  names(): (string | undefined | null)[];
  record(index: number): GraphRecord | undefined;
  inherited?(base: NodeClass, key: string): Declaration | undefined;
}

export class Graph {
  readonly modules: GraphData['modules'];
  readonly #source: GraphSource;
  #names: (string | undefined | null)[] | undefined;

  constructor(source: GraphSource) {
    this.modules = source.modules;
    this.#source = source;
  }

  allShapes(): number[] {
    this.#names ??= this.#source.names();
    return [...this.#names.keys()];
  }

  nameOf(shape: number): string | undefined {
    return this.#source.shape(shape)?.name;
  }

  shapesNamed(name: string): number[] {
    this.#names ??= this.#source.names();
    const found: number[] = [];
    for (let at = this.#names.indexOf(name); at >= 0; at = this.#names.indexOf(name, at + 1)) found.push(at);
    return found;
  }

  links(shape: number): Table | undefined {
    return this.#source.shape(shape)?.links;
  }

  link(shape: number, key: string): number | undefined {
    return entryOf(this.links(shape), key);
  }

  members(shape: number): Members {
    return (
      (this.#source.record(this.#source.shape(shape)?.members ?? -1) as Members | undefined) ?? {
        methods: {},
        others: {},
      }
    );
  }

  member(shape: number, key: string): Declaration | undefined {
    const { methods, others } = this.members(shape);
    const own = this.#declaration(entryOf(methods, key) ?? entryOf(others, key));
    const base = own ? undefined : this.#source.shape(shape)?.base;
    return base ? this.#source.inherited?.(base, key) : own;
  }

  call(shape: number): Declaration | undefined {
    return this.#declaration(this.members(shape).call);
  }

  #declaration(index: number | undefined): Declaration | undefined {
    return index === undefined ? undefined : (this.#source.record(index) as Declaration | undefined);
  }
}
