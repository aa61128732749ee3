import { framesOf, isError } from '../describe/errors/facts.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { bridgeTo } from '../engine/bridge.js';
import { type PausedFrame, watchThrows } from '../engine/frames.js';
import { isObject } from '../engine/reflect.js';
import { isTyped } from '../engine/typed-scripts.js';
import type { Scope } from '../evaluate/scope.js';
import { copyFrames, type Frame, fileOfFrame, finishFrames, framesWithoutVariables } from './frames.js';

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

function isBareInput({ name, location, variables }: Frame): boolean {
  return name === '' && isTyped(location.file) && variables.every(({ role }) => role === 'closure');
}

/** Keeps the frames of everything that is thrown, from now until `stop`. */
export class ThrowRecorder {
  readonly stop: () => void;
  readonly #objects = new WeakMap<object, Frame[]>();
  readonly #primitives = new Map<unknown, Frame[]>();

  constructor(scope: Scope) {
    this.stop = watchThrows(bridgeTo(scope.context), (thrown, paused) => this.#record(thrown, paused));
  }

  #recorded(thrown: unknown): Frame[] {
    return (isObject(thrown) ? this.#objects.get(thrown) : this.#primitives.get(thrown)) ?? [];
  }

  #record(thrown: unknown, paused: PausedFrame[]): void {
    const frames = copyFrames(paused);
    if (this.#recorded(thrown).length > 0 && isPassedOn(thrown, paused, frames)) return;
    if (isObject(thrown)) this.#objects.set(thrown, frames);
    else {
      if (this.#primitives.size >= MOST_PRIMITIVES) this.#primitives.delete(this.#primitives.keys().next().value);
      this.#primitives.set(thrown, frames);
    }
  }

  /** The user's frames where this value was thrown, without the typed expression itself. */
  framesAt(thrown: unknown): Frame[] {
    const read = isError(thrown) ? framesOf(thrown) : [];
    const stack = Array.isArray(read) ? read : [];
    const recorded = this.#recorded(thrown);
    const frames =
      recorded.length > 0
        ? finishFrames(recorded, stack)
        : framesWithoutVariables(stack, 'It was not running when the error was thrown, or V8 could not pause there.');
    const outermost = frames.at(-1);
    return outermost && isBareInput(outermost) ? frames.slice(0, -1) : frames;
  }
}
