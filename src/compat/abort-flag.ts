// Under --abort-on-uncaught-exception, V8 aborts at any throw that native code is first to catch. So it does for a
// script that node:vm or the inspector runs, even inside a `try`. Only a capture callback holds it back.
// https://nodejs.org/api/process.html#processsetuncaughtexceptioncapturecallbackfn

const flags = `${process.env.NODE_OPTIONS} ${Array.prototype.join.call(process.execArgv)}`;
const HAS_FLAG = /--abort[-_]on[-_]uncaught[-_]exception/.test(flags);

function wouldAbort(): boolean {
  return HAS_FLAG && !process.hasUncaughtExceptionCaptureCallback();
}

function rethrow(error: unknown): never {
  throw error;
}

function capture(): () => void {
  try {
    process.setUncaughtExceptionCaptureCallback(rethrow);
    return () => process.setUncaughtExceptionCaptureCallback(null);
  } catch {
    // node:domain has taken the callback for itself, and sets it while a domain listens.
    const domain = (require('node:domain') as typeof import('node:domain')).create().on('error', rethrow);
    domain.enter();
    return () => domain.exit();
  }
}

/** The program that objscope is a part of keeps the flag for its own errors. */
export function withoutAborting<Result>(work: () => Result): Result {
  const release = wouldAbort() ? capture() : undefined;
  try {
    return work();
  } finally {
    release?.();
  }
}

/** From now on, an uncaught exception is the usual event. */
export function neverAbort(): void {
  if (!wouldAbort()) return;
  process.setUncaughtExceptionCaptureCallback((error) => {
    process.emit('uncaughtException', error as Error);
    // node:domain, which node:repl loads, clears the callback at that event.
    neverAbort();
  });
}
