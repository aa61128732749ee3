interface WritableState {
  writing?: boolean;
  /** True only during the call that hands a chunk to the system. */
  sync?: boolean;
  onwrite?(): void;
}

/**
 * Ctrl-C can stop a loop in the middle of `console.log`. The stream then waits for the end of that write for ever, and
 * shows nothing more. This ends the write, through private members of Node's streams, where they exist.
 * https://github.com/nodejs/node/blob/main/lib/internal/streams/writable.js
 */
export function endTornWrite(stream: object): void {
  const state = Reflect.get(stream, '_writableState') as WritableState | undefined;
  if (!state?.writing || !state.sync || typeof state.onwrite !== 'function') return;
  state.sync = false;
  state.onwrite();
}
