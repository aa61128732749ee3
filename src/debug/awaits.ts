import { promiseHooks } from 'node:v8';
import { isUsersFile } from '../describe/errors/stack.js';
import type { Bridge } from '../engine/bridge.js';
import { promiseParts } from '../engine/containers.js';
import { withCurrentFrames } from '../engine/frames.js';
import { fileOfUrl } from '../text/path.js';
import { copyFrames, type Frame } from './frames.js';

// A function that waits in an `await` is on no stack, and V8 does not pause when a rejection is thrown into it.
// So its variables are copied as it begins to wait. They cannot change until it goes on.

interface Wait {
  awaited: object;
  frame: Frame;
}

/** Milliseconds. Past this much copying, the code runs on at its own speed. */
const BUDGET = 2_000;

/** Whether the user's code made the promise that `hook` is hearing of by itself, and not through `then`. */
function isUsersAwait(hook: (...args: never[]) => void): boolean {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, sites) => sites;
  const holder = { stack: [] as NodeJS.CallSite[] };
  Error.captureStackTrace(holder, hook);
  const files = Array.from(holder.stack, (site) => site.getFileName() ?? '');
  Error.prepareStackTrace = prepareStackTrace;
  return isUsersFile(fileOfUrl(files.find((file) => file !== 'node:internal/promise_hooks') ?? ''));
}

/** Keeps the frame of each of the user's `await`s, from now until `stop`. */
export class AwaitRecorder {
  readonly stop: () => void;
  readonly #waits: Wait[] = [];
  readonly #settledAt = new WeakMap<object, number>();

  constructor(bridge: Bridge) {
    let [spent, settledCount] = [0, 0];
    let lastMade: object | undefined;
    const init = (promise: object, awaited: object | undefined): void => {
      const last = this.#waits.at(-1);
      // What is not a promise is first wrapped in one, and that one is awaited.
      if (last && awaited && awaited === lastMade) last.awaited = awaited;
      else if (awaited && spent < BUDGET && isUsersAwait(init)) {
        const start = performance.now();
        const [frame] = withCurrentFrames((paused) => copyFrames(paused, 1), bridge) ?? [];
        if (frame) this.#waits.push({ awaited, frame });
        lastMade = frame && promise;
        spent += performance.now() - start;
      }
    };
    const settled = (promise: object): void => void this.#settledAt.set(promise, ++settledCount);
    this.stop = promiseHooks.createHook({ init, settled }) as () => void;
  }

  /** The frames that were waiting for a promise which rejected with this value, innermost first. */
  framesRejectedWith(thrown: unknown): Frame[] {
    const order = ({ awaited }: Wait): number => this.#settledAt.get(awaited) ?? 0;
    const rejected = this.#waits.filter(({ awaited }) => {
      const { state, result } = promiseParts(awaited) ?? {};
      return state === 'rejected' && result?.state === 'value' && Object.is(result.value, thrown);
    });
    return rejected.sort((a, b) => order(a) - order(b)).map(({ frame }) => frame);
  }
}
