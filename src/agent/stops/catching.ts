import type { CatchMode } from '../../protocol/stops.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { type Frame, finishFrames, framesWithoutVariables, stackOf, ThrowRecorder } from '../frames/frames.js';
import type { PausedFrame } from '../inspector/pauses.js';
import { isObject } from '../inspector/reflect.js';
import { placesOfCalls } from './live-frames.js';
import { isGuardedAt, isOwnFile } from './scripts.js';

/** Whether a throw is in the user's own files, or no `catch` stands between it and them. */
function reachesOwnCode(frames: PausedFrame[]): boolean {
  const calls = placesOfCalls(frames);
  const own = calls.findIndex(({ file }) => isOwnFile(file));
  const isPassed = ({ file, position }: (typeof calls)[number]): boolean =>
    !position || ((isUsersFile(file) || file.startsWith('node:')) && !isGuardedAt(position));
  return own >= 0 && calls.slice(0, own).every(isPassed);
}

/**
 * Decides which throws are stops. V8's guess of what is uncaught misses `await main()` and ignores the program's handlers.
 * So the frames of every throw are kept, until Node says that one of them ends the program.
 */
export class Catcher {
  #mode: CatchMode = 'off';
  #throws: ThrowRecorder | undefined;
  #stoppedAt = new WeakSet<object>();

  get mode(): CatchMode {
    return this.#mode;
  }

  set mode(mode: CatchMode) {
    this.#mode = mode;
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

  /** The frames of an error that nothing caught, as they were at its throw. */
  framesAtThrow(error: unknown): Frame[] {
    if (!this.#throws) return [];
    const stack = stackOf(error);
    const copied = this.#throws.framesAt(error);
    if (copied.length > 0) return finishFrames(copied, stack);
    return framesWithoutVariables(stack, 'It was not running when the error was thrown, so its variables are gone.');
  }
}
