import type { Location } from '../../protocol/report.js';
import { framesOf, isError } from '../describe/errors/facts.js';
import { isUsersFile, type StackFrame, typedPart } from '../describe/errors/stack.js';
import type { FrameAccess } from '../evaluate/frame-scope.js';
import { type FrameVariable, type PausedFrame, watchThrows } from '../inspector/pauses.js';
import { isObject } from '../inspector/reflect.js';
import type { ScriptPosition } from '../inspector/scripts.js';
import { originalFrame } from '../signatures/frames.js';

/** One of the user's frames, with its variables as they were. */
export interface Frame {
  /** Empty for top-level code and anonymous functions. */
  name: string;
  location: Location;
  /** In the script as V8 compiled it. */
  position?: ScriptPosition;
  receiver: unknown;
  /** Each name once, innermost first. */
  variables: FrameVariable[];
  /** Why there are no variables. */
  note?: string;
  /** Absent for a copy. */
  access?: FrameAccess;
}

export const IS_AWAITING = 'It is waiting in an await, where V8 does not show its variables.';

const MOST_FRAMES = 100;
const MOST_THROWN_PRIMITIVES = 100;
const MODULE_WRAPPER = ['exports', 'require', 'module', '__filename', '__dirname'];

/** The function's own parameters and variables. */
export function localsOf({ variables }: Frame): FrameVariable[] {
  const locals = variables.filter(({ role }) => role !== 'closure');
  const isModule = locals.some(({ name }) => name === '__dirname');
  return locals.filter(({ name }) => name !== 'arguments' && !(isModule && MODULE_WRAPPER.includes(name)));
}

export function nameOfFrame({ name }: { name: string }): string {
  return name || '(anonymous)';
}

function withoutShadowed(variables: FrameVariable[]): FrameVariable[] {
  const seen = new Set<string>();
  return variables.filter(({ name }) => !seen.has(name) && seen.add(name));
}

/** The user's frames among those that V8 shows. With `keepsTop`, the innermost stays even if it is Node's. */
export function usersPart(paused: PausedFrame[], most = MOST_FRAMES, keepsTop = false): PausedFrame[] {
  return typedPart(paused, ({ file }) => file)
    .filter(({ file }, index) => isUsersFile(file) || (keepsTop && index === 0))
    .slice(0, most);
}

/** Call it while V8 is paused. The locations are still V8's: see `finishFrames`. */
export function copyFrames(paused: PausedFrame[], most?: number): Frame[] {
  return usersPart(paused, most).map(copyFrame);
}

/** `global` is the global object of its context. */
export type CopiedFrame = Frame & { global: unknown };

export function copyFrame(frame: PausedFrame): CopiedFrame {
  const contents = frame.read();
  return {
    name: frame.name,
    location: frame.location,
    position: frame.position,
    receiver: contents?.receiver,
    global: contents?.global,
    variables: withoutShadowed(contents?.variables ?? []),
    note: contents ? undefined : 'V8 does not show its variables.',
  };
}

/** What the `stack` of a thrown value tells, if it can be read harmlessly. */
export function stackOf(thrown: unknown): StackFrame[] {
  const stack = isError(thrown) && framesOf(thrown);
  return Array.isArray(stack) ? stack : [];
}

/** Frames that only the text of a stack tells of. */
export function framesWithoutVariables(stack: Omit<StackFrame, 'isAwaiting'>[], note: string): Frame[] {
  return stack.flatMap(({ name: written, location }) => {
    const name = written.replace(/^(async )?(Object\.|Module\.)?/, '');
    return location ? { name, location, receiver: undefined, variables: [], note } : [];
  });
}

/** Those of `others` that `frames` does not hold already. */
export function withoutThoseIn(frames: Frame[], others: Frame[]): Frame[] {
  // The text of a stack says `Till.price [as cost]` where the debugger says `price`.
  const keyOf = ({ name, location }: Frame): string =>
    `${location.file}:${location.line}:${name.replace(/^.*\.|<anonymous>| \[as .*/g, '')}`;
  const unmatched = frames.map(keyOf);
  return others.filter((other) => {
    const index = unmatched.indexOf(keyOf(other));
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
}

/** Follows source maps, and adds the callers that wait in an `await` and that only the text of the stack tells of. */
export function finishFrames(copied: Frame[], stack: StackFrame[]): Frame[] {
  const frames = copied.map((frame) => ({ ...frame, ...originalFrame(frame) }));
  const waiting = framesWithoutVariables(
    stack.filter(({ isAwaiting }) => isAwaiting),
    IS_AWAITING,
  );
  return [...frames, ...withoutThoseIn(frames, waiting)];
}

/** True when a frame throws what it was handed, as `catch (error) { throw error }` and `reject(error)` do. */
function isPassedOn(thrown: unknown, paused: PausedFrame[], [frame]: Frame[]): boolean {
  if (!frame || !paused[0] || !isUsersFile(paused[0].file)) return true;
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
  lastNonError: { thrown: unknown } | undefined;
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
    if (!isError(thrown)) this.lastNonError = { thrown };
    if (this.framesAt(thrown).length > 0 && isPassedOn(thrown, paused, frames)) return;
    if (isObject(thrown)) this.#objects.set(thrown, frames);
    else {
      if (this.#primitives.size >= MOST_THROWN_PRIMITIVES)
        this.#primitives.delete(this.#primitives.keys().next().value);
      this.#primitives.set(thrown, frames);
    }
  }
}
