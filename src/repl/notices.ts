import type { Terminal } from '../terminal/terminal.js';
import { span } from '../text/row.js';

export function warnOn(terminal: Terminal): (message: string) => void {
  return (message) => terminal.writeError([[span(`Warning: ${message}.`, 'warning')]]);
}
