import { isObject, ownValue } from '../engine/reflect.js';
import type { Terminal } from '../terminal/terminal.js';
import { span } from '../text/row.js';
import { warnOn } from './notices.js';
import type { Result } from './session.js';
import { mendVitalMethods } from './vital-methods.js';

// What only the executable may do to its process. The library leaves these things to the program that it is in.

const INTERRUPTED = 130;

/** Notes a result of piped or `-e` input in the exit code. */
export function countResult(result: Result): void {
  if (result === 'failed') process.exitCode = 1;
  if (result === 'interrupted') process.exit(INTERRUPTED);
}

/** Exits once the output is written, whatever timers and servers the user's code has left. */
export function exitWhenFlushed({ output, errors }: Terminal): void {
  errors.write('', () => output.write('', () => process.exit()));
}

/** Work that is done ends in `exitWhenFlushed`, so an empty event loop means that something was left waiting. */
export function failWhenStuck(terminal: Terminal): void {
  process.once('beforeExit', () => {
    terminal.writeError([[span('The code awaits a promise that can never settle.', 'error')]]);
    process.exitCode = 1;
  });
}

/** Exits quietly when nobody is reading any more, as after `| head -1` or a hang-up. */
export function exitOnWriteError(error: NodeJS.ErrnoException): void {
  process.exit(error.code === 'EPIPE' ? process.exitCode : 1);
}

export function exitOnBrokenOutput(): void {
  process.stdout.on('error', exitOnWriteError);
  process.stderr.on('error', exitOnWriteError);
}

/** Hands `report` the throws and rejections that nothing handles. The user's own handlers come first. */
export function catchLateErrors(terminal: Terminal, report: (error: unknown) => void): void {
  // node:domain adds a listener of its own beside any other.
  const isUsers = ({ name }: { name: string }): boolean => name !== 'domainUncaughtExceptionClear';
  for (const event of ['uncaughtException', 'unhandledRejection'] as const) {
    process.on(event, (error: unknown) => {
      mendVitalMethods(warnOn(terminal));
      // Ctrl-C has been reported already, by the input that it stopped.
      if (isObject(error) && ownValue(error, 'code') === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return;
      if (Array.from((process as NodeJS.EventEmitter).listeners(event)).filter(isUsers).length === 1) report(error);
    });
  }
}
