import type { CallableDoc, DocPage, Source } from './code.js';
import type { Doc } from './declarations.js';
import type { Attribute, Location, Method, Report } from './report.js';
import type { ColumnSummary } from './statistics.js';
import type { Steps } from './steps.js';
import type { Subject } from './values.js';

// All that the explorer knows of a value. Everything here is plain data, so the value may as well be in another process.

/** Stands for one opened value until it is closed. */
export type Handle = number;

/** A run of items under one heading. Items are numbered from 0 through all the sections of an outline. */
export interface Section {
  kind: 'self' | 'text' | 'entries' | 'attributes' | 'methods' | 'internals' | 'chain' | 'notes';
  title: string;
  /** Never 0: an empty section is left out. */
  total: number;
  /** Less than the total when some of them are open in place, with their own members as items. */
  members: number;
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
  /** True when its entries or its text are what the value says of itself. Its real attributes follow them. */
  isSelfDescribed: boolean;
  sections: Section[];
  /** Present when the entries can be seen as a table, one row each. */
  grid?: { kind: 'records' | 'matrix'; rows: number; columns: number };
  /** How many members `all` would add. */
  folded: number;
  /** Present, from 0 to 1, until the filter has been through every member. */
  progress?: number;
  /** True when the filter stopped at its limit. */
  hasMoreMatches: boolean;
  /** How many rows are left out because the condition threw. */
  rowsThatThrew: number;
  /** True when the last reading evaluated the value's expression again. */
  isFollowed: boolean;
  isLoadingTypes: boolean;
}

/** What a refresh found. */
export type Change = 'changed' | 'added';

/** `depth` counts the open members that it stands in. */
export type Item = { depth: number; change?: Change } & (
  | { kind: 'attribute'; attribute: Attribute }
  | { kind: 'method'; method: Method }
  | { kind: 'text'; text: string }
);

/** An item, or with `column` one cell of its row. */
export interface Selection {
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
  callable?: CallableDoc;
  /** The first members of an object. */
  members?: { items: Attribute[]; total: number };
  /** Of a function, or of a getter. */
  code?: Source & { totalLines: number };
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
  /** An expression of a row's columns, which decides whether the row is shown. */
  where?: string;
  sort?: { column: number; isDescending: boolean };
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

/** Which members are to be open in place: those down to `depth`, and no others. */
export interface Unfolding {
  /** At 0 the selection is folded, or else the member that it stands in. */
  depth: number;
  /** Acts on every member of the value, and not on the selection alone. */
  isWhole: boolean;
}

export interface Search {
  text: string;
  direction: 1 | -1;
  /** Selects a match in a table's cell, and does not open its row. */
  prefersCell: boolean;
}

export interface Found {
  index: number;
  column?: number;
  /** Which match it is, from 1. */
  number: number;
  total: number;
  /** True when a limit ended the search. */
  isCut: boolean;
}

/** Where the explorer starts: at a value, or at the user's variables. Each refresh evaluates `followed` again. */
export type Root = (Subject & { followed?: string }) | 'variables';

export interface Pages {
  /** Opens the first value. */
  start(root: Root, arrangement: Arrangement): Outline;
  /** Lets go of every value that is open. */
  end(): void;
  open(selection: Selection, arrangement: Arrangement): Outline;
  close(handle: Handle): void;
  /** Also brings the list up to date with edits made elsewhere and with declarations that have arrived. */
  arrange(selection: Selection, arrangement: Arrangement): Steps<Relisted>;
  /** Takes an unfinished filter a few milliseconds further. */
  scan(handle: Handle): Outline;
  /** Reads the value again. Items then carry what changed, and while it is watched what changed just before. */
  refresh(selection: Selection, isWatched: boolean): Steps<Relisted & Differences>;
  unfold(selection: Selection, unfolding: Unfolding): Steps<Relisted & { isCut: boolean }>;
  /** Selects the next match anywhere in the value, or the previous one, and opens the members on the way to it. */
  find(selection: Selection, search: Search): Steps<Relisted & Found>;
  /** The item that has this number in its section when nothing is filtered out, or the nearest. */
  locate(selection: Selection, number: number): number;
  items(handle: Handle, items: Range): Item[];
  cells(handle: Handle, items: Range, columns: Range): Cells;
  /** Of the rows that are shown. */
  summarise(handle: Handle, column: number): Steps<ColumnSummary>;
  detail(selection: Selection): Detail;
  /** The page on a type's name, such as `PoolConfig` or `PoolConfig.ssl`. It runs nothing. */
  typePage(name: string): DocPage;
  /** Runs a getter with no guard. */
  run(selection: Selection): void;
  /** Assigns the value of `code`. */
  edit(selection: Selection, code: string): Steps<void>;
  /** Returns false, and stores nothing, when the name is taken and `replace` is not set. */
  store(selection: Selection, name: string, replace: boolean): boolean;
  /** The same for the entries that are shown, as a new array in their order. */
  storeRows(handle: Handle, name: string, replace: boolean): Steps<boolean>;
  /** A name for either that is free. */
  suggestName(selection: Selection | 'rows'): string;
  /** True when an item or a detail so far lacked declarations that are still being read. */
  isLoadingTypes(): boolean;
  /** Waits for them. Items and details are then made afresh. */
  awaitTypes(): Steps<void>;
}
