import { parseFlags, usage } from './repl/flags.js';
import { exitOnBrokenOutput } from './repl/process.js';
import { version } from './repl/version.js';
import { escapeControls } from './text/escape.js';

const WRONG_FLAGS = 2;

export async function main(args: string[], isFillingCache: () => boolean): Promise<void> {
  const flags = parseFlags(args);
  const runsOnce = typeof flags !== 'string' && flags.eval !== undefined && !flags.help && !flags.version;
  // `-e` sees to this itself, without making the streams.
  if (!runsOnce) exitOnBrokenOutput();
  if (typeof flags === 'string') {
    process.stderr.write(`objscope: ${escapeControls(flags)}. See objscope --help.\n`);
    process.exitCode = WRONG_FLAGS;
    return;
  }
  // As in `node`'s REPL, no file is the main one.
  Object.assign(process, { mainModule: undefined });
  const color = flags['no-color'] ? false : undefined;
  if (flags.help) process.stdout.write(usage());
  else if (flags.version) process.stdout.write(`${version()}\n`);
  else if (flags.eval !== undefined)
    await (await import('./repl/run-once.js')).runOnce(flags.eval, flags, color, isFillingCache);
  else (await import('./repl/run-prompt.js')).runPrompt(flags, color);
}
