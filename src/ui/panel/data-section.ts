import type { Table } from '../../protocol/report.js';
import { countOf } from '../../text/count.js';
import { type Row, span } from '../../text/row.js';
import { truncate, widthOf } from '../../text/width.js';
import { moreRow, type Section } from './section.js';
import { tableRows } from './table-rows.js';

const WEIGHT = 8;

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
