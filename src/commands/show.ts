import { inspect } from 'node:util';
import { rowsOf } from '../text/row.js';
import type { Session, Subject } from './command.js';

type Display = Pick<Session, 'terminal' | 'settings'>;

/** What the prompt prints for a value: a line for a primitive, and otherwise the brief panel. */
export async function showBrief({ terminal }: Display, { value }: Subject): Promise<void> {
  terminal.write(rowsOf(inspect(value)));
}

/** The full panel. It waits for packages' declarations. */
export async function showFull(display: Display, subject: Subject, _options: { all?: boolean } = {}): Promise<void> {
  await showBrief(display, subject);
}

/** Loads and exercises what the first panel needs, in short steps. For an idle prompt. */
export async function warmUp(_display: Display): Promise<void> {}
