import { showFull, showJson } from '../commands/show.js';
import { host } from '../host.js';
import { Terminal } from '../terminal/terminal.js';
import type { Flags } from './flags.js';
import { provideModules } from './globals.js';
import { createMainSession, preload } from './preload.js';
import { catchLateErrors, countResult, exitWhenFlushed } from './process.js';

/** `objscope -e CODE`. */
export async function runOnce(code: string, flags: Flags, color: boolean | undefined): Promise<void> {
  const terminal = new Terminal({ output: process.stdout, errors: process.stderr, color });
  provideModules(host);
  const session = createMainSession(terminal);
  const { signal } = new AbortController();
  session.close = () => exitWhenFlushed(terminal);
  catchLateErrors((error) => {
    session.report(error);
    countResult('failed');
  });
  let hasEnded = false;
  process.once('beforeExit', () => {
    if (hasEnded) return;
    session.report(new host.Error('The code awaits a promise that can never settle'));
    countResult('failed');
  });

  let result = await preload(session, flags, signal);
  session.heedsSemicolon = false;
  session.show = (subject) => (flags.json ? showJson : showFull)(session, subject, { all: flags.all });
  if (result === 'done') result = await session.runAll(code, signal);
  countResult(result);
  hasEnded = true;
  setImmediate(session.close);
}
