import { usersFrames } from '../describe/errors/stack.js';
import { withCurrentFrames } from '../engine/frames.js';
import { copyFrames, type Frame, finishFrames, framesWithoutVariables } from './frames.js';

const STACK_DEPTH = 100;

function stackText(): string {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = STACK_DEPTH;
  try {
    return String(new Error().stack);
  } catch {
    // The program's Error.prepareStackTrace threw.
    return '';
  } finally {
    Error.stackTraceLimit = limit;
  }
}

/** The user's frames that led to this call, with their variables. */
export function callerFrames(): Frame[] {
  const stack = usersFrames(stackText());
  const frames = withCurrentFrames(copyFrames);
  if (frames) return finishFrames(frames, stack);
  return framesWithoutVariables(stack, 'Its variables cannot be read, since this process has no inspector.');
}
