import { formatCount } from '../../text/count.js';
import { type Row, span } from '../../text/row.js';
import { labelsOf, scaleFor } from './scale.js';
import type { Series, Size, Summary } from './series.js';

const MOST_BINS = 20;
const EIGHTHS = ' ▏▎▍▌▋▊▉';

interface Bins {
  /** Where each bin starts. */
  starts: number[];
  labels: string[];
}

function binsFor({ min, max, count, areIntegers }: Summary, room: number): Bins {
  const most = Math.max(2, Math.min(MOST_BINS, room));
  if (min === max || (areIntegers && max - min < most)) {
    const starts = Array.from({ length: max - min + 1 }, (_, index) => min + index);
    return { starts, labels: starts.map(String) };
  }
  const scale = scaleFor(min, max, Math.min(most, Math.max(6, Math.ceil(2 * Math.sqrt(count)))), areIntegers ? 1 : 0);
  const edges = labelsOf(scale);
  const width = Math.max(...edges.map((edge) => edge.length));
  const starts = scale.ticks.slice(0, -1);
  const label = (bin: number): string =>
    `[${edges[bin]?.padStart(width)}, ${edges[bin + 1]?.padStart(width)}${bin === starts.length - 1 ? ']' : ')'}`;
  return { starts, labels: starts.map((_, bin) => label(bin)) };
}

/** A bin that holds anything gets a bar that can be seen. */
function bar(cells: number): string {
  const eighths = cells > 0 ? Math.max(1, Math.round(cells * 8)) : 0;
  return '█'.repeat(eighths >> 3) + EIGHTHS.charAt(eighths & 7).trim();
}

/** One bar a bin, between its range and its count. */
export async function histogram(series: Series, summary: Summary, size: Size): Promise<Row[]> {
  const { starts, labels } = binsFor(summary, size.rows - 1);
  const counts = starts.map(() => 0);
  await series.forEachFinite((value) => {
    let bin = starts.length - 1;
    while (bin > 0 && value < (starts[bin] as number)) bin--;
    counts[bin] = (counts[bin] ?? 0) + 1;
  });
  const most = Math.max(...counts);
  const labelWidth = Math.max('value'.length, ...labels.map((label) => label.length));
  const countWidth = Math.max('count'.length, formatCount(most).length);
  const longest = Math.max(1, size.columns - labelWidth - countWidth - 4);
  const columns = (label: string, count: string): string =>
    `${label.padStart(labelWidth)}  ${count.padStart(countWidth)}`;
  return [
    [span(columns('value', 'count'), 'heading')],
    ...counts.map((count, bin) => [
      span(columns(labels[bin] ?? '', formatCount(count))),
      span(' │', 'dim'),
      span(bar((count / most) * longest), 'type'),
    ]),
  ];
}
