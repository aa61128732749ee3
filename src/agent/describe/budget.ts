import { callGuarded, cpuTime, type Reading, TIMED_OUT } from '../inspector/guard.js';
import type { Callable } from '../inspector/reflect.js';

export const MS_FOR_A_VIEW = 300;
const MS_FOR_ONE_CALL = 100;

/** The processor time that one kind of work may take in a view. */
export class Budget {
  #msLeft = MS_FOR_A_VIEW;

  /** `spenders` names that work, for what has to go without. */
  constructor(readonly spenders: string) {}

  renew(): void {
    this.#msLeft = MS_FOR_A_VIEW;
  }

  /** Does the work, unless the time is used up. */
  spend<Result>(work: (timeout: number) => Result, most = MS_FOR_ONE_CALL): Result | undefined {
    if (this.#msLeft < 1) return undefined;
    const start = cpuTime();
    try {
      return work(Math.min(most, this.#msLeft));
    } finally {
      this.#msLeft -= cpuTime() - start;
    }
  }

  callGuarded(fn: Callable, receiver: unknown, args: unknown[], most = MS_FOR_ONE_CALL): Reading {
    const before = this.#msLeft;
    const reading = this.spend((timeout) => callGuarded(fn, receiver, args, timeout), most);
    // A call that ran out costs its whole limit, so that how many are tried does not depend on the machine's load.
    if (reading === TIMED_OUT) this.#msLeft = Math.min(this.#msLeft, before - most);
    return reading ?? { state: 'not-run', reason: `other ${this.spenders} used up the time` };
  }
}
