import type { EventEmitter } from 'node:events';
import type { Readable } from 'node:stream';
import { selectNextTick } from '../../compat/fake-next-tick.js';
import type { Input } from './terminal.js';

/** The event on an input that has just been borrowed. Keys read ahead can be unshifted then, for the borrower. */
export const BORROWED = Symbol('borrowed');

/** Takes the listeners of these events off, and returns the function that puts them back. */
export function detachListeners(emitter: EventEmitter, events: string[]): () => void {
  const detached = events.flatMap((event) =>
    Array.from(emitter.rawListeners(event), (listener) => ({ event, listener: listener as () => void })),
  );
  for (const { event, listener } of detached) emitter.removeListener(event, listener);
  return () => {
    for (const { event, listener } of detached) emitter.on(event, listener);
  };
}

export function setRawMode(input: Input, isRaw: boolean): void {
  try {
    input.setRawMode?.(isRaw);
  } catch {
    // The terminal has hung up, so it has no mode left to set.
  }
}

const loans: Input[] = [];

export function isBorrowed(input: Input | undefined): boolean {
  return loans.includes(input as Input);
}

/**
 * Takes the input from whoever reads it, and pauses it. The function returned leaves it as it was found, with
 * `unread` as the next thing to be read.
 */
export function borrowInput(input: Input): (unread?: string) => void {
  const stream = input as Readable;
  const wasFlowing = stream.readableFlowing;
  const wasRaw = input.isRaw === true;
  // 'data' goes back before 'keypress', whose return would make readline add a second decoder.
  const reattach = detachListeners(input, ['data', 'readable', 'keypress']);
  const endTurn = selectNextTick('ours');
  loans.push(input);
  input.pause();
  input.emit(BORROWED);
  return (unread) => {
    loans.splice(loans.indexOf(input), 1);
    setRawMode(input, wasRaw);
    input.pause();
    if (unread && stream.readable) input.unshift(unread);
    reattach();
    if (wasFlowing) input.resume();
    // A stream that nobody has read yet starts to flow at its first listener, which a paused one does not.
    else if (wasFlowing === null) Reflect.set(input, 'readableFlowing', null);
    endTurn();
  };
}
