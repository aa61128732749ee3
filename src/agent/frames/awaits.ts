import { promiseHooks } from 'node:v8';
import { fileOfUrl } from '../../text/path.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { promiseParts } from '../inspector/containers.js';
import { withCurrentFrames } from '../inspector/frames.js';
import { copyFrames, type Frame } from './frames.js';

// A function that waits in an `await` is on no stack, and V8 does not pause when a rejection is thrown into it.
// So its variables are copied as it begins to wait. They cannot change until it goes on.

interface Wait {
  awaited: object;
  frame: Frame;
}

/** Milliseconds. Past this much copying, the code runs on at its own speed. */
const BUDGET = 2_000;

/** Whether the user's code itself caused what `hook` is hearing of, with only the modules in `between` in between. */
export function isCalledByUser(hook: (...args: never[]) => void, between: RegExp): boolean {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, sites) => sites;
  const holder = { stack: [] as NodeJS.CallSite[] };
  Error.captureStackTrace(holder, hook);
  const files = Array.from(holder.stack, (site) => site.getFileName() ?? '');
  Error.prepareStackTrace = prepareStackTrace;
  return isUsersFile(fileOfUrl(files.find((file) => !between.test(file)) ?? ''));
}

/** Keeps the frame of each of the user's `await`s, from now until `stop`. */
export class AwaitRecorder {
  readonly stop: () => void;
  readonly #waits: Wait[] = [];
  readonly #settledAt = new WeakMap<object, number>();

  constructor() {
    let [spent, settledCount] = [0, 0];
    let lastMade: object | undefined;
    const init = (promise: object, awaited: object | undefined): void => {
      const last = this.#waits.at(-1);
      // What is not a promise is first wrapped in one, and that one is awaited.
      if (last && awaited && awaited === lastMade) last.awaited = awaited;
      else if (awaited && spent < BUDGET && isCalledByUser(init, /^node:internal\/promise_hooks$/)) {
        const start = performance.now();
        const [frame] = withCurrentFrames((paused) => copyFrames(paused, 1)) ?? [];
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
