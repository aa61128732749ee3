import { promiseHooks } from 'node:v8';
import { fileOfUrl } from '../../text/path.js';
import { copyFrames, type Frame, framesWithoutVariables, IS_AWAITING } from '../frames/frames.js';
import { rejectionOf } from '../inspector/containers.js';
import { withCurrentFrames } from '../inspector/pauses.js';
import { callSites } from '../inspector/scripts.js';
import { callAt, positionAt } from './live-frames.js';
import { isOwnFile } from './scripts.js';

/** Copying may take this many milliseconds, and then this share of the time that passes. */
const MS_FOR_COPYING = 2_000;
const SHARE_FOR_COPYING = 0.1;
const CALLS_TO_LOOK_AT = 3;

export interface AwaitListener {
  /** False while a pause would cut a step short. */
  mayPause(): boolean;
  /** A rejection is about to be thrown into the first of these frames. Their locations are still V8's. */
  onRejection(reason: unknown, frames: Frame[]): void;
}

/**
 * V8 does not pause when a rejection is thrown into an `await`, and does not show the variables of a function that waits.
 * So until the result is called, this copies the frames at each `await` in the user's own files.
 */
export function watchAwaits({ mayPause, onRejection }: AwaitListener): () => void {
  const waits = new WeakMap<object, { awaited: object; frames: Frame[] }>();
  const since = performance.now();
  let spent = 0;

  function copy(): Frame[] | undefined {
    const start = performance.now();
    if (!mayPause() || spent > MS_FOR_COPYING + SHARE_FOR_COPYING * (start - since)) return undefined;
    const frames = withCurrentFrames((paused) => copyFrames(paused, 1));
    spent += performance.now() - start;
    return frames;
  }

  function init(continuation: object, awaited: object | undefined): void {
    if (!awaited) return;
    const site = callSites(init, CALLS_TO_LOOK_AT).find((call) => call.getFileName() !== 'node:internal/promise_hooks');
    if (!site || !isOwnFile(fileOfUrl(site.getFileName() ?? ''))) return;
    waits.set(continuation, { awaited, frames: copy() ?? framesWithoutVariables([callAt(site)], IS_AWAITING) });
  }

  function before(continuation: object): void {
    const wait = waits.get(continuation);
    const rejection = wait && rejectionOf(wait.awaited);
    if (!rejection) return;
    for (const frame of wait.frames) frame.position ??= positionAt(frame.location);
    onRejection(rejection.reason, wait.frames);
  }

  return promiseHooks.createHook({ init, before }) as () => void;
}
