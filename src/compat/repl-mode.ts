// The inspector's REPL mode makes a promise, and Node 22 aborts if that is collected before the session that asked is
// closed. A probe would abort too, so this goes by the version, and treats 22's untested neighbours alike.
// https://github.com/nodejs/node/blob/v22.x/deps/v8/src/inspector/injected-script.cc
const MUST_HOLD_PROMISE = /^2[123]\./.test(process.versions.node);

/** Any use of a promise hook slows every later `await` in the process, so this is kept for code that has thrown. */
function holdNextSettledPromise(holder: Record<string, unknown>): void {
  const { promiseHooks } = require('node:v8') as typeof import('node:v8');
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
 * Has `evaluate` run a statement in REPL mode while its promise is kept alive. `slot` is an object that the statement
 * can reach by `name`. There, `x.#y` becomes `for (slot.promise of slot.turn) x.#y; await 0`.
 */
export function holdingPromise(
  statement: string,
  { name, slot }: { name: string; slot: Record<string, unknown> },
  evaluate: (code: string) => void,
): void {
  slot.turn = oneTurn(() => holdNextSettledPromise(slot));
  try {
    // The pending `await` holds the promise of code that ends well.
    evaluate(MUST_HOLD_PROMISE ? `for (${name}.promise of ${name}.turn) ${statement}; await 0` : statement);
  } finally {
    slot.promise = undefined;
  }
}
