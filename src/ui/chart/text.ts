import type { BarChart, Chart, Measure, Point, PointChart } from '../../protocol/statistics.js';
import { alignColumns, packed } from '../../text/columns.js';
import { formatCount, formatStatistic } from '../../text/count.js';
import { glyphs, type Row, type Span, type Style, span } from '../../text/row.js';
import { type Axis, axisFor, formatTime, roundStep, shareOf } from '../../text/scale.js';
import { spaces, truncate, widthOf, wrap } from '../../text/width.js';

interface Layout {
  columns: number;
  rows: number;
  /** Of the statistics and the bars' values. */
  digits?: number;
}

/** A braille cell is two dots wide and four high. These are their bits, by column and from the top. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const BLANK_BRAILLE = 0x2800;
const MOST_ROWS = 13;
const AXIS_ROWS = 2;
/** What tells several series apart, with colour or without. */
const MARKS = 'o+x#@%';
const STYLES: Style[] = ['type', 'number', 'string', 'error', 'strong', 'dim'];
const CELLS_BETWEEN_MARKS = 12;
const EIGHTHS = ' ▏▎▍▌▋▊▉';

class Canvas {
  /** The series being drawn. */
  series = 0;
  readonly #cells: { bits: number; series: number; isMarked?: boolean }[][];

  constructor(columns: number, rows: number) {
    this.#cells = Array.from({ length: rows }, () => Array.from({ length: columns }, () => ({ bits: 0, series: 0 })));
  }

  /** Heights count from the top. */
  dot([x, height]: Point, isMarked = false): void {
    const y = Math.round(height);
    const cell = this.#cells[y >> 2]?.[x >> 1];
    if (!cell || cell.isMarked) return;
    Object.assign(cell, { bits: cell.bits | (DOTS[x & 1]?.[y & 3] ?? 0), series: this.series, isMarked });
  }

  /** Calls `visit` with every dot from one point to another. */
  static trace([x0, y0]: Point, [x1, y1]: Point, visit: (dot: Point) => void): void {
    const steps = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1));
    for (let step = 0; step <= steps; step++)
      visit([Math.round(x0 + ((x1 - x0) * step) / steps), y0 + ((y1 - y0) * step) / steps]);
  }

  get rows(): Row[] {
    return this.#cells.map((cells) =>
      cells.map(({ bits, series, isMarked }) => {
        if (bits === 0) return spaces(1);
        return glyphs(isMarked ? MARKS.charAt(series) : String.fromCharCode(BLANK_BRAILLE + bits), STYLES[series]);
      }),
    );
  }
}

/** The ticks stop at the last index, so that the line fills the width. */
function horizontalAxis({ x, length }: PointChart, columns: number): Axis & { low: number; high: number } {
  if (x) {
    const axis = axisFor(x, Math.max(2, Math.floor(columns / (x.isDate ? 12 : 9))));
    return { ...axis, low: axis.ticks[0] as number, high: axis.ticks.at(-1) as number };
  }
  const step = roundStep(Math.max(1, ((length - 1) * Math.max(10, String(length).length + 3)) / columns));
  const ticks = Array.from({ length: Math.ceil(length / step) }, (_, index) => index * step);
  return { ticks, labels: ticks.map(String), low: 0, high: length - 1 };
}

/** The line of an axis, and the labels below it that have room. */
function axisLines({ ticks, labels }: Axis, columns: number, columnOf: (tick: number) => number): [string, string] {
  const line = Array<string>(columns).fill('─');
  let below = '';
  for (const [index, label] of labels.entries()) {
    const column = columnOf(ticks[index] as number);
    const start = Math.min(columns - label.length, Math.max(0, column - (label.length >> 1)));
    if (start < 0 || (below && start <= below.length)) continue;
    line[column] = '┬';
    below = below.padEnd(start) + label;
  }
  return [line.join(''), below];
}

function pointRows(chart: PointChart, layout: Layout): Row[] {
  const { series, kind } = chart;
  const mostRows = Math.max(3, Math.min(MOST_ROWS, layout.rows - AXIS_ROWS));
  const range = { min: Math.min(...series.map(({ min }) => min)), max: Math.max(...series.map(({ max }) => max)) };
  const { ticks, labels } = axisFor(range, Math.max(2, Math.min(6, (mostRows - 1) >> 1)));
  const rowsPerStep = Math.floor((mostRows - 1) / (labels.length - 1));
  const rows = rowsPerStep * (labels.length - 1) + 1;
  const margin = Math.max(...labels.map((label) => label.length));
  const columns = Math.max(4, layout.columns - margin - 2);
  const across = horizontalAxis(chart, columns);
  const xOf = (x: number): number => Math.round(shareOf(x, across.low, across.high) * (columns * 2 - 1));
  const yOf = (y: number): number =>
    1.5 + (1 - shareOf(y, ticks[0] as number, ticks.at(-1) as number)) * (rows - 1) * 4;

  const canvas = new Canvas(columns, rows);
  for (const [index, { points }] of series.entries()) {
    canvas.series = index;
    // Each line is marked at columns of its own, so that lines which run together still show.
    const unmarked = new Set<number>();
    for (let column = 2 * index; column < columns; column += CELLS_BETWEEN_MARKS) unmarked.add(column);
    let previous: Point | undefined;
    for (const point of points) {
      const dot: Point | undefined = point ? [xOf(point[0]), yOf(point[1])] : undefined;
      if (dot && kind === 'scatter') canvas.dot(dot, series.length > 1 || points.length <= columns);
      else if (dot)
        Canvas.trace(previous ?? dot, dot, (each) =>
          canvas.dot(each, series.length > 1 && (unmarked.delete(each[0] >> 1) || !previous)),
        );
      previous = dot;
    }
  }
  const [line, below] = axisLines(across, columns, (tick) => xOf(tick) >> 1);
  return [
    ...canvas.rows.map((cells, row): Row => {
      const label = labels[labels.length - 1 - row / rowsPerStep];
      return [span((label ?? '').padStart(margin)), glyphs(label ? ' ┤' : ' │'), ...cells];
    }),
    [spaces(margin + 1), glyphs(`└${line}`)],
    [spaces(margin + 2), span(below)],
  ];
}

