import { existsSync, openSync } from 'node:fs';
import { constants } from 'node:os';
import { ReadStream } from 'node:tty';
import { listenForThreads } from '../../connect/socket.js';
import { builtFile } from '../../host.js';
import { span } from '../../text/row.js';
import { History } from '../../ui/settings/history.js';
import { loadSettings } from '../../ui/settings/settings.js';
import { setRawMode } from '../../ui/terminal/input.js';
import { catchSigint } from '../../ui/terminal/signals.js';
import { Terminal, warnOn } from '../../ui/terminal/terminal.js';
import { exitWhenFlushed } from '../process.js';
import { Child, type Ending } from './child.js';
import type { DebugFlags } from './flags.js';
import type { Loan } from './stops.js';

const CANNOT_RUN = 126;
const NOT_FOUND = 127;
const MS_BETWEEN_MODE_CHECKS = 200;
const KEYBOARD = process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty';

/** Standard input is the program's, and may be a pipe, so the prompt reads the terminal itself. */
function openKeyboard(): ReadStream | undefined {
  try {
    return process.stderr.isTTY ? new ReadStream(openSync(KEYBOARD, 'r+')) : undefined;
  } catch {
    return undefined;
  }
}

function nodeCommand(nodeFlags: string[], args: string[]): string[] {
  const [file = ''] = args;
  const typeScript =
    /\.([cm]?ts|tsx)$/i.test(file) && existsSync(file) ? ['--require', builtFile('preload-typescript.cjs')] : [];
  return [process.execPath, ...typeScript, ...nodeFlags, ...args];
}

/** Ends as the program did, so that a shell or a test runner sees the same. */
function endLike({ code, signal, error }: Ending, command: string, terminal: Terminal): void {
  if (error) {
    const isMissing = error.code === 'ENOENT';
    terminal.writeError([
      [span(`objscope: cannot run ${command}: ${isMissing ? 'no such command' : error.code}.`, 'error')],
    ]);
    process.exitCode = isMissing ? NOT_FOUND : CANNOT_RUN;
  } else process.exitCode = signal ? 128 + constants.signals[signal] : (code ?? 1);
  // Node ignores SIGPIPE, and SIGUSR1 would open its inspector.
  if (signal && signal !== 'SIGPIPE' && signal !== 'SIGUSR1') {
    process.on('exit', () => process.removeAllListeners(signal).kill(process.pid, signal));
  }
  exitWhenFlushed(terminal);
}

/** `objscope --debug FILE` and `objscope --debug -- COMMAND`. The prompt exists only during a stop. */
export async function debugProgram(flags: DebugFlags, kind: 'file' | 'command', args: string[]): Promise<void> {
  const { debugger: state, color } = flags;
  const log = new Terminal({ output: process.stderr, color });
  const canPrompt = openKeyboard()?.destroy() !== undefined;
  const listener = await listenForThreads((transport) => void threads.add(transport));
  const command = kind === 'file' ? nodeCommand(flags.nodeFlags, args) : args;
  const child = new Child(command, listener.path, { stdio: 'inherit', isApart: canPrompt });
  // The prompt loads while the program starts.
  const [{ Threads }, { renderFrame }] = await Promise.all([import('./threads.js'), import('../../ui/panel/draw.js')]);
  let history: History | undefined;
  let isEnding = false;

  async function borrowTerminal(): Promise<Loan | undefined> {
    const input = openKeyboard();
    if (!input) return undefined;
    history ??= new History(warnOn(log));
    const terminal = new Terminal({ input, output: process.stderr, color });
    // Node puts back the terminal's old modes as it exits, which is some time after its thread has left us.
    const keepRaw = setInterval(() => {
      if (threads.hasLostAny && input.isRaw) for (const isRaw of [false, true]) setRawMode(input, isRaw);
    }, MS_BETWEEN_MODE_CHECKS).unref();
    const giveBack = (): void => {
      clearInterval(keepRaw);
      input.destroy();
    };
    return { terminal, history, giveBack };
  }

  /** As Ctrl-C would without the debugger. A program that handles the signal has to run for that. */
  function endProgram(): void {
    isEnding = true;
    listener.close();
    child.signal('SIGINT');
    void threads.leaveAll();
  }

  const threads = new Threads({
    debugger: state,
    role: 'launched',
    pausesAtStart: flags.pause,
    settings: loadSettings(warnOn(log)),
    log,
    borrowTerminal,
    onLeave: endProgram,
  });

  catchSigint(() => {
    if (threads.stops.isPrompting) return;
    if (canPrompt && !isEnding && threads.pauseForemost()) log.write([[]]);
    // A second Ctrl-C is for a program that cannot be stopped, as one that waits in native code.
    else endProgram();
  });
  for (const signal of ['SIGTERM', 'SIGHUP', 'SIGQUIT'] as const) {
    process.on(signal, () => {
      child.signal(signal);
      void threads.leaveAll();
    });
  }
  if (canPrompt) void renderFrame(log, { title: [], rows: [[]] });

  const ending = await child.ended;
  await threads.leaveAll();
  await threads.stops.settled();
  if (!ending.error && !threads.hasHadAny) warnOn(log)(`${command[0]} started no Node process that could be debugged`);
  else if (!ending.error && !isEnding) threads.warnOfUnbound();
  endLike(ending, command[0] ?? '', log);
}
