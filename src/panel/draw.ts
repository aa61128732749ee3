import type { Terminal } from '../terminal/terminal.js';
import { truncate } from '../text/width.js';
import { fitPanel, framedRows } from './edges.js';
import { FRAME, type Panel, plainRows } from './panel.js';

const NARROWEST_FRAME = 12;

/** The room for a panel's rows. Infinity off a terminal. */
export function innerWidth({ columns }: Terminal): number {
  return columns < NARROWEST_FRAME ? columns : columns - FRAME.columns;
}

/** The text of a panel in its frame. Undefined when ink cannot run, as where WebAssembly is switched off. */
export async function renderFrame(terminal: Terminal, panel: Panel): Promise<string | undefined> {
  try {
    return await (await import('./frame.js')).framed(terminal, fitPanel(panel, terminal.columns));
  } catch {
    return undefined;
  }
}

/** Writes a panel: framed by ink and cut to the width on a terminal, and as plain rows elsewhere. */
export async function drawPanel(terminal: Terminal, panel: Panel): Promise<void> {
  if (!terminal.isTerminal || terminal.columns < NARROWEST_FRAME) {
    terminal.write(plainRows(panel).map((row) => truncate(row, terminal.columns)));
    return;
  }
  // With no input there is only this one panel, and loading ink would take as long as all the rest.
  const frame = terminal.input && (await renderFrame(terminal, panel));
  if (frame) terminal.output.write(`${frame}\n`);
  else terminal.write(framedRows(fitPanel(panel, terminal.columns)));
}
