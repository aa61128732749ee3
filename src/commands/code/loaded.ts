import { createReader, type SignatureReader } from '../../signatures/index.js';

/** One package's types may lead to another's. */
const MOST_ROUNDS = 4;

/** Nothing else keeps the process alive while the worker reads. Ctrl-C ends the wait. */
function untilLoaded(reader: SignatureReader, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const keepAlive = setInterval(() => {}, 1000);
    const end = (): void => {
      clearInterval(keepAlive);
      signal.removeEventListener('abort', end);
      if (signal.aborted) reject(signal.reason);
      else resolve();
    };
    signal.addEventListener('abort', end);
    void reader.loaded().then(end);
  });
}

/** Calls `read` again when the declarations that it lacked have come. */
export async function withDeclarations<Result>(
  signal: AbortSignal,
  read: (reader: SignatureReader) => Result,
): Promise<Result> {
  const reader = createReader({ packages: true });
  let result = read(reader);
  for (let round = 0; reader.isLoading && round < MOST_ROUNDS; round++) {
    await untilLoaded(reader, signal);
    result = read(reader);
  }
  return result;
}
