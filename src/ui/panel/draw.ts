import { truncate } from '../../text/width.js';
import { loadInk } from '../terminal/ink.js';
import type { Terminal } from '../terminal/terminal.js';
import { FRAME, type Panel, plainRows } from './panel.js';

const NARROWEST_FRAME = 12;

/** The room for a panel's rows. Infinity off a terminal. */
export function innerWidth({ columns }: Terminal): number {
  return columns < NARROWEST_FRAME ? columns : columns - FRAME.columns;
}

/** The text of a panel in its frame. Undefined off a terminal, in a very narrow one, and where ink cannot run. */
export async function renderFrame(terminal: Terminal, panel: Panel): Promise<string | undefined> {
  if (!terminal.isTerminal || terminal.columns < NARROWEST_FRAME || !(await loadInk())) return undefined;
  return (await import('./frame.js')).renderPanel(terminal, panel);
}

/** Writes a panel: in its frame where it can have one, and otherwise as plain rows. */
export async function drawPanel(terminal: Terminal, panel: Panel): Promise<void> {
  const frame = await renderFrame(terminal, panel);
  if (frame) terminal.output.write(`${frame}\n`);
  else terminal.write(plainRows(panel).map((row) => truncate(row, terminal.columns)));
}
