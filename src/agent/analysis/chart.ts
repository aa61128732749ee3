import type { BarChart, Chart, ChartRequest, Measure, Point, PointChart } from '../../protocol/statistics.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { countOf, formatCount } from '../../text/count.js';
import { axisFor, shareOf } from '../../text/scale.js';
import { typeOf } from '../describe/index.js';
import { valueReading } from '../inspector/guard.js';
import { type Column, firstOf, isMissing, numberOf, scan, Tally, timeOf, withPlainValues } from './columns.js';
import type { Reader } from './reader.js';
import { Counter } from './summary.js';

// Thins columns out to what a chart can show. The UI draws it.

/** What to draw against what. With no `x`, the values stand by their index. */
export interface Plotted {
  title: string;
  x?: Column;
  ys: Column[];
  notes: string[];
}

const MOST_BINS = 20;
/** More than a terminal or a picture can tell apart. */
const LINE_COLUMNS = 1_000;
const GRID = { columns: 320, rows: 200 };
const MOST_LINE_POINTS = 20_000;
const FEWEST_TURNS_OF_A_TANGLE = 10;
const FEWEST_STEPS_OF_A_RUN = 2;
const LABEL_WIDTH = 30;

type Measured = Measure & { areIntegers: boolean; read(value: unknown): number };
type Range = Pick<Measure, 'min' | 'max'>;
/** The x of a row's point. */
type XAt = (row: number) => number;

/** What a column holds, by its first value. */
function* contentOf(column: Column): Steps<'number' | 'date' | 'category' | undefined> {
  const first = yield* firstOf(column);
  if (first === undefined) return undefined;
  return Number.isNaN(numberOf(first)) ? (Number.isNaN(timeOf(first)) ? 'category' : 'date') : 'number';
}

function* measure(column: Column, mayBeDates: boolean): Steps<Measured> {
  const { name, length } = column;
  const isDate = mayBeDates && (yield* contentOf(column)) === 'date';
  const read = isDate ? timeOf : numberOf;
  const tally = new Tally(length);
  yield* scan(column, (value, row) => {
    const number = read(value);
    if (Number.isFinite(number)) tally.add(number);
    else if (Number.isNaN(number) && !isMissing(value) && !(isDate && typeOf(value) === 'Date')) {
      const found = `item ${row} of ${name} is of type ${typeOf(value)}`;
      throw new Refusal(`Only ${isDate ? 'dates' : 'numbers'} can be plotted here, and ${found}.`);
    }
  });
  if (tally.count === 0) throw new Refusal(`There are no finite numbers to plot in ${name}.`);
  return { name, ...tally.statistics(isDate), missing: length - tally.count, areIntegers: tally.areIntegers, read };
}

/** Visits the points that have both their numbers. */
function visitPoints(y: Column, xAt: XAt, visit: (x: number, y: number, row: number) => unknown): Steps<void> {
  return scan(y, (value, row) => {
    const [left, up] = [xAt(row), numberOf(value)];
    return Number.isFinite(left) && Number.isFinite(up) ? visit(left, up, row) : true;
  });
}

/** Keeps the first, lowest, highest and last of each run of points in one column, so that no spike is lost. */
function* linePoints(y: Column, xAt: XAt, xs: Range): Steps<(Point | null)[]> {
  const points: (Point | null)[] = [];
  let run: { column: number; first: Point; low: Point; high: Point; last: Point; isLowFirst: boolean } | undefined;
  let lastRow = -1;
  const endRun = (): void => {
    if (run)
      points.push(...new Set([run.first, ...(run.isLowFirst ? [run.low, run.high] : [run.high, run.low]), run.last]));
  };
  yield* visitPoints(y, xAt, (left, up, row) => {
    const column = Math.floor(shareOf(left, xs.min, xs.max) * LINE_COLUMNS);
    const point: Point = [left, up];
    if (run?.column !== column) {
      endRun();
      if (run && row > lastRow + 1) points.push(null);
      run = { column, first: point, low: point, high: point, last: point, isLowFirst: true };
    }
    if (up < run.low[1]) [run.low, run.isLowFirst] = [point, false];
    if (up > run.high[1]) [run.high, run.isLowFirst] = [point, true];
    run.last = point;
    lastRow = row;
    return points.length <= MOST_LINE_POINTS;
  });
  endRun();
  return points;
}

