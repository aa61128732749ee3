import { typeRow } from '../panel/header.js';
import { countOf, formatCount } from '../text/count.js';
import { type Row, span } from '../text/row.js';
import { spaces, splitAt, truncate, widthOf } from '../text/width.js';
import type { Detail } from './source.js';
import { currentSection, itemCount, type Page, type Question, type State, showsTable } from './state.js';

const WIDEST_CRUMB = 30;

/** The way to the open value, with its start left out when it is too long, and the value's lineage where that fits. */
export function headerRow({ trail, page, size }: State): Row {
  const crumbs = [...trail.slice(-size.columns), page].map(({ outline }) =>
    truncate([span(outline.name)], WIDEST_CRUMB),
  );
  let row: Row = [span(page.outline.name, 'strong')];
  for (const crumb of crumbs.slice(0, -1).reverse()) {
    const longer = [...crumb, span(' › ', 'dim'), ...row];
    if (widthOf(longer) > size.columns - 6) {
      row = [span('… › ', 'dim'), ...row];
      break;
    }
    row = longer;
  }
  const room = size.columns - widthOf(row) - 2;
  const lineage = room < 8 ? [] : truncate(typeRow(page.outline.heading), room - 2);
  return [spaces(1), ...row, ...(lineage.length > 0 ? [spaces(room - widthOf(lineage)), ...lineage] : [])];
}

/** Where the cursor is, and what is filtered, folded or still loading. What matters most comes last. */
export function statusParts(page: Page): string[] {
  const { outline, filter, cursor, column } = page;
  const section = currentSection(page);
  const isTable = showsTable(page);
  const parts = [
    outline.folded > 0 && !isTable && `a shows ${formatCount(outline.folded)} more`,
    outline.isLoadingTypes && 'types are loading',
    isTable && column >= 0 && `column ${formatCount(column + 1)}/${formatCount(outline.grid?.columns ?? 0)}`,
    section && `${isTable ? 'row ' : ''}${formatCount(cursor - section.start + 1)}/${formatCount(section.total)}`,
    filter &&
      `/${filter}: ${outline.hasMoreMatches ? 'the first ' : ''}${countOf(itemCount(outline), 'match', 'matches')}`,
    outline.progress !== undefined && `searching ${Math.floor(outline.progress * 100)}%, Esc stops`,
  ];
  return parts.filter((part) => typeof part === 'string' && part !== '') as string[];
}

/** Keeps the cursor in sight by dropping the start of a long line. */
function questionRow({ label, before, after, isSelected }: Question, width: number): Row {
  const [under = ' '] = after;
  const head = [
    ...truncate([span(label, 'strong')], Math.ceil(width / 2)),
    span(before, isSelected ? 'selected' : undefined),
  ];
  const excess = widthOf(head) + 3 - width;
  const shown = excess > 0 ? [span('…', 'dim'), ...splitAt(head, excess + 1)[1]] : head;
  return [...shown, span(under, 'selected'), span(after.slice(under.length))];
}

/** Keys and what they do, the first to be dropped for want of room last. */
function hintsFor({ overlay, page, trail }: State, detail: Detail | undefined): string[] {
  if (overlay) return ['↑↓ scroll', 'Esc back'];
  const isTable = showsTable(page);
  const hints = [
    isTable ? '↑↓←→ move' : '↑↓ move',
    isTable ? 'Enter open' : '→ open',
    trail.length > 0 && (isTable ? 'Backspace back' : '← back'),
    detail?.canRun && 'r run getter',
    page.filter ? 'Esc clear filter' : '/ filter',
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
    return [spaces(index === 0 ? 0 : 2), span(key, 'strong'), span(` ${words.join(' ')}`, 'dim')];
  });
}

export function footerRow(state: State, detail: Detail | undefined): Row {
  const { question, size } = state;
  return [spaces(1), ...(question ? questionRow(question, size.columns - 1) : hintRow(state, detail))];
}
