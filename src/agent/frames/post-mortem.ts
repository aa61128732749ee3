import { createHook } from 'node:async_hooks';
import { types } from 'node:util';
import { promiseHooks } from 'node:v8';
import type { Steps } from '../../protocol/steps.js';
import { fileOfUrl } from '../../text/path.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { evaluatorFor } from '../evaluate/evaluator.js';
import type { Outcome, Scope } from '../evaluate/scope.js';
import { rejectionOf } from '../inspector/containers.js';
import { withCurrentFrames } from '../inspector/pauses.js';
import { findDescriptor, isObject } from '../inspector/reflect.js';
import { callSites } from '../inspector/scripts.js';
import { isTyped } from '../inspector/typed-scripts.js';
import { copyFrames, type Frame, finishFrames, stackOf, ThrowRecorder, withoutThoseIn } from './frames.js';

// `:debug`: runs code while keeping what V8 forgets by the time that an error arrives.

interface Wait {
  awaited: object;
  frame: Frame;
}

/** Past this much copying, the code runs on at its own speed. */
const MS_FOR_COPYING = 2_000;
/** A timer that is further off is more likely a time limit than the work itself. */
const MS_FOR_TIMERS = 3_000;
const CALLS_TO_LOOK_AT = 10;

/** Whether the user's code itself caused what `hook` is hearing of, with only the modules in `between` in between. */
function isCalledByUser(hook: (...args: never[]) => void, between: RegExp): boolean {
  const files = callSites(hook, CALLS_TO_LOOK_AT).map((site) => site.getFileName() ?? '');
  return isUsersFile(fileOfUrl(files.find((file) => !between.test(file)) ?? ''));
}

/**
 * A function that waits in an `await` is on no stack, and V8 does not pause when a rejection is thrown into it. So until
 * `stop`, this copies its variables as it begins to wait. They cannot change until it goes on.
 */
class AwaitRecorder {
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
      else if (awaited && spent < MS_FOR_COPYING && isCalledByUser(init, /^node:internal\/promise_hooks$/)) {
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
      const rejection = rejectionOf(awaited);
      return rejection && Object.is(rejection.reason, thrown);
    });
    return rejected.sort((a, b) => order(a) - order(b)).map(({ frame }) => frame);
  }
}

/** Follows the timers that the user's code sets, and the throws that escape from callbacks, from now until `stop`. */
class TimerWatch {
  /** The first throw that escaped. */
  escaped: { error: unknown } | undefined;
  readonly stop: () => void;
  readonly #pending = new Map<number, { hasRef(): boolean }>();
  #wake = (): void => {};

  /** `isWanted` picks the escaped throws to take. Those are kept from ending the program. */
  constructor(isWanted: (error: unknown) => boolean) {
    const init = (id: number, type: string, _: number, timer: object): void => {
      if (
        (type === 'Timeout' || type === 'Immediate') &&
        isCalledByUser(init, /^node:(internal\/)?(timers|async_hooks)$/)
      )
        this.#pending.set(id, timer as NodeJS.Timeout);
    };
    const done = (id: number): void => {
      if (this.#pending.delete(id)) this.#wake();
    };
    const onEscape = (error: unknown): void => {
      if (this.escaped || !isWanted(error)) return;
      this.escaped = { error };
      if (!process.hasUncaughtExceptionCaptureCallback()) process.once('uncaughtException', () => {});
      this.#wake();
    };
    const hook = createHook({ init, after: done, destroy: done }).enable();
    process.on('uncaughtExceptionMonitor', onEscape);
    this.stop = () => {
      hook.disable();
      process.removeListener('uncaughtExceptionMonitor', onEscape);
    };
  }

  /** Takes `steps` to their end, or gives undefined as soon as a throw escapes, since what they await may now never come. */
  *unlessEscaped<Result>(steps: Steps<Result>): Steps<Result | undefined> {
    try {
      while (!this.escaped) {
        const { done, value } = steps.next();
        if (done) return value;
        yield 'until' in value ? { until: Promise.race([value.until, this.#nextChange()]) } : value;
      }
      return undefined;
    } finally {
      steps.return(undefined as Result);
    }
  }

  /** Waits until each timer has run once, a throw escapes, or the time is up. */
  *timersRun(): Steps<void> {
    const deadline = Date.now() + MS_FOR_TIMERS;
    const isWaiting = (): boolean => !this.escaped && [...this.#pending.values()].some((timer) => timer.hasRef());
    if (!isWaiting()) return;
    const alarm = setTimeout(() => this.#wake(), MS_FOR_TIMERS + 1);
    try {
      while (isWaiting() && Date.now() < deadline) yield { until: this.#nextChange() };
    } finally {
      clearTimeout(alarm);
    }
  }

  #nextChange(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }
}

function mayBeThenable(value: unknown): value is object {
  return isObject(value) && (types.isProxy(value) || findDescriptor(value, 'then') !== undefined);
}

/** Awaiting the promise of an async call is what lets its error escape. */
function* settled(outcome: Outcome, scope: Scope): Steps<Outcome> {
  if (outcome.state !== 'value' || !mayBeThenable(outcome.value)) return outcome;
  const result = yield* evaluatorFor(scope.context).settle(outcome.value);
  return result.state === 'value' ? { ...outcome, value: result.value, name: undefined } : result;
}

/** The typed expression itself has nothing to show. */
function isBareInput({ name, location, variables }: Frame): boolean {
  return name === '' && isTyped(location.file) && variables.every(({ role }) => role === 'closure');
}

/** Evaluates code, and if it throws, its promise rejects or one of its timers throws, also gives the frames of that throw. */
export function* evaluateKeepingFrames(scope: Scope, code: string): Steps<{ outcome: Outcome; frames: Frame[] }> {
  const [throws, awaits] = [new ThrowRecorder(), new AwaitRecorder()];
  const timers = new TimerWatch((error) => throws.framesAt(error).length > 0);
  let ended: Outcome | undefined;
  try {
    ended = yield* timers.unlessEscaped(scope.evaluate(code));
    if (ended) ended = yield* timers.unlessEscaped(settled(ended, scope));
    if (ended?.state === 'value') yield* timers.timersRun();
  } finally {
    timers.stop();
    awaits.stop();
    throws.stop();
  }
  const outcome: Outcome = ended && !timers.escaped ? ended : { state: 'threw', error: timers.escaped?.error };
  if (outcome.state !== 'threw') return { outcome, frames: [] };

  const { error } = outcome;
  const running = throws.framesAt(error);
  const waiting = withoutThoseIn(running, awaits.framesRejectedWith(error));
  const frames = finishFrames([...running, ...waiting], stackOf(error));
  return { outcome, frames: frames.slice(0, frames.findLastIndex((frame) => !isBareInput(frame)) + 1) };
}
