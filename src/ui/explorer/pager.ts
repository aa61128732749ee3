import type { Row } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import { loadInk } from '../terminal/ink.js';
import type { Terminal } from '../terminal/terminal.js';

/** Writes the rows, or pages through them on the alternate screen when they are taller than the window. */
export async function page(terminal: Terminal, rows: Row[]): Promise<void> {
  const fits = (): boolean =>
    rows.length < terminal.rows && rows.flatMap((row) => wrap(row, terminal.columns)).length < terminal.rows;
  if (!terminal.isInteractive || fits() || !(await loadInk())) terminal.write(rows);
  else await (await import('./pager-app.js')).openPager(terminal, rows);
}
