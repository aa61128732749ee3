import type { Attribute, Location, Report } from './report.js';
import type { Steps } from './steps.js';

/** Stands for a value that the agent holds, until the input that got it has ended. */
export interface Subject {
  handle: number;
  /** An expression that gives the value again, such as a variable's name or `_`. */
  name?: string;
}

/** The settings that bear on how values are read. */
export interface Preferences {
  showsPrivate: boolean;
  /** The significant digits that fractions are rounded to. By default they keep all. */
  digits?: number;
  /** The packages whose hooks, `toJSON` methods and getters run with no guard. */
  trusted?: string[];
}

export interface Evaluated {
  /** Absent for code with no value to show, such as a loop. */
  subject?: Subject;
  endsWithSemicolon: boolean;
}

export interface Reloaded {
  /** The files that had been edited. */
  edited: string[];
  /** The variables that have a new value. */
  rebound: string[];
  /** The variables whose export is gone. */
  orphaned: string[];
}

/** In nanoseconds for one run. With one run, all the times are that of the first. */
export interface Timing {
  median: number;
  quartiles: [number, number];
  first: number;
  runs: number;
  /** The code gave a promise, and did not await it. */
  isUnawaited: boolean;
}

export interface Evaluation {
  configure(preferences: Preferences): void;
  /** True when more lines could finish the code. */
  isIncomplete(code: string): boolean;
  /** Runs typed code, and makes its value the last one. */
  run(code: string): Steps<Evaluated>;
  /** The value of a command's expression, or the last value when `code` is blank. Undefined when there is none yet. */
  subject(code: string): Steps<Subject | undefined>;
  /** Runs code again and again for a while, unless it is slow or `isOnce`. */
  time(code: string, isOnce: boolean): Steps<Timing>;
  /** Loads modules as `--require` and `--import` do. */
  preload(required: string[], imported: string[]): Steps<void>;
  /** Evaluates edited modules again. If one throws, no variable changes. */
  reload(): Steps<Reloaded>;
  /** The text that `console.log` would write. This runs the value's own way of showing itself. */
  logText(subject: Subject, hasColor: boolean): string;
  /** Every name that typed code can use, built-in ones too. */
  names(): string[];
  /** The name of the frame that typed code runs in, if it runs in one. */
  label(): string | undefined;
  /** Lets go of every subject. */
  release(): void;
}

export interface BriefRequest {
  /** The cells inside a panel. Off a terminal there is no limit to either. */
  width?: number;
  height?: number;
  /** `auto` asks for a line when that shows plain data whole, and otherwise for a panel. */
  display: 'auto' | 'panel' | 'line';
  /** The cells that a line may take. */
  columns?: number;
  /** Runs the value's hook or `toJSON`, and its getters, with no guard. */
  isUnguarded?: boolean;
  /** How many milliseconds to wait for packages' declarations. By default, until they have come. */
  patience?: number;
}

/** A row beneath a member that is opened downwards. Its `lead` is the indent, with an index or a count of the rest. */
export interface Below {
  lead: string;
  text: string;
}

export interface Unfolded extends Attribute {
  /** When present, `preview` only names what the rows hold. */
  below?: Below[];
}

/** A report that was made for the room of one panel. */
export interface PanelReport extends Report {
  attributes: Unfolded[];
  internals: Unfolded[];
  entries?: { total: number; items: Unfolded[] };
  /** Methods that the report counts as cut, and that the panel may still name. */
  methodNames?: string[];
  /** The class that the rows of its table share. */
  rowType?: string;
  /** The most rows for the attributes, when they stand beside the value's view of itself. */
  asideRows?: number;
}

/** The most rows that the prompt gives to the methods of an instance. */
export const METHOD_ROWS = 15;
/** A value that describes itself is looked at for what it holds, so its members get fewer, headings included. */
export const ROWS_BESIDE_A_VIEW = { methods: 7, attributes: 3 };

/** `width` is where to cut the lines, if anywhere, and `height` the rows that the report was made for. */
export type Brief = (
  | { lines: string[]; notes: string[]; width?: number }
  | { report: PanelReport; height?: number }
) & {
  /** After an unguarded request: the package that the value comes from. */
  package?: string;
};

export interface MemberRequest {
  section: 'attributes' | 'methods';
  all: boolean;
  own: boolean;
  sort: boolean;
  grep?: { source: string; flags: string };
  width?: number;
}

export interface Chain {
  type: string;
  /** Nearest first. A revoked proxy has no `members`. */
  links: { name: string; location?: Location; members?: { total: number; names: string[] } }[];
  notes: string[];
}

export interface Values {
  /** What the prompt shows of a value. */
  brief(subject: Subject, request: BriefRequest): Steps<Brief>;
  /** The report for a full panel of `width`, or with `isWhole` the one that `describe` gives. */
  report(subject: Subject, request: { all: boolean; width?: number; isWhole?: boolean }): Steps<PanelReport>;
  /** A report with one section only. */
  members(subject: Subject, request: MemberRequest): Steps<Report>;
  /** A report with only a table, of any collection. */
  table(subject: Subject, width?: number): Steps<Report>;
  chain(subject: Subject): Chain;
  /** The user's variables, as the attributes of one object. */
  variables(): Subject;
  /** Learns the scripts compiled so far, which the first panel would otherwise wait for. */
  prepare(): void;
}
