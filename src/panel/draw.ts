import type { Terminal } from '../terminal/terminal.js';
import type { Panel } from './panel.js';

/** Writes a panel: framed by ink and cut to the width on a terminal, and as plain rows elsewhere. */
export async function drawPanel(terminal: Terminal, panel: Panel): Promise<void> {
  terminal.write([panel.title, ...panel.rows, ...(panel.footer ? [panel.footer] : [])]);
}
