import { neverAbort } from '../compat/abort-flag.js';
import { withoutDomain } from '../compat/repl-server.js';
import { requireNow } from '../host.js';
import { glyphs, span } from '../text/row.js';
import { createPrompt } from '../ui/repl/server.js';
import { History } from '../ui/settings/history.js';
import { loadSettings } from '../ui/settings/settings.js';
import { catchSigint } from '../ui/terminal/signals.js';
import { Terminal, warnOn } from '../ui/terminal/terminal.js';
import { type Flags, initFile, version } from './flags.js';
import type { MainSession } from './main-session.js';
import { catchLateErrors, countResult, exitWhenFlushed, failWhenStuck } from './process.js';

function writeBanner(terminal: Terminal): void {
  const title = [span(`objscope ${version()}`, 'strong'), span(` on Node.js ${process.version}`, 'dim')];
  const tips =
    terminal.columns >= 80
      ? [':inspect', ' explores a value, ', ':help', ' lists commands, a trailing ', ';', ' hides a value.']
      : [':inspect', ' x · ', ':help', ' · x; hides x'];
  terminal.write([title, tips.map((text, index) => glyphs(text, index % 2 === 0 ? 'keyword' : 'dim'))]);
}

/** `objscope`, at a terminal or at the end of a pipe. The session loads after the prompt is shown. */
export function runPrompt(flags: Flags, color: boolean | undefined): void {
  const { stdin, stdout, stderr } = process;
  const isTyped = stdin.isTTY === true;
  const canEdit = isTyped && stdout.isTTY === true && !Number(process.env.NODE_NO_READLINE);
  const terminal = new Terminal({ input: stdin, output: stdout, errors: canEdit ? stdout : stderr, color });
  const hasPrompt = isTyped || flags.interactive === true;
  if (hasPrompt) writeBanner(terminal);
  const settings = loadSettings(warnOn(terminal));
  let loading: Promise<MainSession> | undefined;
  function main(): Promise<MainSession> {
    const isStrict = process.env.NODE_REPL_MODE?.trim().toLowerCase() === 'strict';
    loading ??= import('./main-session.js').then(
      ({ MainSession }) => new MainSession({ terminal, settings }, isStrict),
    );
    return loading;
  }
  const prompt = createPrompt(
    {
      terminal,
      loadSession: async () => (await main()).session,
      history: isTyped ? new History(warnOn(terminal)) : undefined,
      isSilent: !hasPrompt,
      onResult: hasPrompt ? undefined : countResult,
      ownsOutput: true,
      ownsProcess: true,
    },
    { terminal: canEdit, useGlobal: true, ...withoutDomain() },
  );
  // Where `node` keeps its own prompt, for `repl.repl.defineCommand` and the like.
  requireNow('node:repl').repl = prompt.server;
  prompt.server.on('exit', () => exitWhenFlushed(terminal));
  // Code that pauses or unreferences the keyboard would end the process, and lose the variables.
  if (isTyped) process.on('beforeExit', () => stdin.ref().resume());
  else failWhenStuck(terminal, () => prompt.closeIfIdle());
  neverAbort();
  catchLateErrors(async (error) => {
    if (!hasPrompt) countResult('failed');
    await prompt.reportLate((await main()).workspace.keepError(error));
  });
  // A second Ctrl-C, a moment too late for the code that it was meant for, must not end the process.
  if (canEdit) catchSigint(() => {});

  const init = initFile(flags);
  if (init || flags.files.length > 0 || flags.require || flags.import || flags.eval !== undefined) {
    void prompt.perform(async (session, signal) => {
      const results = init ? [await (await main()).runInit(init, signal)] : [];
      if (!signal.aborted) results.push(await (await main()).preload(flags, signal));
      if (!signal.aborted && flags.eval !== undefined) results.push(await session.runAll(flags.eval, signal));
      return results.find((result) => result !== 'done') ?? 'done';
    });
  } else prompt.server.displayPrompt();
  if (isTyped) setImmediate(async () => (await main()).prepare());
}
