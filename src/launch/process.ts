import { writeSync } from 'node:fs';
import { types } from 'node:util';
import { escapeControls } from '../text/escape.js';
import { span } from '../text/row.js';
import type { Result } from '../ui/repl/session.js';
import type { Output, Terminal } from '../ui/terminal/terminal.js';

// What only the executable may do to its process. The library leaves these things to the program that it is in.

const INTERRUPTED = 130;
/** Output that a mock of `write` holds back for longer than this is lost at exit. */
const MS_BETWEEN_FLUSH_CHECKS = 100;

// Taken now, since tests often put a mock in the place of `process.exit`.
const { exit, reallyExit } = process as NodeJS.Process & { reallyExit(code: number): never };
let isEnding = false;

function fieldOf(error: unknown, key: string): unknown {
  return types.isNativeError(error) ? Reflect.getOwnPropertyDescriptor(error, key)?.value : undefined;
}

/** For when the usual way of showing an error has failed, or would take another turn of the event loop. */
function writeLastResort(occasion: string, error: unknown): void {
  const message = fieldOf(error, 'message') ?? error;
  try {
    writeSync(
      2,
      `Error while ${occasion}: ${escapeControls(typeof message === 'string' ? message : 'no reason given')}\n`,
    );
  } catch {
    // Nobody is left to tell.
  }
}

/** Ends the process even when an `exit` listener throws. */
function exitNow(code = process.exitCode): void {
  try {
    exit(code);
  } catch (error) {
    writeLastResort('exiting', error);
    reallyExit(1);
  }
}

/** Notes a result of piped or `-e` input in the exit code. */
export function countResult(result: Result): void {
  if (result === 'failed') process.exitCode = 1;
  if (result === 'interrupted') exitNow(INTERRUPTED);
}

function afterFlush(output: Output, next: () => void): void {
  let isFlushed = false;
  function flushed(): void {
    if (isFlushed) return;
    isFlushed = true;
    next();
  }
  try {
    output.write('', flushed);
  } catch {
    flushed();
  }
  // A mock of `write` may never call back, while a timer or a server keeps the process alive.
  if (!isFlushed) setInterval(() => output.writableLength || flushed(), MS_BETWEEN_FLUSH_CHECKS).unref();
}

/** Exits once the output is written, whatever timers and servers the user's code has left. */
export function exitWhenFlushed({ output, errors }: Terminal): void {
  isEnding = true;
  afterFlush(errors, () => afterFlush(output, () => exitNow()));
}

/** Leaves the process to end as a script does, once the user's timers and requests have. */
export function exitWhenIdle(): void {
  isEnding = true;
}

/** Work that is done ends in one of the two exits, so an empty event loop means that something was left waiting. */
export function failWhenStuck(terminal: Terminal, closeIfIdle?: () => boolean): void {
  // `once` would have to remove its listener, which a frozen `process` refuses.
  process.on('beforeExit', () => {
    // A fake `process.nextTick` may have kept the end of the input from being announced.
    if (closeIfIdle?.()) return;
    // A mock of `write` may never say that it has flushed.
    if (isEnding) return;
    isEnding = true;
    process.exitCode = 1;
    terminal.writeError([[span('The code awaits a promise that can never settle.', 'error')]]);
  });
}

/** Exits quietly when nobody is reading any more, as after `| head -1` or a hang-up. */
function exitOnWriteError(error: NodeJS.ErrnoException): void {
  exitNow(error.code === 'EPIPE' ? process.exitCode : 1);
}

export function exitOnBrokenOutput(): void {
  process.stdout.on('error', exitOnWriteError);
  process.stderr.on('error', exitOnWriteError);
}

/** Hands `report` the throws and rejections that nothing handles. The user's own handlers come first. */
export function catchLateErrors(report: (error: unknown) => Promise<void>): void {
  // node:domain adds a listener of its own beside any other.
  const isUsers = ({ name }: { name: string }): boolean => name !== 'domainUncaughtExceptionClear';
  for (const event of ['uncaughtException', 'unhandledRejection'] as const) {
    process.on(event, (error: unknown) => {
      // Ctrl-C has been reported already, by the input that it stopped.
      if (fieldOf(error, 'code') === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return;
      if (Array.from((process as NodeJS.EventEmitter).listeners(event)).filter(isUsers).length > 1) return;
      // A rejection here would be reported in its turn, without end.
      report(error).catch((failure) => writeLastResort('showing an error', failure));
    });
  }
}
