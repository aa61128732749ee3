import type { Terminal } from '../terminal/terminal.js';
import { span } from '../text/row.js';

export function warn(terminal: Terminal, message: string): void {
  terminal.writeError([[span(`Warning: ${message}.`, 'warning')]]);
}
