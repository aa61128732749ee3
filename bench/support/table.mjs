// A result is { name, ours, unit, baseline?, ratio?, limit?, least? }. `limit` is the highest passing score and `least`
// the lowest.

const HEADINGS = ['', 'objscope', 'baseline', 'ratio', 'target', 'result'];

function scoreOf({ ours, baseline, ratio }) {
  return ratio ?? (baseline === undefined ? ours : ours / baseline);
}

export function passes(result) {
  const { ours, limit = Infinity, least = -Infinity } = result;
  const score = scoreOf(result);
  return Number.isFinite(ours) && score <= limit && score >= least;
}

function amount(value, unit = '') {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return `${value?.toLocaleString('en-US', digits)} ${unit}`.trim().replace(' %', '%');
}

function cellsOf(result) {
  const { name, ours, baseline, unit, limit, least } = result;
  const isRatio = baseline !== undefined;
  const bound = limit ?? least;
  return [
    name,
    amount(ours, unit),
    isRatio ? amount(baseline, unit) : '',
    isRatio ? `${scoreOf(result).toFixed(2)} ×` : '',
    bound === undefined ? '' : `${limit === undefined ? '≥' : '≤'} ${amount(bound, isRatio ? '×' : unit)}`,
    bound === undefined ? '' : passes(result) ? 'pass' : 'MISS',
  ];
}

export function plainTable(results) {
  const rows = [HEADINGS, ...results.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]));
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}

export function markdownTable(results) {
  const rule = HEADINGS.map((_, column) => (column === 0 ? '---' : '---:'));
  return [HEADINGS, rule, ...results.map(cellsOf)]
    .map((row) => `| ${row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}
