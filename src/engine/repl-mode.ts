import { requireNow } from '../host.js';
import { bridgeTo } from './bridge.js';
import { postAndLeave } from './session.js';

// REPL mode makes a promise, and Node 22 aborts if that is collected before the session that asked is closed.
// Its untested neighbours are treated alike.
const MUST_HOLD_PROMISE = /^2[123]\./.test(process.versions.node);

function evaluate(expression: string): void {
  postAndLeave('Runtime.evaluate', { expression, replMode: true, silent: true });
}

/** Any use of a promise hook slows every later `await` in the process, so this is kept for code that has thrown. */
function holdNextSettledPromise(holder: Record<string, unknown>): void {
  const { promiseHooks } = requireNow('node:v8') as typeof import('node:v8');
  const stop = promiseHooks.onSettled((promise) => {
    holder.promise = promise;
    stop();
  });
}

/** One turn of a `for…of` loop, which tells of a throw as `try` would, but needs no block. */
function oneTurn(onThrow: () => void): Iterable<undefined> {
  let turns = 0;
  const iterator: Iterator<undefined> = {
    next: () => ({ done: turns++ > 0, value: undefined }),
    return() {
      onThrow();
      return { done: true, value: undefined };
    },
  };
  return { [Symbol.iterator]: () => iterator };
}

/**
 * Runs one statement at once in the inspector's REPL mode, where it may name a `#` member from outside its class,
 * though not inside a block or a function.
 */
export function runInReplMode(statement: string): void {
  if (!MUST_HOLD_PROMISE) {
    evaluate(statement);
    return;
  }
  const bridge = bridgeTo();
  const { name, slot } = bridge;
  // The pending `await` holds the promise of code that ends well.
  bridge.holding({ turn: oneTurn(() => holdNextSettledPromise(slot)), promise: undefined }, () =>
    evaluate(`for (${name}.promise of ${name}.turn) ${statement}; await 0`),
  );
}
