import { createReader, type SignatureReader } from '../../../signatures/index.js';

/** Calls `read`, and again when the declarations that it lacked have come. Ctrl-C ends the wait. */
export async function withDeclarations<Result>(
  signal: AbortSignal,
  read: (reader: SignatureReader) => Result,
): Promise<Result> {
  const reader = createReader({ packages: true });
  const result = read(reader);
  if (!reader.isLoading) return result;
  await Promise.race([
    reader.loaded(),
    new Promise((resolve) => signal.addEventListener('abort', resolve, { once: true })),
  ]);
  signal.throwIfAborted();
  return read(reader);
}
