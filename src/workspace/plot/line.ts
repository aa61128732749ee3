import { type Row, span } from '../../text/row.js';
import { labelsOf, roundStep, scaleFor, shareOf } from './scale.js';
import type { Series, Size, Summary } from './series.js';

/** A braille cell is two dots wide and four high. These are their bits, by column and from the top. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const BLANK_BRAILLE = 0x2800;
const MOST_ROWS = 13;

class Canvas {
  readonly #cells: number[][];

  constructor(columns: number, rows: number) {
    this.#cells = Array.from({ length: rows }, () => Array(columns).fill(0));
  }

  /** Fills one column of dots between two heights, which count from the top. */
  stroke(x: number, from: number, to: number): void {
    for (let y = Math.round(Math.min(from, to)); y <= Math.round(Math.max(from, to)); y++) {
      const row = this.#cells[y >> 2];
      if (row) row[x >> 1] = (row[x >> 1] ?? 0) | (DOTS[x & 1]?.[y & 3] ?? 0);
    }
  }

  line(x0: number, y0: number, x1: number, y1: number): void {
    const heightAt = (x: number): number => y0 + (y1 - y0) * shareOf(x, x0, x1);
    for (let x = x0; x <= x1; x++) {
      const isSteep = Math.abs(y1 - y0) > x1 - x0;
      this.stroke(x, heightAt(isSteep ? x - 0.49 : x), heightAt(isSteep ? x + 0.49 : x));
    }
  }

  get lines(): string[] {
    return this.#cells.map((row) =>
      row.map((bits) => (bits ? String.fromCharCode(BLANK_BRAILLE + bits) : ' ')).join(''),
    );
  }
}

/** The axis of indices, and its labels below. */
function indexAxis(length: number, columns: number, columnOf: (index: number) => number): [string, string] {
  const room = Math.max(10, String(length).length + 3);
  const step = roundStep(Math.max(1, ((length - 1) * room) / columns));
  const axis = Array<string>(columns).fill('─');
  let labels = '';
  for (let index = 0; index < length; index += step) {
    const [column, label] = [columnOf(index), String(index)];
    const start = Math.min(columns - label.length, Math.max(0, column - (label.length >> 1)));
    if (labels && start <= labels.length) continue;
    axis[column] = '┬';
    labels = labels.padEnd(start) + label;
  }
  return [axis.join(''), labels];
}

/** Every value is drawn: each column of dots spans all those that fall in it, so no spike is lost. */
export async function lineChart(series: Series, { min, max }: Summary, size: Size): Promise<Row[]> {
  const mostRows = Math.max(3, Math.min(MOST_ROWS, size.rows - 2));
  const scale = scaleFor(min, max, Math.max(2, Math.min(6, (mostRows - 1) >> 1)));
  const labels = labelsOf(scale).reverse();
  const [low, high] = [scale.ticks[0] as number, scale.ticks.at(-1) as number];
  const rowsPerStep = Math.floor((mostRows - 1) / (labels.length - 1));
  const rows = rowsPerStep * (labels.length - 1) + 1;
  const margin = Math.max(...labels.map((label) => label.length));
  const columns = Math.max(4, size.columns - margin - 2);
  const xOf = (index: number): number => Math.round((index / Math.max(1, series.length - 1)) * (columns * 2 - 1));
  const yOf = (value: number): number => 1.5 + (1 - shareOf(value, low, high)) * (rows - 1) * 4;

  const canvas = new Canvas(columns, rows);
  let [lastIndex, lastX, lastY, top, bottom] = [-2, -1, 0, 0, 0];
  await series.forEachFinite((value, index) => {
    const x = xOf(index);
    const y = yOf(value);
    if (x !== lastX) {
      // A missing value leaves a gap in the line.
      if (index === lastIndex + 1) canvas.line(lastX, lastY, x, y);
      [top, bottom] = [Infinity, -Infinity];
    }
    if (y < top || y > bottom) {
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
      canvas.stroke(x, top, bottom);
    }
    lastIndex = index;
    lastX = x;
    lastY = y;
  });

  const [axis, indices] = indexAxis(series.length, columns, (index) => xOf(index) >> 1);
  const gutter = ' '.repeat(margin + 1);
  return [
    ...canvas.lines.map((line, row): Row => {
      const label = labels[row / rowsPerStep];
      return [span((label ?? '').padStart(margin)), span(label ? ' ┤' : ' │', 'dim'), span(line, 'type')];
    }),
    [span(`${gutter}└${axis}`, 'dim')],
    [span(`${gutter} ${indices}`)],
  ];
}
