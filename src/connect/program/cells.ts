import { type MessagePort, Worker } from 'node:worker_threads';

// The memory that a debugged thread shares with the threads that help it.

/** The orders that have arrived, and those that the thread has taken. */
export const [POSTED, TAKEN] = [0, 1];
/** The notices that the UI has shown. */
export const HEARD = 2;
/** Above 0 while the thread waits for orders or follows them. */
export const ATTENDING = 3;
/** The number of the request that is running, 0 for none, or `SIGNALLED`. */
export const RUNNING = 4;
export const SIGNALLED = -1;

export function newCells(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(5 * Int32Array.BYTES_PER_ELEMENT));
}

/** What the relay's worker is started with. */
export interface RelaySetup {
  socketPath: string;
  port: MessagePort;
  cells: Int32Array;
  /** The inspector lets a worker break into the main thread alone. */
  canBreakIn: boolean;
}

/** Runs none of the program's preloads, and leaves its output alone. */
export const APART = { execArgv: [], env: {}, stdout: true, stderr: true };

/** Long work of the agent's own hands control back sooner than this, and needs no signal. */
const MS_BEFORE_SIGNAL = 100;
const MS_TO_ARRIVE = 50;

const SIGNALLER = `
  const { cells, request } = require('node:worker_threads').workerData;
  Atomics.wait(cells, ${RUNNING}, request, ${MS_BEFORE_SIGNAL});
  if (Atomics.compareExchange(cells, ${RUNNING}, request, ${SIGNALLED}) === request) {
    process.kill(process.pid, 'SIGINT');
    Atomics.wait(cells, ${RUNNING}, ${SIGNALLED}, ${MS_TO_ARRIVE});
    Atomics.compareExchange(cells, ${RUNNING}, ${SIGNALLED}, 0);
    Atomics.notify(cells, ${RUNNING});
  }`;

/**
 * Only SIGINT stops typed code and leaves the pause beneath it intact. It would end the program if it came a moment too
 * late, so the request is claimed first, and then does not return before the signal has come. A thread that signals its
 * own process loses its inspector, so one is made for the purpose.
 */
export function interruptRequest(cells: Int32Array): void {
  const request = Atomics.load(cells, RUNNING);
  // On Windows, any signal ends the process.
  if (request <= 0 || process.platform === 'win32') return;
  new Worker(SIGNALLER, { eval: true, workerData: { cells, request }, ...APART }).on('error', () => {}).unref();
}
