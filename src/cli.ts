import { becomeNode } from './compat/execve.js';
import { asksForDebugger, parseFlags, usage, version } from './launch/flags.js';
import { exitOnBrokenOutput } from './launch/process.js';
import { escapeControls } from './text/escape.js';
import { switchColorOff } from './ui/terminal/terminal.js';

const WRONG_FLAGS = 2;

function refuse(reason: string): void {
  process.stderr.write(`objscope: ${escapeControls(reason)}. See objscope --help.\n`);
  process.exitCode = WRONG_FLAGS;
}

async function pipedCode(): Promise<string> {
  return process.stdin.isTTY ? '' : (await import('node:stream/consumers')).text(process.stdin);
}

export async function main(args: string[]): Promise<void> {
  exitOnBrokenOutput();
  const flags = asksForDebugger(args)
    ? await (await import('./launch/debug/index.js')).runDebugger(args)
    : parseFlags(args);
  if (flags === undefined) return;
  if (typeof flags === 'string') return refuse(flags);
  const [, executable = ''] = process.argv;
  if (flags.forNode)
    return becomeNode([...process.execArgv, ...flags.forNode.flags, executable, ...flags.forNode.rest]);
  // As in `node`'s REPL, no file is the main one, and there are no arguments.
  process.argv.length = 1;
  Object.assign(process, { mainModule: undefined });
  const color = flags['no-color'] ? false : undefined;
  if (flags['no-color']) switchColorOff();
  const runs = !flags.help && !flags.version;
  if (runs && flags.print && flags.eval === undefined) {
    flags.eval = await pipedCode();
    if (flags.eval === '') return refuse('-p needs a value, or code on standard input');
  }
  if (runs && flags.files.some((file) => file === '-' || file === '/dev/stdin')) {
    (await import('./launch/piped-data.js')).takePipedData(flags.eval === undefined || flags.interactive === true);
  }
  if (flags.help) process.stdout.write(usage());
  else if (flags.version) process.stdout.write(`${version()}\n`);
  else if (flags.eval !== undefined && !flags.interactive)
    await (await import('./launch/once.js')).runOnce(flags.eval, flags, color);
  else (await import('./launch/prompt.js')).runPrompt(flags, color);
}
