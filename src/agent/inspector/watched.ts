import { types } from 'node:util';
import { runInThisContext } from 'node:vm';
import { withoutAborting } from '../../compat/abort-flag.js';
import type { SigintSource } from '../../protocol/shared-thread.js';
import { bridgeTo } from './bridge.js';

const STOPPED: unknown[] = ['ERR_SCRIPT_EXECUTION_TIMEOUT', 'ERR_SCRIPT_EXECUTION_INTERRUPTED'];

/** Runs synchronous work that a timeout or SIGINT can stop, as they can only stop a script. Undefined when one did. */
export function runWatched<Result>(
  work: () => Result,
  watch: { timeout?: number; breakOnSigint?: boolean; filename?: string },
): { result: Result } | undefined {
  const bridge = bridgeTo();
  const run = (): Result => runInThisContext(`${bridge.name}.work()`, { displayErrors: false, ...watch });
  try {
    return { result: bridge.holding({ work }, () => withoutAborting(run)) };
  } catch (error) {
    const code: unknown = types.isNativeError(error) && Object.getOwnPropertyDescriptor(error, 'code')?.value;
    if (STOPPED.includes(code)) return undefined;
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
    (inner) => runWatched(inner, { breakOnSigint: true }),
  );
  return ended;
}
