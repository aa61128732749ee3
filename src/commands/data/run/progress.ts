import { span } from '../../../text/row.js';
import { truncate } from '../../../text/width.js';
import type { Call } from '../../command.js';

const MS_BETWEEN_TURNS = 25;
const MS_BEFORE_SHOWING = 250;
const CLEAR_LINE = '\r\x1b[K';

/** Lets the event loop turn now and then, so that Ctrl-C is heard, and says how far the work has come. */
export type Breathe = (status: string) => Promise<void>;

/** Runs long work under a status line, which shows only once it has taken a while. Ctrl-C makes `breathe` reject. */
export async function withProgress<Result>(
  { session: { terminal }, signal }: Pick<Call, 'session' | 'signal'>,
  work: (breathe: Breathe) => Promise<Result>,
): Promise<Result> {
  const started = Date.now();
  let lastTurn = started;
  let shown = '';
  async function breathe(status: string): Promise<void> {
    signal.throwIfAborted();
    if (Date.now() - lastTurn < MS_BETWEEN_TURNS) return;
    if (terminal.isInteractive && Date.now() - started > MS_BEFORE_SHOWING && status !== shown) {
      const row = truncate([span(`${status} · Ctrl-C stops`, 'dim')], terminal.columns - 1);
      terminal.output.write(CLEAR_LINE + terminal.paint(row));
      shown = status;
    }
    // Input is polled between two immediates, wherever in the loop this started.
    await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
    lastTurn = Date.now();
    signal.throwIfAborted();
  }
  try {
    return await work(breathe);
  } finally {
    if (shown) terminal.output.write(CLEAR_LINE);
  }
}
