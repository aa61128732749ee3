import { glyphs, span } from '../../text/row.js';
import { truncate } from '../../text/width.js';
import type { Terminal } from './terminal.js';

const MS_BEFORE_SHOWING = 250;
const CLEAR_LINE = '\r\x1b[K';

/** A status line for long work, which shows only once the work has taken a while. Undefined ends it. */
export function progressLine(terminal: Terminal): (progress: string | undefined) => void {
  let started: number | undefined;
  let shown = '';
  return (progress) => {
    if (progress === undefined) {
      if (shown) terminal.output.write(CLEAR_LINE);
      [started, shown] = [undefined, ''];
      return;
    }
    started ??= Date.now();
    if (!terminal.isInteractive || Date.now() - started < MS_BEFORE_SHOWING || progress === shown) return;
    const row = truncate([span(progress, 'dim'), glyphs(' · Ctrl-C stops')], terminal.columns - 1);
    terminal.output.write(CLEAR_LINE + terminal.paint(row));
    shown = progress;
  };
}
