import { createHook } from 'node:async_hooks';
import type { Steps } from '../../protocol/steps.js';
import { isCalledByUser } from './awaits.js';

/** Milliseconds. A timer that is further off is more likely a time limit than the work itself. */
const LONGEST_WAIT = 3_000;

/** Follows the timers that the user's code sets, and the throws that escape from callbacks, from now until `stop`. */
export class TimerWatch {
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
    const deadline = Date.now() + LONGEST_WAIT;
    const isWaiting = (): boolean => !this.escaped && [...this.#pending.values()].some((timer) => timer.hasRef());
    if (!isWaiting()) return;
    const alarm = setTimeout(() => this.#wake(), LONGEST_WAIT + 1);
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
