import { type Row, restyle, span } from '../text/row.js';
import type { Change } from './source.js';

const MARKS: Record<Change, string> = { changed: '*', added: '+' };

/** Puts the cursor and the mark of a change before a row or a cell, so that neither depends on colour. */
export function withGutter(content: Row, isSelected: boolean, change: Change | undefined): Row {
  const row = [span(isSelected ? '▸' : ' '), span(change ? MARKS[change] : ' ', change && 'error'), ...content];
  return isSelected ? restyle(row, 'selected') : row;
}
