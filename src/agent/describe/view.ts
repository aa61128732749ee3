import type { Reading } from '../inspector/guard.js';
import type { Callable } from '../inspector/reflect.js';
import type { InspectionOptions } from './inspection.js';

/** A place in a value that holds another value: a property, an entry, a `#` member or something the engine keeps. */
export interface Slot {
  /** As shown: `radius`, `'read only'`, `[Symbol(tag)]`, `#cache`, `0`, `[[Target]]`, or a Map's key. */
  readonly name: string;
  /** The class that defines it, or null for the value's own. */
  readonly owner: string | null;
  readonly flags: string[];
  /** For a property or a `#` member: its key, the object it stands on, and the value it was reached from. */
  readonly property?: { key: string | symbol; holder: object; receiver: unknown; descriptor?: PropertyDescriptor };
  /** Harmless: a getter runs under the guard, on the view's time budget. The answer is kept. */
  read(): Reading;
  /** What `read` gives, on one line of about `width` characters. */
  preview(width?: number): string;
  /** Present for a getter. Runs it with no guard, which only the user may ask for. `read` then gives this answer. */
  run?(): Reading;
  /** Present when the slot can be assigned. Setters run. Throws the reason when the value refuses. */
  write?(value: unknown): void;
  /** The expression that reaches the slot, given the one for its parent. Absent when none does. */
  pathFrom?(parent: string): string;
}

/** Slots made a page at a time, so that a list of millions costs nothing until it is looked at. */
export interface SlotList {
  readonly total: number;
  slice(start: number, end: number): Slot[];
}

/** An array of records or a matrix, seen as rows and columns. */
export interface Grid {
  readonly kind: 'records' | 'matrix';
  readonly totalRows: number;
  readonly totalColumns: number;
  /** The class of the rows that were read, when they share one and it is not Object or Array. */
  readonly rowType?: string;
  rowName(row: number): string;
  columnName(column: number): string;
  /** The key of a column's cells in their rows. Undefined for the column that holds a row which is a plain value. */
  keyAt(column: number): string | symbol | undefined;
  /** What holds a row's cells: the row, or the data that it gives of itself. */
  dataIn(row: unknown): unknown;
  /** Some cells of a row, undefined where it lacks one. A slot's path starts at the whole array. */
  cells(row: number, columns: number[]): (Slot | undefined)[];
}

/** A value's text, made a page at a time: a long string, an error's stack, a hex dump. */
export interface Lines {
  readonly total: number;
  slice(start: number, end: number): string[];
}

/** What a value says of itself: a text, or plain data that stands for it. */
export interface SelfView {
  /** What gave it, such as `toArray()`. */
  source: string;
  text?: string;
  data?: object;
  /** Present when `data` holds only the first of this many items. Infinity when the number is unknown. */
  total?: number;
  /** The expression for the data, given the one for the value. */
  pathFrom?(parent: string): string;
}

export interface Link {
  readonly name: string;
  readonly prototype: object;
  /** The function whose `prototype` this is. */
  readonly type: Callable | undefined;
}

/** One value, opened for looking. It holds the value, so drop it when done. */
export interface View {
  readonly value: unknown;
  readonly kind: string;
  readonly type: string;
  readonly summary: string;
  /** A collection's length, or a matrix's `2×3`. */
  readonly size?: string;
  /** A module's file. */
  readonly file?: string;
  /** The function to call when the value is callable, which for a proxy is its target. */
  readonly callable?: Callable;
  /** Present when the entries, the grid or the text are what the value says of itself. */
  readonly selfView?: SelfView;
  /** Nearest prototype first. */
  readonly chain: Link[];
  readonly entries?: SlotList;
  readonly attributes: SlotList;
  /** The value's own first, then by owner, nearest first. */
  readonly methods: SlotList;
  /** Asks the engine, so it is read only when wanted. */
  internals(): SlotList;
  readonly grid?: Grid;
  readonly text?: Lines;
  /** The members left out, by the prototype they come from. */
  readonly folded: { owner: string; attributes: number; methods: number }[];
  readonly notes: string[];
  /** Gives the getters a new time budget, for a view that stays open and shows another page. */
  renewBudget(): void;
}

export interface ViewOptions {
  /**
   * Which prototypes are left out. `shared`, the default: Object's and Function's. `builtin`: also the built-in methods
   * of data such as an array or a Map. `none`: nothing.
   */
  fold?: 'builtin' | 'shared' | 'none';
  preferences?: InspectionOptions;
  /** Makes a grid of any list or object that can be seen as one. */
  forceGrid?: boolean;
}