/** A value that is not zero gets a bar that can be seen. One below zero is shaded. */
function bar(cells: number, style: Style | undefined): Span {
  if (cells < 0) return glyphs('░'.repeat(Math.ceil(-cells)), style);
  const eighths = cells > 0 ? Math.max(1, Math.round(cells * 8)) : 0;
  return glyphs('█'.repeat(eighths >> 3) + EIGHTHS.charAt(eighths & 7).trim(), style);
}

function barRows({ heading, labels, series, measure }: BarChart, { columns, digits }: Layout): Row[] {
  const isSeveral = series.length > 1;
  const bars = labels.flatMap((label, index) =>
    series.map(({ name, values }, number) => ({
      label: number > 0 ? '' : label,
      name,
      number,
      value: values[index] ?? 0,
    })),
  );
  const cellsOf = (label: string, name: string, value: string, style?: Style): Row[] =>
    [label, ...(isSeveral ? [name] : []), value].map((text) => [span(text, style)]);
  const table = [
    cellsOf(heading, '', isSeveral ? '' : (series[0]?.name ?? ''), 'heading'),
    ...bars.map(({ label, name, value }) =>
      cellsOf(label, name, Number.isInteger(value) && value >= 0 ? formatCount(value) : formatStatistic(value, digits)),
    ),
  ];
  const [head = [], ...rows] = alignColumns(
    table,
    [measure ? 'right' : 'left', isSeveral ? 'left' : 'right', 'right'],
    measure ? Infinity : Math.floor(columns / 3),
  );
  const longest = Math.max(1, columns - widthOf(head) - 2);
  const most = Math.max(...bars.map(({ value }) => Math.abs(value))) || 1;
  return [
    head,
    ...bars.map(({ value, number }, index) => [
      ...(rows[index] ?? []),
      glyphs(' │'),
      bar((value / most) * longest, STYLES[number]),
    ]),
  ];
}

/** A measure's statistics after `lead`, in as many rows as they need. */
function measureRows(
  { count, min, max, mean, missing, isDate }: Measure,
  lead: Row,
  { columns, digits }: Layout,
): Row[] {
  const shown = (value: number): string => (isDate ? formatTime(value) : formatStatistic(value, digits));
  const facts = {
    count: formatCount(count),
    min: shown(min),
    max: shown(max),
    ...(!isDate && { mean: shown(mean) }),
    missing: formatCount(missing),
  };
  const entries = Object.entries(facts).map(([name, value]) => [span(`${name} `, 'dim'), span(value, 'number')]);
  return packed(lead.length > 0 ? [lead, ...entries] : entries, columns, 3);
}

/** The legend, where there are several series, and the statistics. They take one row each, or a legend alone. */
function legendRows(chart: Chart, layout: Layout): Row[] {
  const { columns, rows } = layout;
  if (chart.kind === 'bars') return chart.measure ? measureRows(chart.measure, [], layout) : [];
  const { x, series } = chart;
  const [only] = series;
  if (!x && only && series.length === 1) return measureRows(only, [], layout);
  const nameOf = ({ name }: Measure): Row => truncate([span(name, 'strong')], Math.floor(columns / 3));
  const legend = series.map((each, index) => [
    span(series.length > 1 ? `${MARKS[index]} ` : '', STYLES[index]),
    ...nameOf(each),
  ]);
  const leads = alignColumns(
    [...legend, ...(x ? [[spaces(series.length > 1 ? 2 : 0), ...nameOf(x)]] : [])].map((lead) => [lead, []]),
  );
  const full = [...series, ...(x ? [x] : [])].map((each, index) => measureRows(each, leads[index] ?? [], layout));
  if (full.every(({ length }) => length === 1) && full.length <= rows / 3) return full.flat();
  return series.length > 1 ? packed(legend, columns, 3) : measureRows(only as Measure, [], layout);
}

/** A chart in characters, with its legend and notes. */
export function chartRows(chart: Chart, layout: Layout): Row[] {
  const notes = chart.notes.flatMap((note) => wrap([span(`Note: ${note}`, 'warning')], layout.columns, 2));
  const below = [...legendRows(chart, layout), ...notes];
  const picture =
    chart.kind === 'bars' ? barRows(chart, layout) : pointRows(chart, { ...layout, rows: layout.rows - below.length });
  return [...picture, ...below];
}
