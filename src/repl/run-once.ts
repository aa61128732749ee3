import { showFull, showJson } from '../commands/show.js';
import { host } from '../host.js';
import { Terminal } from '../terminal/terminal.js';
import type { Flags } from './flags.js';
import { provideModules } from './globals.js';
import { createMainSession, preload } from './preload.js';
import { catchLateErrors, countResult, exitWhenFlushed, failWhenStuck } from './process.js';
import { rehearse } from './rehearse.js';
import { standardOutput } from './standard-output.js';

/** With no prompt to go back to, Ctrl-C ends the process. A real signal would have Node load a module. */
const NEVER_ABORTED = {
  aborted: false,
  throwIfAborted() {},
  addEventListener() {},
  removeEventListener() {},
} as unknown as AbortSignal;

/** `objscope -e CODE`. */
export async function runOnce(
  code: string,
  flags: Flags,
  color: boolean | undefined,
  isFillingCache: () => boolean,
): Promise<void> {
  const terminal = new Terminal({ output: standardOutput('stdout'), errors: standardOutput('stderr'), color });
  provideModules(host);
  const session = createMainSession(terminal);
  session.close = () => exitWhenFlushed(terminal);
  failWhenStuck(terminal);
  catchLateErrors(terminal, (error) => {
    countResult('failed');
    return session.report(error);
  });

  let result = await preload(session, flags, NEVER_ABORTED);
  session.heedsSemicolon = false;
  session.show = (subject) => (flags.json ? showJson : showFull)(session, subject, { all: flags.all });
  if (result === 'done') result = await session.runAll(code, NEVER_ABORTED);
  countResult(result);
  // The answer is out by now, and must not be spoilt by whatever the code has broken.
  if (isFillingCache()) await rehearse(session).catch(() => {});
  setImmediate(session.close);
}
