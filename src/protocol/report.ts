/** A place in a source file. Line and column count from 1. */
export interface Location {
  file: string;
  line: number;
  column: number;
}

export interface Parameter {
  name: string;
  type?: string;
  default?: string;
  optional: boolean;
  rest: boolean;
}

export interface Signature {
  /** The whole signature, such as `async save(path: string): Promise<void>`. `(…)` means "parameters unknown". */
  text: string;
  params: Parameter[];
  returns?: string;
  from: 'declaration' | 'jsdoc' | 'source' | 'arity';
  /**
   * The same with each type parameter's constraint in its place, and a rest parameter's named tuple spread out.
   * `generic` is the class that the remaining type parameters belong to, as in `Map<K, V>`.
   */
  plain?: Signature & { generic?: string };
}

export interface Member {
  name: string;
  /** The class that defines the member, or null for the value's own. */
  owner: string | null;
  flags: string[];
}

export interface Attribute extends Member {
  type: string;
  preview: string;
  state: 'value' | 'not-run' | 'threw' | 'uninitialized';
}

export interface Method extends Member {
  signatures: Signature[];
  doc?: string;
  location?: Location;
}

/** The top left corner of an array of records or of a matrix. */
export interface Table {
  kind: 'records' | 'matrix';
  totalRows: number;
  totalColumns: number;
  columns: { name: string; numeric: boolean }[];
  rowNames: string[];
  /** Cell previews. A missing cell is the empty string. */
  rows: string[][];
}

/** Members, or lines of text, that the report counts and does not list. */
export interface Omission {
  section: 'attributes' | 'methods' | 'internals' | 'text';
  owner: string | null;
  count: number;
  /** `folded`: inherited from a prototype that was left out. `limit`: the list was cut short. */
  reason: 'folded' | 'limit';
}

/** What is known about one value, as plain JSON. */
export interface Report {
  version: 1;
  /** `primitive`, `object`, `array`, `function`, `class`, `module`, `map` and so on. */
  kind: string;
  type: string;
  summary: string;
  /** A function's or a class's name. */
  name?: string;
  /** A collection's length, or a matrix's `2×3`. */
  size?: string;
  /** For a value that describes itself: what gave its `entries`, `table` or `text`, such as `toArray()`. */
  describedBy?: string;
  /** Nearest prototype first. */
  chain: { name: string; location?: Location }[];
  attributes: Attribute[];
  methods: Method[];
  internals: Attribute[];
  entries?: { total: number; items: Attribute[] };
  table?: Table;
  /** The value's text, by line: an error's message and stack, a hex dump, a long string. */
  text?: string[];
  /** Present when the value is callable. */
  signatures?: Signature[];
  doc?: string;
  location?: Location;
  omitted?: Omission[];
  notes: string[];
}

/** The name in a chain of a prototype that belongs to no class. */
export const PLAIN_PROTOTYPE = '(prototype)';
