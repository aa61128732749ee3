import { types } from 'node:util';
import type { Bridge } from '../engine/bridge.js';
import { type Callable, ownValue } from '../engine/reflect.js';
import { watchForStuckLoop } from '../engine/watchdog.js';
import type { Rewritten } from './rewrite.js';
import type { Outcome } from './scope.js';

export interface Job extends Pick<Rewritten, 'form'> {
  name: string;
  script: string;
  /** For the function that the script gives, if it gives one. */
  args: unknown[];
}

export type Completion = { state: 'value'; value: unknown } | Exclude<Outcome, { state: 'value' }>;
type Box = { 0: unknown } | undefined;

/** The script that calls a body. It awaits in the user's realm, where `await` calls no `then` that can be replaced. */
function callerOf(form: Job['form'], slot: string): string {
  const call = form === 'async' ? 'await body()' : 'body()';
  return `void (async ({ body, done, fail }) => { try { done(${call}) } catch (error) { fail(error) } })(${slot})`;
}

export function failure(error: unknown): Exclude<Outcome, { state: 'value' }> {
  const isSigint = types.isNativeError(error) && ownValue(error, 'code') === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';
  return isSigint ? { state: 'interrupted' } : { state: 'threw', error };
}

function start(bridge: Bridge, { name, script, form, args }: Job, end: (completion: Completion) => void): void {
  const done = (box: Box): void => end({ state: 'value', value: box?.[0] });
  const fail = (error: unknown): void => end(failure(error));
  try {
    const result = bridge.run(script, { filename: name, breakOnSigint: true });
    if (form === 'script') done([result]);
    else {
      const body = Reflect.apply(result as Callable, undefined, args);
      bridge.holding({ body, done, fail }, () =>
        bridge.run(callerOf(form, bridge.name), { filename: 'objscope:evaluate', breakOnSigint: true }),
      );
    }
  } catch (error) {
    fail(error);
  }
}

/** Runs a rewritten input until it ends or is interrupted. */
export function run(bridge: Bridge, job: Job, signal?: AbortSignal): Promise<Completion> {
  // Any other form has ended before the signal can change.
  const heeded = job.form === 'async' ? signal : undefined;
  const stopWatching = heeded ? watchForStuckLoop() : undefined;
  return new Promise((resolve) => {
    const interrupt = (): void => end({ state: 'interrupted' });
    const end = (completion: Completion): void => {
      stopWatching?.();
      heeded?.removeEventListener('abort', interrupt);
      resolve(completion);
    };
    heeded?.addEventListener('abort', interrupt);
    if (signal?.aborted) interrupt();
    // Stopping a loop after an `await` discards the microtasks queued behind it, so the prompt's own must run first.
    else if (stopWatching) setImmediate(() => signal?.aborted || start(bridge, job, end));
    else start(bridge, job, end);
  });
}
