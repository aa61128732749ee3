// Node aborts when a callback ends without leaving its async context, as one that the inspector terminates does. Its
// handling of an uncaught exception is the only code that leaves them all, and is reached by a private name.
// https://github.com/nodejs/node/blob/main/lib/internal/process/execution.js

const internals = process as unknown as { _fatalException?(error: unknown): void };

/** Sends Node an uncaught exception that no listener hears. */
export function leaveAsyncContexts(): void {
  const emit = Object.getOwnPropertyDescriptor(process, 'emit');
  Object.defineProperty(process, 'emit', { value: () => true, configurable: true });
  try {
    internals._fatalException?.(Object.assign(new Error('Interrupted'), { code: 'ERR_SCRIPT_EXECUTION_INTERRUPTED' }));
  } finally {
    if (emit) Object.defineProperty(process, 'emit', emit);
    else Reflect.deleteProperty(process, 'emit');
  }
}
