import type { Steps } from './steps.js';
import type { Subject } from './values.js';

/** Of the finite numbers in a column. A date counts as its milliseconds since 1970. */
export interface Statistics {
  count: number;
  min: number;
  max: number;
  mean: number;
  isDate: boolean;
}

export interface ColumnSummary {
  name: string;
  /** What the values that are there are, the commonest first. */
  types: { name: string; count: number }[];
  /** Null, undefined, NaN, invalid dates, and cells that are absent or cannot be read. */
  missing: number;
  /** For a column that is mostly numbers or dates. `bins` counts them in equal ranges from `min` to `max`. */
  numbers?: Statistics & { median: number; bins: number[] };
  /** For any other. With `isCut` there are more distinct values than were counted. */
  categories?: { distinct: number; isCut: boolean; commonest: { preview: string; count: number }[] };
}

export interface TableSummary {
  rows: number;
  columns: ColumnSummary[];
  /** How many more columns there are. */
  unlisted: number;
}

export interface ChartRequest {
  kind: 'line' | 'scatter' | 'histogram';
  /** A table's columns, by name. `y` may have several, with commas between them. */
  x?: string;
  y?: string;
  mostBars: number;
}

/** Named by its expression or its column. */
export interface Measure extends Statistics {
  name: string;
  missing: number;
}

export type Point = [x: number, y: number];

export interface PointChart {
  kind: 'line' | 'scatter';
  /** Absent when the values stand by their index. */
  x?: Measure;
  length: number;
  /** The points are thinned out to what a picture can tell apart, and null is a gap in the line. */
  series: (Measure & { points: (Point | null)[] })[];
}

export interface BarChart {
  kind: 'bars';
  /** What the labels are. */
  heading: string;
  labels: string[];
  series: { name: string; values: number[] }[];
  /** Of a histogram's numbers. */
  measure?: Measure;
}

export type Chart = (PointChart | BarChart) & { title: string; subtitle: string; notes: string[] };

/** Both read a list, a Set, a Map, a table of records or of rows, or an object of lists. */
export interface Columns {
  summary(table: Subject): Steps<TableSummary>;
  /** `code` is one expression, or several with commas between them, of which the first is x. Blank is the last value. */
  chart(code: string, request: ChartRequest): Steps<Chart>;
}
