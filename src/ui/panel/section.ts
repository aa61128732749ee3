import { formatCount } from '../../text/count.js';
import { glyphs, type Row } from '../../text/row.js';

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
