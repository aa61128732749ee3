import { provideModules } from '../agent/index.js';
import { host } from '../host.js';
import type { Subject } from '../protocol/values.js';
import { type Display, showFull, showJson } from '../ui/commands/show.js';
import { Terminal } from '../ui/terminal/terminal.js';
import { type Flags, initFile } from './flags.js';
import { MainSession } from './main-session.js';
import { catchLateErrors, countResult, exitWhenFlushed, exitWhenIdle, failWhenStuck } from './process.js';

/** For `-p`. Scripts read it, so a string is written as it is. */
async function showAsNode({ agent, terminal }: Display, subject: Subject): Promise<void> {
  const text = await agent.evaluation.logText(subject, terminal.hasColor);
  terminal.output.write(`${text}\n`);
}

/** `objscope -e CODE`. With no prompt to go back to, Ctrl-C ends the process. */
export async function runOnce(code: string, flags: Flags, color: boolean | undefined): Promise<void> {
  const terminal = new Terminal({ output: process.stdout, errors: process.stderr, color });
  provideModules(host);
  // As in `node -e`.
  for (const [name, value] of Object.entries({ __filename: '[eval]', __dirname: '.' })) {
    Reflect.defineProperty(host, name, { value, writable: true, configurable: true });
  }
  const show = flags.json ? showJson : flags.print ? showAsNode : showFull;
  const main = new MainSession({ terminal, show: (display, subject) => show(display, subject, flags.all === true) });
  const { session, workspace } = main;
  session.close = () => exitWhenFlushed(terminal);
  failWhenStuck(terminal);
  catchLateErrors(async (error) => {
    countResult('failed');
    session.showError(workspace.keepError(error));
    if (flags.print) exitWhenFlushed(terminal);
  });
  const init = initFile(flags);
  if (init) countResult(await main.runInit(init));
  const preloaded = await main.preload(flags);
  const result = preloaded === 'done' ? await session.runAll(code) : preloaded;
  countResult(result);
  // `node -p` waits for what the code has started, unless that throws.
  setImmediate(flags.print && result === 'done' ? exitWhenIdle : session.close);
}
