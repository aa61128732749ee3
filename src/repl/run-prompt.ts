import { History } from '../settings/history.js';
import { loadSettings } from '../settings/settings.js';
import { Terminal } from '../terminal/terminal.js';
import { span } from '../text/row.js';
import type { Flags } from './flags.js';
import { catchSigint } from './interrupts.js';
import { warnOn } from './notices.js';
import { catchLateErrors, countResult, exitWhenFlushed, failWhenStuck } from './process.js';
import type { Prompt } from './prompt.js';
import { createPrompt } from './server.js';
import { withoutDomain } from './server-internals.js';
import { version } from './version.js';
import { mendForExit } from './vital-methods.js';

function writeBanner(terminal: Terminal): void {
  const title = [span(`objscope ${version()}`, 'strong'), span(` on Node.js ${process.version}`, 'dim')];
  const tips = [
    [span(':inspect', 'keyword'), span(' explores a value, ', 'dim')],
    [span(':help', 'keyword'), span(' lists commands, a trailing ', 'dim')],
    [span(';', 'keyword'), span(' hides a value.', 'dim')],
  ].flat();
  const shortTips = [
    span(':inspect', 'keyword'),
    span(' x · ', 'dim'),
    span(':help', 'keyword'),
    span(' · x; hides x', 'dim'),
  ];
  terminal.write([title, terminal.columns >= 80 ? tips : shortTips]);
}

async function warmUp(prompt: Prompt): Promise<void> {
  const session = await prompt.session();
  await (await import('../commands/warm-up.js')).warmUp(session);
}

/** `objscope`, at a terminal or at the end of a pipe. */
export function runPrompt(flags: Flags, color: boolean | undefined): void {
  const { stdin, stdout, stderr } = process;
  const isTyped = stdin.isTTY === true;
  const canEdit = isTyped && stdout.isTTY === true && !Number(process.env.NODE_NO_READLINE);
  const terminal = new Terminal({ input: stdin, output: stdout, errors: canEdit ? stdout : stderr, color });
  if (isTyped) writeBanner(terminal);
  const settings = loadSettings(warnOn(terminal));
  const prompt = createPrompt(
    {
      terminal,
      loadSession: async () => (await import('./preload.js')).createMainSession(terminal, settings),
      history: isTyped ? new History(warnOn(terminal)) : undefined,
      isSilent: !isTyped,
      onResult: isTyped ? undefined : countResult,
    },
    { terminal: canEdit, useGlobal: true, ...withoutDomain() },
  );
  prompt.server.prependListener('close', mendForExit).on('exit', () => exitWhenFlushed(terminal));
  if (!isTyped) failWhenStuck(terminal);
  catchLateErrors(terminal, (error) => {
    if (!isTyped) countResult('failed');
    return prompt.reportLate(error);
  });
  // A second Ctrl-C, a moment too late for the code that it was meant for, must not end the process.
  if (canEdit) catchSigint(() => {});

  if (flags.files.length > 0 || flags.require || flags.import) {
    void prompt.perform(async (session, signal) => (await import('./preload.js')).preload(session, flags, signal));
  } else prompt.server.displayPrompt();
  if (isTyped) setImmediate(() => warmUp(prompt));
}
