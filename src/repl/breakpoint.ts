import { isatty } from 'node:tty';
import { isMainThread } from 'node:worker_threads';
import { callerFrames } from '../debug/caller.js';
import { type Frame, localsOf, nameOfFrame } from '../debug/frames.js';
import { areBreakpointsSkipped } from '../debug/skipping.js';
import { inputNumber, inputsSoFar } from '../engine/typed-scripts.js';
import { Terminal } from '../terminal/terminal.js';
import { formatLocation } from '../text/path.js';
import { span } from '../text/row.js';

/** Resolves when every breakpoint hit so far has been left. */
let queue: Promise<void> = Promise.resolve();
let waiting = 0;
/** While a breakpoint's prompt is open: the number of inputs before it. */
let openedAfter: number | undefined;

function passBy(frame: Frame | undefined, reason: string): void {
  const place = frame ? ` in ${nameOfFrame(frame)} at ${formatLocation(frame.location)}` : '';
  const names = frame ? localsOf(frame).map(({ name }) => name) : [];
  const locals = names.length > 0 ? ` Locals: ${names.join(', ')}` : '';
  new Terminal({ output: process.stderr }).write([[span(`breakpoint()${place} skipped: ${reason}.${locals}`)]]);
}

async function stopAt(frames: Frame[]): Promise<void> {
  waiting--;
  if (areBreakpointsSkipped()) return;
  const { promptAt } = await import('./breakpoint-prompt.js');
  openedAfter = inputsSoFar();
  await promptAt(frames, waiting).finally(() => {
    openedAfter = undefined;
  });
}

/** Such code would wait for the very prompt that is waiting for it. */
function wasTypedAtOpenPrompt({ location }: Frame): boolean {
  return openedAfter !== undefined && (inputNumber(location.file) ?? 0) > openedAfter;
}

/** Opens a prompt among the caller's variables. They are copied before this returns, so call it synchronously. */
export async function breakpoint(): Promise<void> {
  if (areBreakpointsSkipped()) return;
  const frames = callerFrames();
  if (!isatty(0) || !isatty(1) || !isMainThread) return passBy(frames[0], 'there is no terminal');
  if (frames.length === 0) return passBy(undefined, 'none of your code called it');
  if (frames.some(wasTypedAtOpenPrompt)) return passBy(frames[0], 'it was reached from the prompt of another');
  waiting++;
  const turn = queue.then(() => stopAt(frames));
  queue = turn.catch(() => {});
  return turn;
}
