import { isUsersFile } from '../describe/errors/stack.js';
import { type PausedFrame, watchThrows } from '../inspector/frames.js';
import { isObject } from '../inspector/reflect.js';
import { copyFrames, type Frame, fileOfFrame } from './frames.js';

const MOST_PRIMITIVES = 100;

/** True when a frame throws what it was handed, as `catch (error) { throw error }` and `reject(error)` do. */
function isPassedOn(thrown: unknown, paused: PausedFrame[], [frame]: Frame[]): boolean {
  if (!frame || !paused[0] || !isUsersFile(fileOfFrame(paused[0]))) return true;
  return frame.variables.some(
    ({ role, reading }) =>
      reading.state === 'value' &&
      Object.is(reading.value, thrown) &&
      (role === 'caught' || (role === 'local' && isObject(thrown))),
  );
}

/** Keeps the frames of everything that is thrown, from now until `stop`. */
export class ThrowRecorder {
  readonly stop: () => void;
  readonly #objects = new WeakMap<object, Frame[]>();
  readonly #primitives = new Map<unknown, Frame[]>();

  constructor() {
    this.stop = watchThrows((thrown, paused) => this.#record(thrown, paused));
  }

  /** The user's frames that were running when this value was thrown. */
  framesAt(thrown: unknown): Frame[] {
    return (isObject(thrown) ? this.#objects.get(thrown) : this.#primitives.get(thrown)) ?? [];
  }

  #record(thrown: unknown, paused: PausedFrame[]): void {
    const frames = copyFrames(paused);
    if (this.framesAt(thrown).length > 0 && isPassedOn(thrown, paused, frames)) return;
    if (isObject(thrown)) this.#objects.set(thrown, frames);
    else {
      if (this.#primitives.size >= MOST_PRIMITIVES) this.#primitives.delete(this.#primitives.keys().next().value);
      this.#primitives.set(thrown, frames);
    }
  }
}
