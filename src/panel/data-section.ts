import type { Attribute, Table } from '../report.js';
import { countOf } from '../text/count.js';
import { type Row, span } from '../text/row.js';
import { padEnd, truncate, widthOf } from '../text/width.js';
import { moreRow } from './list-section.js';
import { attributeContent, attributeRow, attributeWidth, nameWidthOf } from './member-rows.js';
import type { Section } from './section.js';
import { tableRows } from './table-rows.js';

const WEIGHT = 8;
const COLUMN_GAP = 3;
/** Up to this many entries stand in one column. */
const SHORT_LIST = 10;

/** A collection's entries. Many short ones run down several columns. */
export function entriesSection(items: Attribute[], total: number, widest: number): Section {
  const nameWidth = nameWidthOf(items, widest);
  const cellWidth = Math.max(0, ...items.map((item) => attributeWidth(item, nameWidth))) + COLUMN_GAP;
  const fitting = widest === Infinity ? 1 : Math.max(1, Math.floor((widest + COLUMN_GAP) / cellWidth));
  const across = Math.min(fitting, Math.ceil(items.length / SHORT_LIST)) || 1;
  const height = Math.ceil(items.length / across) + (total > items.length ? 1 : 0);
  return {
    height,
    weight: WEIGHT,
    width: Math.max(across * cellWidth - COLUMN_GAP, total > items.length ? widthOf(moreRow(total)) : 0),
    rows(allowed, width) {
      const down = Math.max(0, allowed < height || total > items.length ? allowed - 1 : allowed);
      const shown = items.slice(0, down * across);
      const rows = Array.from({ length: down }, (_, y): Row => {
        const line = shown.filter((_, index) => index % down === y);
        if (across === 1) return line.flatMap((item) => attributeRow(item, nameWidth, width));
        return line.flatMap((item, x) => {
          const cell = attributeContent(item, nameWidth, width);
          return x < line.length - 1 ? padEnd(cell, cellWidth) : cell;
        });
      });
      return total > shown.length && allowed > 0 ? [...rows, moreRow(total - shown.length)] : rows;
    },
  };
}

export function tableSection(table: Table, widest: number): Section {
  const layOut = (count: number): Row[] => {
    const part = { ...table, rows: table.rows.slice(0, count), rowNames: table.rowNames.slice(0, count) };
    const { rows, shownColumns, isRounded } = tableRows(part, widest);
    const [moreRows, moreColumns] = [table.totalRows - part.rows.length, table.totalColumns - shownColumns];
    const names = table.kind === 'records' ? table.columns.slice(shownColumns).map(({ name }) => name) : [];
    const remarks = [
      moreRows > 0 && countOf(moreRows, 'more row'),
      isRounded && 'rounded',
      moreColumns > 0 && `${countOf(moreColumns, 'more column')}${names.length > 0 ? `: ${names.join(' ')}` : ''}`,
    ].filter(Boolean);
    return remarks.length > 0 ? [...rows, truncate([span(`… ${remarks.join(' · ')}`, 'dim')], widest)] : rows;
  };
  const whole = layOut(table.rows.length);
  return {
    height: whole.length,
    weight: WEIGHT,
    width: Math.max(...whole.map(widthOf)),
    rows: (allowed) => (allowed >= whole.length ? whole : layOut(Math.max(0, allowed - 2)).slice(-allowed || Infinity)),
  };
}

/** Rows that are what they are, such as text. `unlisted` more lie beyond them. */
export function fixedSection(rows: Row[], weight: number, unlisted = 0): Section {
  const height = rows.length + (unlisted > 0 ? 1 : 0);
  return {
    height,
    weight,
    width: Math.max(0, ...rows.map(widthOf)),
    rows(allowed) {
      if (allowed === height && unlisted === 0) return rows;
      if (allowed < 2) return rows.slice(0, allowed);
      const left = rows.length + unlisted - (allowed - 1);
      return [...rows.slice(0, allowed - 1), moreRow(left, left === 1 ? 'line' : 'lines')];
    },
  };
}