/** True when a line would turn back at every fourth point. One through a circle or a few sweeps is still a curve. */
function isTangled(points: (Point | null)[]): boolean {
  if (points.length > MOST_LINE_POINTS) return true;
  const xs = points.flatMap((point) => (point ? [point[0]] : []));
  const directions = xs.map((x, index) => Math.sign(x - (xs[index - 1] ?? x))).filter(Boolean);
  const turns = directions.filter((direction, index) => direction === -(directions[index - 1] ?? 0)).length;
  return turns >= Math.max(FEWEST_TURNS_OF_A_TANGLE, xs.length / 4);
}

/**
 * Breaks the line where x starts again, as in a table with all the days of one stock and then those of the next.
 * A curve or an outline that turns back stays whole.
 */
function breakAtRestarts(points: (Point | null)[]): (Point | null)[] {
  let lastX: number | undefined;
  const steps = points.map((point) => {
    const step = point ? Math.sign(point[0] - (lastX ?? point[0])) : 0;
    lastX = point?.[0] ?? lastX;
    return step;
  });
  const back = -Math.sign(steps.reduce((sum, step) => sum + step, 0));
  const runs = [0];
  for (const step of steps.filter(Boolean)) runs.push(step === back ? 0 : (runs.pop() as number) + 1);
  if (back === 0 || runs.some((length) => length < FEWEST_STEPS_OF_A_RUN)) return points;
  return points.flatMap((point, index) => (steps[index] === back ? [null, point] : [point]));
}

/** Keeps one point of each cell in a fine grid. */
function* scatterPoints(y: Column, xAt: XAt, xs: Range, ys: Measure): Steps<Point[]> {
  const cells = new Map<number, Point>();
  yield* visitPoints(y, xAt, (left, up) => {
    const column = Math.round(shareOf(left, xs.min, xs.max) * GRID.columns);
    const cell = column * (GRID.rows + 1) + Math.round(shareOf(up, ys.min, ys.max) * GRID.rows);
    if (!cells.has(cell)) cells.set(cell, [left, up]);
  });
  return [...cells.values()];
}

function* pointChart(plotted: Plotted, kind: PointChart['kind']): Steps<Chart> {
  const { title, x: xColumn, ys, notes } = plotted;
  const length = Math.max(...ys.map((y) => y.length));
  const x = xColumn && (yield* measure(xColumn, true));
  const xAt = x ? (row: number): number => x.read(xColumn.at(row)) : Number;
  const xs = x ?? { min: 0, max: length - 1 };
  const series: PointChart['series'] = [];
  for (const y of ys) {
    const measured = yield* measure(y, false);
    const points = yield* kind === 'line' ? linePoints(y, xAt, xs) : scatterPoints(y, xAt, xs, measured);
    if (kind === 'line' && isTangled(points)) {
      const note = `drawn as points, since ${x?.name} is not in order`;
      return yield* pointChart({ ...plotted, notes: [...notes, note] }, 'scatter');
    }
    series.push({ ...measured, points: kind === 'line' ? breakAtRestarts(points) : points });
  }
  return { kind, title, subtitle: x ? `against ${x.name}` : 'value by index', x, length, series, notes };
}

/** Where each bin starts, and its label. */
function binsFor(
  { min, max, count, areIntegers, isDate }: Measured,
  mostBars: number,
): { starts: number[]; labels: string[] } {
  const most = Math.max(2, Math.min(MOST_BINS, mostBars));
  if (!isDate && (min === max || (areIntegers && max - min < most))) {
    const starts = Array.from({ length: max - min + 1 }, (_, index) => min + index);
    return { starts, labels: starts.map(String) };
  }
  const steps = Math.min(most, Math.max(6, Math.ceil(2 * Math.sqrt(count))));
  const { ticks, labels: edges } = axisFor({ min, max, isDate }, steps, areIntegers ? 1 : 0);
  const width = Math.max(...edges.map((edge) => edge.length));
  const starts = ticks.slice(0, -1);
  const label = (bin: number): string =>
    `[${edges[bin]?.padStart(width)}, ${edges[bin + 1]?.padStart(width)}${bin === starts.length - 1 ? ']' : ')'}`;
  return { starts, labels: starts.map((_, bin) => label(bin)) };
}

