import type { Detail } from '../../protocol/pages.js';
import { glyphs, type Row, span } from '../../text/row.js';
import { spaces, splitAt, truncate, widthOf, wrap } from '../../text/width.js';
import { columnRows } from '../panel/summary-rows.js';
import { typeNamesIn } from './detail-rows.js';
import { clamp } from './moves.js';
import { currentSection, type Question, type State, showsTable } from './state.js';

/** A footer grows into the pane above it, which may be only five lines high. */
const MOST_LINES = 4;

/** Keeps the cursor in sight by dropping the start of a long line. */
function questionRow({ label, before, after, isSelected }: Question, width: number): Row {
  const [under = ' '] = after;
  const head = [
    ...truncate([span(label, 'strong')], Math.ceil(width / 2)),
    span(before, isSelected ? 'selected' : undefined),
  ];
  const excess = widthOf(head) + 3 - width;
  const shown = excess > 0 ? [glyphs('…'), ...splitAt(head, excess + 1)[1]] : head;
  return [...shown, span(under, 'selected'), span(after.slice(under.length))];
}

/** Keys and what they do. The last are dropped when there is no room. */
function hintsFor({ overlay, page, trail, types }: State, detail: Detail | undefined): string[] {
  const typeHints =
    overlay !== 'help' && typeNamesIn(types?.at(-1) ?? detail ?? {}).length > 0 ? ['T open a type'] : [];
  if (overlay) return ['↑↓ scroll', ...typeHints, 'Esc back'];
  const isTable = showsTable(page);
  const hints = [
    isTable ? '↑↓←→ move' : '↑↓ move',
    isTable ? 'Enter open' : '→ open',
    trail.length > 0 && (isTable ? 'Backspace back' : '← back'),
    page.outline.isSelfDescribed && /entries|text/.test(currentSection(page)?.kind ?? '') && 'Tab attributes',
    ...typeHints,
    detail?.canRun && 'r run getter',
    !isTable && !!detail?.members?.total && '+- tree',
    page.filter || page.where ? 'Esc clear filter' : '/ filter',
    isTable ? '[] sort' : 'f find',
    isTable && 'w where',
    isTable && '# summary',
    page.outline.grid && (isTable ? 't list' : 't table'),
    detail?.path !== undefined && 'y copy path',
    detail?.canEdit && !detail.callable && 'e edit',
    detail?.location && 'o editor',
    detail && 's store',
  ];
  return hints.filter((hint) => typeof hint === 'string');
}

function hintRow(state: State, detail: Detail | undefined): Row {
  const hints = hintsFor(state, detail);
  const always = state.overlay ? [] : ['? keys', 'q quit'];
  while (hints.length > 0 && [...hints, ...always].join('  ').length >= state.size.columns) hints.pop();
  return [...hints, ...always].flatMap((hint, index) => {
    const [key = '', ...words] = hint.split(' ');
    return [spaces(index === 0 ? 0 : 2), glyphs(key, 'strong'), span(` ${words.join(' ')}`, 'dim')];
  });
}

/** A message takes the place of the hints, and stands above a question. */
export function footerRows(state: State, detail: Detail | undefined, progress: string | undefined): Row[] {
  if (progress) return [[spaces(1), span(progress), glyphs(' · Ctrl-C stops')]];
  const { message, summary, question, size } = state;
  const asked = question ? [[spaces(1), ...questionRow(question, size.columns - 1)]] : [];
  const most = clamp(size.rows - 2 - asked.length, 1, MOST_LINES - asked.length);
  if (summary)
    return columnRows(summary, size.columns - 1)
      .slice(0, most)
      .map((row) => [spaces(1), ...row]);
  if (!message) return question ? asked : [[spaces(1), ...hintRow(state, detail)]];
  const text = [spaces(1), span(message.text, message.isError ? 'error' : undefined)];
  if (question && message.isError) text.push(glyphs(' · Esc cancels', 'error'));
  return [...wrap(truncate(text, size.columns * most - 10), size.columns, 1).slice(0, most), ...asked];
}
