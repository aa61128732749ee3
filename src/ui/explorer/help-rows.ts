import { glyphs, type Row, span } from '../../text/row.js';
import { padEnd, widthOf, wrap } from '../../text/width.js';
import { type Binding, KEYMAP } from './keymap.js';

const KEY_LABELS: Record<string, string> = {
  up: '↑',
  down: '↓',
  left: '←',
  right: '→',
  ' ': 'Space',
  escape: 'Esc',
  pageup: 'PgUp',
  pagedown: 'PgDn',
};

/** A key as it is printed on a keyboard. */
function keyLabel(key: string): string {
  return KEY_LABELS[key] ?? (key.length > 1 ? key.replace(/\b\w/g, (letter) => letter.toUpperCase()) : key);
}

export function keyLabels({ keys, label }: Binding): string[] {
  return label ? [label] : keys.map(keyLabel);
}

function groupRows({ heading, bindings }: (typeof KEYMAP)[number]): Row[] {
  const labels = bindings.map((binding) => keyLabels(binding).join(' '));
  const width = Math.max(...labels.map(({ length }) => length));
  const rows = bindings.map(({ help }, index) => [glyphs(` ${labels[index]?.padEnd(width)}  `, 'type'), span(help)]);
  return [[span(heading, 'heading')], ...rows, []];
}

/** The keymap, in two columns where they fit. */
export function helpRows(width: number): Row[] {
  const groups = KEYMAP.map(groupRows);
  const [left, right]: [Row[], Row[]] = [[], []];
  for (const group of groups) (left.length <= right.length ? left : right).push(...group);
  const [leftWidth = 0, rightWidth = 0] = [left, right].map((rows) => Math.max(...rows.map(widthOf)));
  if (leftWidth + rightWidth + 2 > width) return groups.flat().flatMap((row) => wrap(row, width, 4));
  return Array.from({ length: Math.max(left.length, right.length) - 1 }, (_, y) => [
    ...padEnd(left[y] ?? [], leftWidth + 2),
    ...(right[y] ?? []),
  ]);
}
