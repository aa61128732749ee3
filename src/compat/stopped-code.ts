import { createHook, executionAsyncResource } from 'node:async_hooks';

// Ctrl-C stops code without running any `finally` block, and Node's own need theirs. Only private members can do what
// those blocks would have done.

/**
 * Node aborts when a callback ends without leaving its async context. Its handling of an uncaught exception is the only
 * code that leaves them all, so this sends it one that no listener hears. Returns the resources of those contexts.
 * https://github.com/nodejs/node/blob/main/lib/internal/process/execution.js
 */
function leaveAsyncContexts(): object[] {
  const internals = process as unknown as { _fatalException?(error: unknown): void };
  const resources: object[] = [];
  const hook = createHook({ after: () => resources.push(executionAsyncResource()) }).enable();
  const emit = Object.getOwnPropertyDescriptor(process, 'emit');
  Object.defineProperty(process, 'emit', { value: () => true, configurable: true });
  try {
    internals._fatalException?.(Object.assign(new Error('Interrupted'), { code: 'ERR_SCRIPT_EXECUTION_INTERRUPTED' }));
    return resources;
  } finally {
    hook.disable();
    if (emit) Object.defineProperty(process, 'emit', emit);
    else Reflect.deleteProperty(process, 'emit');
  }
}

interface Immediate extends NodeJS.Immediate {
  _idleNext: Immediate | null;
  _idlePrev: Immediate | null;
}

function doNothing(): void {}

function link(earlier: Immediate, later: Immediate): void {
  earlier._idleNext = later;
  later._idlePrev = earlier;
}

/**
 * Lets the rest of a stopped immediate's turn run. After the first of a turn, Node
 * would forget the others. After any other, it would find that one done at the head of the queue, and throw for ever.
 * https://github.com/nodejs/node/blob/main/lib/internal/timers.js
 */
function keepOtherImmediates(running: Immediate): void {
  // It runs once more, empty. Node counts its immediates, so it takes the place of one that is made and never run.
  Object.assign(running, { _destroyed: false, _onImmediate: doNothing });
  const queued = (): Immediate => setImmediate(doNothing).unref() as Immediate;
  const [before, , after] = [queued(), queued(), queued()];
  link(before, after);
  if (running._idlePrev) return;
  let last = running;
  while (last._idleNext) last = last._idleNext;
  link(before, running);
  link(last, after);
}

/** Call this from the middle of a callback that the inspector is about to terminate. */
export function abandonCallback(): void {
  const immediate = leaveAsyncContexts().find((resource) => Object.hasOwn(resource, '_onImmediate'));
  if (immediate) keepOtherImmediates(immediate as Immediate);
}

interface WritableState {
  writing?: boolean;
  /** True only during the call that hands a chunk to the system. */
  sync?: boolean;
  onwrite?(): void;
}

/**
 * A stream that was stopped in the middle of a write waits for its end for ever, and shows nothing more.
 * https://github.com/nodejs/node/blob/main/lib/internal/streams/writable.js
 */
export function endTornWrite(stream: object): void {
  const state = Reflect.get(stream, '_writableState') as WritableState | undefined;
  if (!state?.writing || !state.sync || typeof state.onwrite !== 'function') return;
  state.sync = false;
  state.onwrite();
}
