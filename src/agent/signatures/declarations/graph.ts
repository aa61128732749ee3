import type {
  Declaration,
  DeclaredSignature,
  GraphData,
  GraphRecord,
  Members,
  NamedType,
  Shape,
  Table,
  TypeDefinition,
} from '../../../protocol/declarations.js';

export function entryOf<Value>(table: Record<string, Value> | undefined, key: string): Value | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** An overload, with the graph that its `opens` refer to. */
export interface MatchedSignature extends DeclaredSignature {
  graph?: Graph;
}

export interface GraphSource {
  modules: GraphData['modules'];
  shape(index: number): Shape | undefined;
  /** Every shape's name, in order. */
  names(): (string | undefined | null)[];
  record(index: number): GraphRecord | undefined;
  types(): NamedType[];
}

/** Looks up shapes and their members in the built-in index, or in what was read of a package. */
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
    return this.declaration(entryOf(methods, key) ?? entryOf(others, key));
  }

  call(shape: number): Declaration | undefined {
    return this.declaration(this.members(shape).call);
  }

  namedTypes(): NamedType[] {
    return this.#source.types();
  }

  definition(index: number): TypeDefinition {
    return this.#source.record(index) as TypeDefinition;
  }

  declaration(index: number | undefined): Declaration | undefined {
    return index === undefined ? undefined : (this.#source.record(index) as Declaration | undefined);
  }
}

/** A record may still be JSON. */
export function graphOf({ modules, shapes, types, records }: GraphData & { records: (GraphRecord | string)[] }): Graph {
  return new Graph({
    modules,
    shape: (index) => shapes[index],
    names: () => shapes.map(({ name }) => name),
    record(index) {
      const record = records[index];
      if (typeof record === 'string') records[index] = JSON.parse(record);
      return records[index] as GraphRecord | undefined;
    },
    types: () => types,
  });
}
