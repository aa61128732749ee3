import { readdirSync, readFileSync } from 'node:fs';

// Node starts a thread for each script that SIGINT may stop. If the script ends before that thread has acted on a
// signal, the signal stops the next such script instead. https://github.com/nodejs/node/blob/main/src/node_watchdog.cc

const THREADS = '/proc/self/task';
const LONGEST_WAIT_MS = 1000;

/** The ids of this process's threads. Only Linux tells them. */
export function threadIds(): string[] {
  try {
    // Node's array has the user's methods, which may be replaced.
    return Object.values(readdirSync(THREADS));
  } catch {
    return [];
  }
}

function isRunnable(id: string): boolean {
  try {
    return /^State:\s+R/m.test(readFileSync(`${THREADS}/${id}/status`, 'latin1'));
  } catch {
    return false;
  }
}

/** Gives other threads a moment, and these as long as they need to finish what woke them. */
export function waitUntilAsleep(ids: string[]): void {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  let waited = 0;
  do Atomics.wait(cell, 0, 0, 1);
  while (ids.some(isRunnable) && ++waited < LONGEST_WAIT_MS);
}
