import type { CatchMode } from '../../protocol/stops.js';
import { isError } from '../describe/errors/facts.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { type Frame, finishFrames, framesWithoutVariables, stackOf, ThrowRecorder } from '../frames/frames.js';
import type { PausedFrame } from '../inspector/pauses.js';
import { isObject, ownValue } from '../inspector/reflect.js';
import { type AwaitListener, watchAwaits } from './awaits.js';
import { isGuardedAt, isOwnFile } from './scripts.js';

/** Whether a throw is in the user's own files, or no `catch` stands between it and them. */
function reachesOwnCode(frames: PausedFrame[]): boolean {
  const own = frames.findIndex(({ file }) => isOwnFile(file));
  const isPassed = ({ file, position }: PausedFrame): boolean =>
    !position || ((isUsersFile(file) || file.startsWith('node:')) && !isGuardedAt(position));
  return own >= 0 && frames.slice(0, own).every(isPassed);
}

/**
 * Decides which throws are stops. V8's guess of what is uncaught misses `await main()` and ignores the program's handlers.
 * So the frames of every throw are kept, until Node says that one of them ends the program.
 */
export class Catcher {
  #mode: CatchMode = 'off';
  #throws: ThrowRecorder | undefined;
  #stopWatchingAwaits: (() => void) | undefined;
  #stoppedAt = new WeakSet<object>();
  readonly #listener: AwaitListener;

  /** The listener hears of the rejections that are stops, with all their frames. */
  constructor({ mayPause, onRejection }: AwaitListener) {
    this.#listener = {
      mayPause,
      onRejection: (reason, waiting) => {
        // A primitive cannot be told from one that has been a stop already.
        if (!isObject(reason) || this.#stoppedAt.has(reason)) return;
        this.#stoppedAt.add(reason);
        onRejection(reason, finishFrames([...(this.#throws?.framesAt(reason) ?? []), ...waiting], stackOf(reason)));
      },
    };
  }

  get mode(): CatchMode {
    return this.#mode;
  }

  set mode(mode: CatchMode) {
    if (mode === this.#mode) return;
    this.#mode = mode;
    this.#stopWatchingAwaits?.();
    this.#stopWatchingAwaits = mode === 'all' ? watchAwaits(this.#listener) : undefined;
    if (mode !== 'off') this.#throws ??= new ThrowRecorder();
    else {
      this.#throws?.stop();
      this.#throws = undefined;
    }
  }

  /** An error that is thrown on stops only the first time. */
  stopsAt(thrown: unknown, frames: PausedFrame[]): boolean {
    if (this.#mode !== 'all' || (isObject(thrown) && this.#stoppedAt.has(thrown))) return false;
    if (!reachesOwnCode(frames)) return false;
    if (isObject(thrown)) this.#stoppedAt.add(thrown);
    return true;
  }

  /** Node ends the program with an error of its own in place of a rejection that is none. */
  thrownFor(error: unknown): unknown {
    const last = this.#throws?.lastNonError;
    return last && isError(error) && ownValue(error, 'code') === 'ERR_UNHANDLED_REJECTION' ? last.thrown : error;
  }

  /** The frames of an error that nothing caught, as they were at its throw. */
  framesAtThrow(error: unknown): Frame[] {
    if (!this.#throws) return [];
    const stack = stackOf(error);
    const copied = this.#throws.framesAt(error);
    if (copied.length > 0) return finishFrames(copied, stack);
    return framesWithoutVariables(stack, 'It was not running when the error was thrown, so its variables are gone.');
  }
}
