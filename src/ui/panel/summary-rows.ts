import type { ColumnSummary } from '../../protocol/statistics.js';
import { alignColumns, packed } from '../../text/columns.js';
import { formatCount, formatStatistic } from '../../text/count.js';
import { highlightLine } from '../../text/highlight.js';
import { glyphs, type Row, span } from '../../text/row.js';
import { formatTime } from '../../text/scale.js';
import { padEnd, spaces, truncate, widthOf, wrap } from '../../text/width.js';

const LEVELS = ' ▁▂▃▄▅▆▇█';
const STATISTICS = ['min', 'median', 'mean', 'max'] as const;
/** Names and types are cut to the first of these with which the table fits. */
const NAME_WIDTHS = [28, 20, 16, 12];
const NARROWEST_CATEGORIES = 24;

type Numbers = NonNullable<ColumnSummary['numbers']>;

/** The commonest type, and how many values are of each other one. */
function typeCounts({ types: [first, ...others] }: ColumnSummary): Row {
  const rest = others.map(({ name, count }) => `, ${formatCount(count)} ${name}`).join('');
  return [span(first?.name ?? 'empty', 'type'), span(rest, 'warning')];
}

/** A bin that holds anything can be seen. */
function histogramRow({ bins }: Numbers): Row {
  const most = Math.max(...bins);
  return [glyphs(bins.map((count) => LEVELS[Math.ceil((count / most) * (LEVELS.length - 1))]).join(''), 'type')];
}

/** Dates give only their ends and their middle, since they are wide. */
function factsOf(numbers: Numbers, digits?: number): Row[] {
  const names = STATISTICS.filter((name) => !numbers.isDate || name !== 'mean');
  const shown = (value: number): string => (numbers.isDate ? formatTime(value) : formatStatistic(value, digits));
  return names.map((name) => [span(`${name} `, 'dim'), span(shown(numbers[name]), 'number')]);
}

function datesRow({ min, median, max }: Numbers): Row {
  const shown = (time: number): string =>
    max - min > 30 * 864e5 ? formatTime(time).replace(/ .*/, '') : formatTime(time);
  return [
    span(shown(min), 'number'),
    span(' to ', 'dim'),
    span(shown(max), 'number'),
    span(', median ', 'dim'),
    span(shown(median), 'number'),
  ];
}

/** As many whole values as fit. */
function categoriesRow({ distinct, isCut, commonest }: NonNullable<ColumnSummary['categories']>, width: number): Row {
  const row = [span(`${isCut ? 'over ' : ''}${formatCount(distinct)} distinct`)];
  // Counts that stopped early would mislead.
  for (const [index, { preview, count }] of (isCut ? [] : commonest).entries()) {
    const entry = [
      span(index > 0 ? ', ' : ': ', 'dim'),
      ...highlightLine(preview),
      span(` ${formatCount(count)}`, 'dim'),
    ];
    if (index > 0 && widthOf([...row, ...entry]) > width) break;
    row.push(...entry);
  }
  return truncate(row, width);
}

/** One column in a few short rows, for a narrow window. */
export function columnRows(column: ColumnSummary, width: number, digits?: number): Row[] {
  const { name, missing, numbers, categories } = column;
  const head = [
    span(name, 'strong'),
    spaces(2),
    ...typeCounts(column),
    span(missing > 0 ? `, ${formatCount(missing)} missing` : '', 'dim'),
  ];
  const facts = numbers ? factsOf(numbers, digits) : categories ? [categoriesRow(categories, width - 2)] : [];
  return [
    ...wrap(numbers ? [...head, spaces(2), ...histogramRow(numbers)] : head, width, 2),
    ...packed(facts, width - 2, 2).map((row) => [spaces(2), ...row]),
  ];
}

/** Undefined when it does not fit. */
function summaryTable(columns: ColumnSummary[], width: number, widestName: number, digits?: number): Row[] | undefined {
  const heading = (text: string): Row => [span(text, 'heading')];
  const left = alignColumns(
    [
      ['Column', 'Type', 'Missing'].map(heading),
      ...columns.map((column) => [
        [span(column.name, 'strong')],
        typeCounts(column),
        [span(formatCount(column.missing), column.missing ? 'number' : 'dim')],
      ]),
    ],
    ['left', 'left', 'right'],
    widestName,
  );
  const plain = columns.map(({ numbers }) => (numbers?.isDate ? undefined : numbers));
  const [head = [], ...statistics] = alignColumns(
    [
      plain.some(Boolean) ? ['Min', 'Median', 'Mean', 'Max'].map(heading) : [],
      ...plain.map((numbers) =>
        numbers ? STATISTICS.map((name) => [span(formatStatistic(numbers[name], digits), 'number')]) : [],
      ),
    ],
    STATISTICS.map(() => 'right'),
  );
  const room = width - widthOf(left[0] ?? []) - 2;
  const right = columns.map(({ numbers, categories }, index) => {
    if (!numbers) return categories ? categoriesRow(categories, Math.max(room, NARROWEST_CATEGORIES)) : [];
    const facts = numbers.isDate ? datesRow(numbers) : (statistics[index] ?? []);
    const full = [...padEnd(facts, widthOf(head)), spaces(2), ...histogramRow(numbers)];
    return numbers.isDate && widthOf(full) > room ? facts : full;
  });
  if (right.some((row) => widthOf(row) > room)) return undefined;
  return [head, ...right].map((row, index) => [...(left[index] ?? []), spaces(2), ...row]);
}

/** A row for each column where that fits, and otherwise a few. */
export function summaryRows(columns: ColumnSummary[], width: number, digits?: number): Row[] {
  const tables = (width === Infinity ? [width] : NAME_WIDTHS).map((widestName) =>
    summaryTable(columns, width, widestName, digits),
  );
  return tables.find(Boolean) ?? columns.flatMap((column) => columnRows(column, width, digits));
}
