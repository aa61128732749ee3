import { fstatSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { requireNow } from '../host.js';
import { bridgeTo } from './bridge.js';
import { hasInspector } from './session.js';

// vm's `breakOnSigint` covers only the code before the first `await`. A loop after it keeps the main thread from ever
// hearing of a signal, and a worker gets no signals. But Ctrl-C also reaches a child process, and a worker can watch that.

const PATIENCE = 250;

const WORKER = `
  const { parentPort, workerData } = require('node:worker_threads');
  const [command, args] = process.platform === 'win32' ? [process.execPath, ['-e', 'process.stdin.resume()']] : ['cat', []];
  const STATUS_CONTROL_C_EXIT = 0xc000013a;
  let child, timer, session;

  function watch() {
    child = require('node:child_process').spawn(command, args, { stdio: ['pipe', 'ignore', 'ignore'] });
    child.on('error', () => {}).on('exit', (code, signal) => {
      if (child.stdin.writableEnded || (signal !== 'SIGINT' && code !== STATUS_CONTROL_C_EXIT)) return;
      parentPort.postMessage('are you there?');
      timer ??= setTimeout(stopMainThread, ${PATIENCE});
      watch();
    });
  }

  function stopMainThread() {
    timer = undefined;
    session?.disconnect();
    const current = (session = new (require('node:inspector').Session)());
    current.connectToMainThread();
    // A thread that is only waiting in native code answers this late, and has heard of the signal by then.
    current.post('Runtime.getIsolateId', () => {
      timer = setTimeout(() => {
        timer = undefined;
        current.post('Runtime.evaluate', { expression: workerData });
        current.post('Runtime.terminateExecution', () => current.disconnect());
      }, 50);
    });
  }

  parentPort.on('message', (message) => {
    clearTimeout(timer);
    timer = undefined;
    session?.disconnect();
    if (message !== 'end') return;
    child.stdin.end();
    parentPort.close();
  });
  watch();`;

/**
 * Node aborts when a callback ends without leaving its async context. Its handling of an uncaught exception is the
 * only code that leaves them all, so this sends it one that nobody hears.
 */
function leaveAsyncContexts(): void {
  const internals = process as unknown as { _fatalException(error: unknown): void };
  const emit = Object.getOwnPropertyDescriptor(process, 'emit');
  Object.defineProperty(process, 'emit', { value: () => true, configurable: true });
  try {
    internals._fatalException(Object.assign(new Error('Interrupted'), { code: 'ERR_SCRIPT_EXECUTION_INTERRUPTED' }));
  } finally {
    if (emit) Object.defineProperty(process, 'emit', emit);
    else Reflect.deleteProperty(process, 'emit');
  }
}

function startWorker(): Worker | undefined {
  const bridge = bridgeTo();
  bridge.slot.leaveAsyncContexts = leaveAsyncContexts;
  try {
    const threads = requireNow('node:worker_threads') as typeof import('node:worker_threads');
    const workerData = `${bridge.name}.leaveAsyncContexts()`;
    const worker = new threads.Worker(WORKER, {
      eval: true,
      execArgv: [],
      env: { PATH: process.env.PATH },
      workerData,
    });
    worker.on('error', () => {}).on('message', () => worker.postMessage('here'));
    worker.unref();
    return worker;
  } catch {
    // The permission model may deny workers.
    return undefined;
  }
}

/** A pipe is told without node:tty, which cannot be loaded once the user has replaced array iteration. */
function isAtTerminal(): boolean {
  return fstatSync(0).isCharacterDevice() && (requireNow('node:tty') as typeof import('node:tty')).isatty(0);
}

/** Prompts nest, and two workers would stop the main thread twice. */
const watchers = new Set<object>();
let watching: Worker | undefined;

/** Until the result is called, Ctrl-C at the terminal stops whatever JavaScript keeps the event loop from turning. */
export function watchForStuckLoop(): (() => void) | undefined {
  if (!isAtTerminal() || !hasInspector()) return undefined;
  watching ??= startWorker();
  const stop = (): void => {
    if (!watchers.delete(stop) || watchers.size > 0) return;
    watching?.postMessage('end');
    watching = undefined;
  };
  watchers.add(stop);
  return stop;
}
