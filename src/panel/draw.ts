import type { Terminal } from '../terminal/terminal.js';
import { truncate } from '../text/width.js';
import { FRAME, type Panel, plainRows } from './panel.js';

const NARROWEST_FRAME = 12;

/** The room for a panel's rows. Infinity off a terminal. */
export function innerWidth({ columns }: Terminal): number {
  return columns < NARROWEST_FRAME ? columns : columns - FRAME.columns;
}

/** The text of a panel in its frame. Undefined when ink cannot run, as where WebAssembly is switched off. */
export async function renderFrame(terminal: Terminal, panel: Panel): Promise<string | undefined> {
  try {
    return await (await import('./frame.js')).framed(terminal, panel);
  } catch {
    return undefined;
  }
}

/** Writes a panel: framed by ink and cut to the width on a terminal, and as plain rows elsewhere. */
export async function drawPanel(terminal: Terminal, panel: Panel): Promise<void> {
  const frame = terminal.isTerminal && terminal.columns >= NARROWEST_FRAME && (await renderFrame(terminal, panel));
  if (frame) terminal.output.write(`${frame}\n`);
  else terminal.write(plainRows(panel).map((row) => truncate(row, terminal.columns)));
}
