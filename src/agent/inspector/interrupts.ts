import { types } from 'node:util';
import { runInThisContext } from 'node:vm';
import { withoutAborting } from '../../compat/abort-flag.js';
import { abandonCallback } from '../../compat/stopped-code.js';
import { builtFile } from '../../host.js';
import type { SigintSource, StallListener } from '../../protocol/shared-thread.js';
import { bridgeTo } from './bridge.js';
import { callSites } from './scripts.js';
import { hasInspector } from './session.js';

// The ways to stop the user's code: a timeout or SIGINT while objscope calls it, and a watchdog in any callback.

const STOPPED_CODES: unknown[] = ['ERR_SCRIPT_EXECUTION_TIMEOUT', 'ERR_SCRIPT_EXECUTION_INTERRUPTED'];

/** Runs synchronous work that a timeout or SIGINT can stop, as they can only stop a script. Undefined when one did. */
export function runStoppable<Result>(
  work: () => Result,
  options: { timeout?: number; breakOnSigint?: boolean; filename?: string },
): { result: Result } | undefined {
  const bridge = bridgeTo();
  const run = (): Result => runInThisContext(`${bridge.name}.work()`, { displayErrors: false, ...options });
  try {
    return { result: bridge.holding({ work }, () => withoutAborting(run)) };
  } catch (error) {
    const code: unknown = types.isNativeError(error) && Object.getOwnPropertyDescriptor(error, 'code')?.value;
    if (STOPPED_CODES.includes(code)) return undefined;
    throw error;
  }
}

const sources: SigintSource[] = [];

/** For a prompt in this process, until the function returned is called. */
export function addSigintSource(source: SigintSource): () => void {
  sources.push(source);
  return () => void sources.splice(sources.indexOf(source), 1);
}

/** Runs the user's synchronous code so that Ctrl-C can stop it. Undefined when it did. */
export function runInterruptible<Result>(work: () => Result): { result: Result } | undefined {
  const source = sources.at(-1) ?? ((run, catchingSigint) => catchingSigint(run));
  let ended: { result: Result } | undefined;
  source(
    () => {
      ended = { result: work() };
    },
    (inner) => {
      // A signal that comes just after the work still counts, since the input may go on to await.
      const wasSignalled = !runStoppable(inner, { breakOnSigint: true });
      if (wasSignalled) ended = undefined;
      return wasSignalled;
    },
  );
  return ended;
}

// A loop in a timer or after an `await` keeps the main thread from hearing of any key or signal. So a worker watches
// for the event loop to stall, and then has the inspector break into the loop and call `poll` below. The inspector can
// break only into JavaScript, so a child process that runs synchronously keeps the keyboard to itself.

const MS_BETWEEN_BEATS = 50;
const MS_BETWEEN_CHECKS = 120;

// The cells that the two threads share, and the values of the last.
const [WATCHERS, BEATS, GUARDS, POLL] = [0, 1, 2, 3];
const [IDLE, ASKED, GO_ON, STOP] = [0, 1, 2, 3];
const shared = new Int32Array(new SharedArrayBuffer(16));

const WORKER = `
  const { shared, poll } = require('node:worker_threads').workerData;
  // Node would not exit while a session is connected, so none waits for its reply.
  function send(method, params) {
    const session = new (require('node:inspector').Session)();
    session.connectToMainThread();
    session.post(method, params);
    session.disconnect();
  }
  for (;;) {
    Atomics.wait(shared, ${WATCHERS}, 0);
    const beats = Atomics.load(shared, ${BEATS});
    Atomics.wait(shared, ${BEATS}, beats, ${MS_BETWEEN_CHECKS});
    if (Atomics.load(shared, ${BEATS}) !== beats || shared[${GUARDS}] > 0 || shared[${WATCHERS}] === 0) continue;
    Atomics.store(shared, ${POLL}, ${ASKED});
    send('Runtime.evaluate', { expression: poll + '(' + Date.now() + ')', silent: true });
    Atomics.wait(shared, ${POLL}, ${ASKED}, 10000);
    if (Atomics.load(shared, ${POLL}) === ${STOP}) send('Runtime.terminateExecution');
    Atomics.store(shared, ${POLL}, ${IDLE});
  }`;

/** Prompts nest, and the keyboard is the latest one's. */
const listeners: StallListener[] = [];
let stall: { listener: StallListener; wasStopped: boolean } | undefined;
let heart: NodeJS.Timeout | undefined;
let hasWorker = false;

/** Stopping code skips its `finally` blocks, which objscope's own could not bear. */
function isInUsersCode(): boolean {
  const ours = builtFile('');
  // The first is the watchdog's own call. Code given to `eval` has no file, and is the user's.
  const files = callSites(poll, Infinity)
    .slice(1)
    .filter((site) => !site.isAsync())
    .flatMap((site) => site.getFileName() ?? (site.isEval() ? '' : []));
  return files.some((file) => !file.startsWith('node:')) && !files.some((file) => file.startsWith(ours));
}

function poll(askedAt: number): void {
  let stops = false;
  try {
    const listener = listeners.at(-1);
    // A late call means that the thread was waiting in native code, perhaps for the very keys that are there now.
    if (!listener || Date.now() - askedAt > MS_BETWEEN_CHECKS || !isInUsersCode()) return;
    stall ??= { listener, wasStopped: false };
    stops = listener.onStall();
    stall.wasStopped ||= stops;
    if (stops) abandonCallback();
  } finally {
    Atomics.store(shared, POLL, stops ? STOP : GO_ON);
    Atomics.notify(shared, POLL);
    // The order to stop must be there before the loop goes on, or it might hit whatever runs after the loop.
    // This may have broken into an `Atomics.wait`, and V8 crashes at one inside another.
    for (const end = Date.now() + 1000; stops && Atomics.load(shared, POLL) === STOP && Date.now() < end; );
  }
}

function beat(): void {
  Atomics.add(shared, BEATS, 1);
  const ended = stall;
  stall = undefined;
  ended?.listener.onRecovery(ended.wasStopped);
}

function startWorker(): void {
  hasWorker = true;
  const { name, slot } = bridgeTo();
  slot.poll = poll;
  try {
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
    const workerData = { shared, poll: `${name}.poll` };
    const apart = { execArgv: [], env: {}, stdout: true, stderr: true };
    new Worker(WORKER, { eval: true, workerData, ...apart }).on('error', () => {}).unref();
  } catch {
    // The permission model may deny workers.
  }
}

/** Tells the listener whenever the user's code keeps the event loop from turning, until the result is called. */
export function watchForStalls(listener: StallListener): () => void {
  if (!hasWorker && hasInspector()) startWorker();
  heart ??= setInterval(beat, MS_BETWEEN_BEATS).unref();
  Atomics.store(shared, WATCHERS, listeners.push(listener));
  Atomics.notify(shared, WATCHERS);
  return () => {
    listeners.splice(listeners.indexOf(listener), 1);
    Atomics.store(shared, WATCHERS, listeners.length);
    beat();
    if (listeners.length > 0) return;
    clearInterval(heart);
    heart = undefined;
  };
}

/** Whether some prompt would hear of a stall now. */
export function isWatchingForStalls(): boolean {
  return listeners.length > 0;
}

/** Keeps the watchdog out of code under the side-effect guard, which would take its call for a side effect. */
export function withoutWatchdog<Result>(work: () => Result): Result {
  Atomics.add(shared, GUARDS, 1);
  try {
    return work();
  } finally {
    Atomics.add(shared, BEATS, 1);
    Atomics.sub(shared, GUARDS, 1);
  }
}
