import { host } from '../../host.js';
import { DEBUGGER_HOOK } from '../../protocol/stops.js';
import { formatLocation } from '../../text/path.js';
import { usersFrames } from '../describe/errors/stack.js';
import { previewOf } from '../describe/preview.js';
import { withCurrentFrames } from '../inspector/pauses.js';
import { inputNumber, inputsSoFar } from '../inspector/typed-scripts.js';
import type { Workspace } from '../workspace.js';
import { copyFrames, type Frame, finishFrames, framesWithoutVariables, localsOf, nameOfFrame } from './frames.js';
import { scopeAt } from './selection.js';

const STACK_DEPTH = 100;
const PREVIEW_WIDTH = 80;

let skippedAfterInput: number | undefined;
/** While a breakpoint's prompt is open: the number of inputs before it. */
let openedAfterInput: number | undefined;

/** For the rest of the program. Where the program is a prompt, until more code is typed there. */
export function skipBreakpoints(): void {
  skippedAfterInput = inputsSoFar();
}

function areSkipped(): boolean {
  return skippedAfterInput === inputsSoFar();
}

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

function callerFrames(): Frame[] {
  const stack = usersFrames(stackText());
  const frames = withCurrentFrames(copyFrames);
  if (frames) return finishFrames(frames, stack);
  return framesWithoutVariables(stack, 'Its variables cannot be read, since this process has no inspector.');
}

/** One call of `breakpoint()`, with its callers' variables as they were then. */
export interface BreakpointStop {
  /** Absent when none of the user's code called it. */
  caller?: { place: string; locals(): string[] };
  /** Such code would wait for the very prompt that is waiting for it. */
  wasTypedAtOpenPrompt: boolean;
  /** Runs `prompt` with the workspace in the innermost frame, unless breakpoints are skipped by now. */
  open(workspace: Workspace, prompt: () => Promise<void>): Promise<void> | undefined;
}

/** Undefined while breakpoints are skipped, and after the debugger has made a stop of it. Call it synchronously. */
export function breakpointStop(): BreakpointStop | undefined {
  const stopThread = Reflect.get(host, DEBUGGER_HOOK);
  stopThread?.();
  if (stopThread || areSkipped()) return undefined;
  const frames = callerFrames();
  const [first] = frames;
  return {
    caller: first && {
      place: `${nameOfFrame(first)} at ${formatLocation(first.location)}`,
      locals: () =>
        localsOf(first).flatMap(({ name, reading }) =>
          reading.state === 'value' ? `${name} = ${previewOf(reading.value, PREVIEW_WIDTH)}` : [],
        ),
    },
    wasTypedAtOpenPrompt: frames.some(
      ({ location }) => (inputNumber(location.file) ?? 0) > (openedAfterInput ?? Infinity),
    ),
    open(workspace, prompt) {
      if (areSkipped()) return undefined;
      openedAfterInput = inputsSoFar();
      workspace.scope = scopeAt({ frames, index: 0, top: workspace.topScope });
      return prompt().finally(() => {
        openedAfterInput = undefined;
      });
    },
  };
}
