import { closeSync, openSync } from 'node:fs';
import { isatty, ReadStream } from 'node:tty';
import { takeStandardInput } from '../agent/index.js';

const TERMINAL = process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty';

/** Puts the terminal in the pipe's place, as descriptor 0, so that an editor or a child process gets it too. */
function readFromTerminal(): void {
  try {
    closeSync(openSync(TERMINAL, 'r+'));
  } catch {
    // With no terminal, the prompt finds its input ended.
    return;
  }
  closeSync(0);
  const descriptor = openSync(TERMINAL, 'r+');
  // Windows keeps descriptor 0 open.
  if (descriptor !== 0) Object.defineProperty(process, 'stdin', { value: new ReadStream(descriptor) });
}

/**
 * `objscope -`. All the data is read before the prompt touches the terminal, where the program that writes it may be
 * asking for a password. `process.stdin` must not have been used yet.
 */
export function takePipedData(wantsPrompt: boolean): void {
  const isTyped = isatty(0);
  if (isTyped) process.stderr.write('Type or paste the data, and end it with Ctrl-D.\n');
  takeStandardInput();
  if (wantsPrompt && !isTyped && isatty(1)) readFromTerminal();
}
