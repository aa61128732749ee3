import type { Terminal } from '../terminal/terminal.js';
import { countOf } from '../text/count.js';
import { type Row, span } from '../text/row.js';
import { truncate, wrap } from '../text/width.js';
import { frameRows } from './frame-rows.js';
import type { Frame } from './frames.js';
import type { Place } from './stop.js';

const MOST_SHOWN_FRAMES = 5;

function layoutFor({ rows, columns }: Terminal): { margin: number; columns: number } {
  return { margin: rows < 20 ? 1 : 3, columns };
}

export function writeCut(terminal: Terminal, rows: Row[]): void {
  terminal.write(rows.map((row) => truncate(row, terminal.columns)));
}

/** Advice is for people, so it is left out off a terminal. */
export function showHint(terminal: Terminal, text: string): void {
  if (terminal.isTerminal) terminal.write(wrap([span(text, 'dim')], terminal.columns));
}

export function showFrame(terminal: Terminal, { stop, index }: Place): void {
  const frame = stop.frames[index];
  if (frame) writeCut(terminal, frameRows(frame, index, layoutFor(terminal)));
}

/** The innermost frames with their locals, and more of the source for the first. */
export function showFrames(terminal: Terminal, frames: Frame[]): void {
  const layout = layoutFor(terminal);
  const shown = frames.slice(0, MOST_SHOWN_FRAMES);
  const rows = shown.flatMap((frame, index) =>
    frameRows(frame, index, index === 0 ? layout : { ...layout, margin: 0 }),
  );
  const rest = frames.length - shown.length;
  writeCut(terminal, rest > 0 ? [...rows, [span(`… ${countOf(rest, 'more frame')} · :frames`, 'dim')]] : rows);
}
