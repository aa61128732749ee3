import { type Row, span } from '../text/row.js';
import { padEnd, truncate, widthOf } from '../text/width.js';
import { edgeWidth, FRAME, type Panel } from './panel.js';

interface EdgeParts {
  corners: string;
  label?: Row;
  /** Left out when there is no room for both. */
  aside?: Row;
  width: number;
}

function edge({ corners, label = [], aside, width }: EdgeParts): Row {
  const inset = (row: Row): Row => (widthOf(row) > 0 ? [span('─ ', 'dim'), ...row, span(' ')] : []);
  const left = inset(truncate(label, width - 6));
  const fits = aside && widthOf(left) + widthOf(aside) + 6 <= width;
  const right = fits ? [span(' '), ...aside, span(' ─', 'dim')] : [];
  const rule = '─'.repeat(Math.max(0, width - 2 - widthOf(left) - widthOf(right)));
  return [span(corners.charAt(0), 'dim'), ...left, span(rule, 'dim'), ...right, span(corners.charAt(1), 'dim')];
}

/** A panel made ready for a frame that is as wide as its content, up to the terminal's width. */
export interface Fitted {
  width: number;
  top: Row;
  rows: Row[];
  bottom: Row;
}

export const SIDE = span('│', 'dim');

export function fitPanel(panel: Panel, columns: number): Fitted {
  const content = panel.rows.reduce((widest, row) => Math.max(widest, widthOf(row)), edgeWidth(panel));
  const width = Math.min(columns, content + FRAME.columns);
  return {
    width,
    top: edge({ corners: '╭╮', label: panel.title, aside: panel.corner, width }),
    rows: panel.rows.map((row) => truncate(row, width - FRAME.columns)),
    bottom: edge({ corners: '╰╯', label: panel.footer, width }),
  };
}

/** What ink would draw, for when it is not worth loading or cannot run. */
export function framedRows({ width, top, rows, bottom }: Fitted): Row[] {
  return [top, ...rows.map((row) => [SIDE, ...padEnd([span(' '), ...row], width - 2), SIDE]), bottom];
}
