import { runInThisContext } from 'node:vm';
import { bridgeTo } from './bridge.js';

const STOPPED = ['ERR_SCRIPT_EXECUTION_TIMEOUT', 'ERR_SCRIPT_EXECUTION_INTERRUPTED'];

/** Runs synchronous work that a timeout or SIGINT can stop, as they can only stop a script. Undefined when one did. */
export function runWatched<Result>(
  work: () => Result,
  watch: { timeout?: number; breakOnSigint?: boolean },
): { result: Result } | undefined {
  const bridge = bridgeTo();
  try {
    return { result: bridge.holding({ work }, () => runInThisContext(`${bridge.name}.work()`, watch)) };
  } catch (error) {
    if (STOPPED.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
