import { types } from 'node:util';
import type { Steps } from '../../protocol/steps.js';
import type { Bridge } from '../inspector/bridge.js';
import { isWatchingForStalls, runInterruptible } from '../inspector/interrupts.js';
import { type Callable, ownValue } from '../inspector/reflect.js';
import type { Rewritten } from './rewrite.js';
import type { Outcome } from './scope.js';

export interface Runnable extends Pick<Rewritten, 'form'> {
  name: string;
  script: string;
  /** For the function that the script gives, if it gives one. */
  args: unknown[];
}

export type Completion = { state: 'value'; value: unknown } | Exclude<Outcome, { state: 'value' }>;
type Box = { 0: unknown } | undefined;

/** The script that calls a body. It awaits in the user's realm, where `await` calls no `then` that can be replaced. */
function callerOf(form: Runnable['form'], slot: string): string {
  const call = form === 'async' ? 'await body()' : 'body()';
  return `void (async ({ body, done, fail }) => { try { done(${call}) } catch (error) { fail(error) } })(${slot})`;
}

export function failure(error: unknown): Exclude<Outcome, { state: 'value' }> {
  const isSigint = types.isNativeError(error) && ownValue(error, 'code') === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';
  return isSigint ? { state: 'interrupted' } : { state: 'threw', error };
}

function start(bridge: Bridge, { name, script, form, args }: Runnable, end: (completion: Completion) => void): void {
  const done = (box: Box): void => end({ state: 'value', value: box?.[0] });
  const fail = (error: unknown): void => end(failure(error));
  const runScript = (): unknown => bridge.run(script, { filename: name });
  function callBody(): void {
    const body = Reflect.apply(runScript() as Callable, undefined, args);
    bridge.holding({ body, done, fail }, () =>
      bridge.run(callerOf(form, bridge.name), { filename: 'objscope:evaluate' }),
    );
  }
  try {
    if (!runInterruptible(form === 'script' ? () => done([runScript()]) : callBody)) end({ state: 'interrupted' });
  } catch (error) {
    fail(error);
  }
}

/** Pauses until `begin`'s work calls back, which it may do at once. */
export function* untilCalled<Result>(begin: (end: (result: Result) => void) => void): Steps<Result> {
  let ended: { result: Result } | undefined;
  const until = new Promise<void>((resolve) =>
    begin((result) => {
      ended = { result };
      resolve();
    }),
  );
  while (!ended) yield { until };
  return ended.result;
}

/** Runs a rewritten input until it ends or is dropped. */
export function* run(bridge: Bridge, runnable: Runnable): Steps<Completion> {
  let immediate: NodeJS.Immediate | undefined;
  try {
    return yield* untilCalled((end) => {
      // Stopping a loop after an `await` discards the microtasks queued behind it, so the prompt's own must run first.
      if (runnable.form === 'async' && isWatchingForStalls()) immediate = setImmediate(start, bridge, runnable, end);
      else start(bridge, runnable, end);
    });
  } finally {
    clearImmediate(immediate);
  }
}

/** `await`, for a promise of the user's code, such as the import of a module. */
export function* awaited<Value>(promise: Promise<Value>): Steps<Value> {
  const completion = yield* untilCalled<Completion>((end) => {
    const fail = (error: unknown): void => end({ state: 'threw', error });
    Promise.prototype.then.call(promise, (value) => end({ state: 'value', value }), fail);
  });
  if (completion.state === 'threw') throw completion.error;
  return (completion as { value: Value }).value;
}
