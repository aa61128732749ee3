import type { Attribute, Location, Method, Report } from '../report.js';
import type { Doc, FunctionInfo, Source as SourceCode } from '../signatures/info.js';

// All that the explorer knows of a value. Everything here is plain data, so the value may as well be in another process.

/** Stands for one opened value until it is closed. */
export type Handle = number;

/** A run of items under one heading. Items are numbered from 0 through all the sections of an outline. */
export interface Section {
  kind: 'self' | 'text' | 'entries' | 'attributes' | 'methods' | 'internals' | 'chain' | 'notes';
  title: string;
  /** Never 0: an empty section is left out. */
  total: number;
  /** The width that lines up most of its names. */
  nameWidth: number;
}

export interface Outline {
  handle: Handle;
  /** The member that the value was opened from, or the name of the first value. */
  name: string;
  heading: Pick<Report, 'kind' | 'type' | 'name' | 'size' | 'chain'>;
  /** Stands above the list. */
  title: string;
  sections: Section[];
  /** Present when the entries can be seen as a table, one row each. */
  grid?: { rows: number; columns: number };
  /** How many members `all` would add. */
  folded: number;
  /** Present, from 0 to 1, until the filter has been through every member. */
  progress?: number;
  /** True when the filter stopped at its limit. */
  hasMoreMatches: boolean;
  isLoadingTypes: boolean;
}

/** What a refresh found. */
export type Change = 'changed' | 'added';

export type Item = { change?: Change } & (
  | { kind: 'attribute'; attribute: Attribute }
  | { kind: 'method'; method: Method }
  | { kind: 'text'; text: string }
);

/** An item, or with `column` one cell of its row. */
export interface Place {
  handle: Handle;
  index: number;
  column?: number;
}

/** From `start` up to but not including `end`. */
export interface Range {
  start: number;
  end: number;
}

export interface Cells {
  columns: string[];
  /** A cell that its row lacks is null. */
  rows: { label: string; cells: ({ attribute: Attribute; change?: Change } | null)[] }[];
}

export interface Detail {
  name: string;
  /** An expression that gives the member, when there is one. */
  path?: string;
  /** Absent for a function. */
  attribute?: Attribute;
  /** The start of a string, or a line of text. */
  text?: { lines: string[]; isCut: boolean };
  /** Owner, descriptor and the like, as labels and texts. */
  facts: [string, string][];
  doc?: Doc;
  callable?: Pick<FunctionInfo, 'signatures' | 'docs'>;
  /** The first members of an object. */
  members?: { items: Attribute[]; total: number };
  /** Of a function, or of a getter. */
  code?: SourceCode & { totalLines: number };
  location?: Location;
  /** The value as code, when it is a short primitive. */
  literal?: string;
  canOpen: boolean;
  canRun: boolean;
  canEdit: boolean;
}

/** How a value is listed. */
export interface Arrangement {
  /** Lists the members that every object has, too. */
  all: boolean;
  filter: string;
  /** Makes a table of entries that are ragged or mixed. */
  forcesTable: boolean;
  /** Text is wrapped to this. */
  width: number;
}

/** A value listed afresh, and where the item that was asked about now stands. */
export interface Relisted {
  outline: Outline;
  index: number;
}

export interface Differences {
  changed: number;
  added: number;
  removed: string[];
}

/** Every method may reject with an Error whose message is meant for the user. */
export interface Source {
  /** With no place, opens the first value. */
  open(place: Place | undefined, arrangement: Arrangement): Promise<Outline>;
  close(handle: Handle): Promise<void>;
  /** Also brings the list up to date with edits made elsewhere and with declarations that have arrived. */
  arrange(place: Place, arrangement: Arrangement): Promise<Relisted>;
  /** Takes an unfinished filter a few milliseconds further. */
  scan(handle: Handle): Promise<Outline>;
  /** Reads the value again. Items then carry what changed. */
  refresh(place: Place): Promise<Relisted & Differences>;
  /** The item that is number `position` of its section when nothing is filtered out, or the nearest. */
  locate(place: Place, position: number): Promise<number>;
  items(handle: Handle, items: Range): Promise<Item[]>;
  cells(handle: Handle, items: Range, columns: Range): Promise<Cells>;
  detail(place: Place): Promise<Detail>;
  /** Runs a getter with no guard. */
  run(place: Place): Promise<void>;
  /** Assigns the value of `code`. */
  edit(place: Place, code: string, signal: AbortSignal): Promise<void>;
  /** Resolves to false, and stores nothing, when the name is taken and `replace` is not set. */
  store(place: Place, name: string, replace: boolean): Promise<boolean>;
  /** A name for `store` that is free. */
  suggestName(place: Place): Promise<string>;
  /** Calls `listener` whenever declarations start to load, and when they arrive. */
  onTypes(listener: () => void): void;
}