function* histogram(column: Column, mostBars: number): Steps<BarChart> {
  const measured = yield* measure(column, true);
  const { starts, labels } = binsFor(measured, mostBars);
  const counts = starts.map(() => 0);
  yield* scan(column, (value) => {
    const number = measured.read(value);
    if (!Number.isFinite(number)) return;
    let bin = starts.length - 1;
    while (bin > 0 && number < (starts[bin] as number)) bin--;
    counts[bin] = (counts[bin] as number) + 1;
  });
  return { kind: 'bars', heading: 'value', labels, series: [{ name: 'count', values: counts }], measure: measured };
}

/** A bar for each category: the sum of each of `ys`, or with none how often it comes. */
function* categoryChart({ title, x, ys, notes }: Required<Plotted>, mostBars: number, reader: Reader): Steps<Chart> {
  const counts = new Counter();
  let present = 0;
  yield* scan(x, (value) => {
    if (isMissing(value)) return;
    present++;
    counts.add(value);
  });
  if (counts.isCut) throw new Refusal(`${x.name} has too many distinct values for bars.`);
  const sums: Counter[] = [];
  for (const y of ys) {
    yield* measure(y, false);
    const sum = new Counter();
    yield* visitPoints(y, Number, (row, amount) => isMissing(x.at(row)) || sum.add(x.at(row), amount));
    sums.push(sum);
  }
  const all = counts.values;
  const isRepeated = all.length < present;
  const [first = counts] = sums;
  const most = Math.max(1, Math.floor(mostBars / Math.max(1, ys.length)));
  // Categories that come once each are in an order of the user's own, which is kept while all of them fit.
  if (isRepeated || all.length > most) all.sort((a, b) => first.countOf(b) - first.countOf(a));
  const shown = all.length > most ? all.slice(0, Math.max(1, most - 1)) : all;
  const remarks = [
    shown.length < all.length && `the largest ${shown.length} of ${formatCount(all.length)} categories`,
    present < x.length && `${countOf(x.length - present, 'row')} with no ${x.name}`,
  ];
  const barsOf = (name: string, counter: Counter) => ({
    name,
    values: shown.map((category) => counter.countOf(category)),
  });
  return {
    kind: 'bars',
    title,
    subtitle: ys.length === 0 ? 'count by value' : `${isRepeated ? 'sum ' : ''}by ${x.name}`,
    heading: ys.length === 0 ? 'value' : x.name,
    labels: shown.map((value) =>
      typeof value === 'string' ? value.slice(0, 200) : reader.preview(valueReading(value), LABEL_WIDTH),
    ),
    series:
      ys.length === 0 ? [barsOf('count', counts)] : ys.map(({ name }, index) => barsOf(name, sums[index] as Counter)),
    notes: [...notes, ...remarks.filter((remark) => remark !== false)],
  };
}

export function* chartOf(given: Plotted, { kind, mostBars }: ChartRequest, reader: Reader): Steps<Chart> {
  const x = given.x && (yield* withPlainValues(given.x, reader));
  const ys: Column[] = [];
  for (const column of given.ys) ys.push(yield* withPlainValues(column, reader));
  const [y, ...others] = ys as [Column, ...Column[]];
  const plotted = { ...given, x, ys };
  const { title, notes } = given;
  if (kind === 'histogram' && (x || others.length > 0)) {
    throw new Refusal('--hist takes one list, or one column of a table, which --y names.');
  }
  if (x && (yield* contentOf(x)) === 'category') return yield* categoryChart({ ...plotted, x }, mostBars, reader);
  const yKind = x || others.length > 0 ? 'number' : yield* contentOf(y);
  if (yKind === 'category') return yield* categoryChart({ ...plotted, x: y, ys: [] }, mostBars, reader);
  if (kind !== 'histogram' && yKind !== 'date') return yield* pointChart(plotted, kind);
  return { ...(yield* histogram(y, mostBars)), title, subtitle: 'histogram', notes };
}
