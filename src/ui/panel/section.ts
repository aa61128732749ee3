import { formatCount } from '../../text/count.js';
import { glyphs, type Row } from '../../text/row.js';
import { widthOf } from '../../text/width.js';

/** One part of a panel, which can be drawn in any number of rows. */
export interface Section {
  /** How many rows it would take to show all it has. */
  height: number;
  /** Its share of the rows when they do not suffice. */
  weight: number;
  /** The width at which none of its rows is cut, or any that fills the panel. */
  width: number;
  /** At most `height` rows. When that leaves something out, the last says how much. */
  rows(height: number, width: number): Row[];
}

/** How the sections share the rows when these do not suffice. */
export const WEIGHTS = { whole: 100, content: 8, signatures: 6, doc: 5, notes: 4, attributes: 3 };

export function moreRow(count: number, what = ''): Row {
  return [glyphs(`… ${formatCount(count)} more${what && ` ${what}`}`)];
}

/** How many rows each section gets: all it needs, or else by weight, with what a small one leaves going to the others. */
export function shareRows(sections: Pick<Section, 'height' | 'weight'>[], available: number): number[] {
  const needed = sections.reduce((sum, { height }) => sum + height, 0);
  if (needed <= available) return sections.map(({ height }) => height);
  const shares = sections.map(() => 0);
  for (let left = available; left > 0; left--) {
    const claims = sections.map(({ height, weight }, index) => {
      const share = shares[index] ?? 0;
      return share < height ? weight / (share + 1) : 0;
    });
    const next = claims.indexOf(Math.max(...claims));
    shares[next] = (shares[next] ?? 0) + 1;
  }
  return shares;
}

/** Rows that are already laid out, such as text. `unlisted` more lie beyond them. */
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
