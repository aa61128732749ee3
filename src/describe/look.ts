import { callGuarded, type Reading } from '../engine/guard.js';
import type { Callable } from '../engine/reflect.js';
import type { Key } from './keys.js';

const MS_FOR_ONE_CALL = 100;
const MS_FOR_A_VIEW = 300;

/** Runs under the guard. */
function readEach(getters: Callable[], receiver: unknown, apply: typeof Reflect.apply): Reading[] {
  return getters.map((getter): Reading => {
    try {
      return { state: 'value', value: apply(getter, receiver, []) };
    } catch (error) {
      return { state: 'threw', error };
    }
  });
}

export type Previewer = (value: unknown, width: number, look: Look) => string;

/** What the parts of one view share. */
export class Look {
  readonly notes: string[] = [];
  #msLeft = MS_FOR_A_VIEW;
  readonly #keys = new WeakMap<object, Key[]>();
  readonly #previewer: Previewer;
  readonly #readAhead = new Map<Callable, { receiver: unknown; reading: Reading }>();

  constructor(
    /** The value being viewed. Assignments go to it, so that a proxy sees them. */
    readonly root: unknown,
    readonly showsPrivate: boolean,
    previewer: Previewer,
  ) {
    this.#previewer = previewer;
  }

  preview(value: unknown, width: number): string {
    return this.#previewer(value, width, this);
  }

  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  /** Listing a million keys takes half a second, so a long list is kept. */
  keysOf(holder: object): Key[] {
    const keys = this.#keys.get(holder) ?? Reflect.ownKeys(holder);
    if (keys.length > 1000) this.#keys.set(holder, keys);
    return keys;
  }

  renewBudget(): void {
    this.#msLeft = MS_FOR_A_VIEW;
  }

  /** Does work that the view can go without, while there is time for it. */
  whileTimeLasts<Result>(work: (timeout: number) => Result): Result | undefined {
    if (this.#msLeft < 1) return undefined;
    const start = process.uptime();
    try {
      return work(Math.min(MS_FOR_ONE_CALL, this.#msLeft));
    } finally {
      this.#msLeft -= (process.uptime() - start) * 1000;
    }
  }

  /** Runs getters in one guarded call. If that fails, each is still tried by itself later. */
  readAhead(getters: Callable[], receiver: unknown, mostMs = MS_FOR_ONE_CALL): void {
    const args = [getters, receiver, Reflect.apply];
    const all = this.whileTimeLasts(() =>
      callGuarded(readEach as Callable, undefined, args, Math.min(mostMs, this.#msLeft)),
    );
    if (all?.state !== 'value') return;
    for (const [index, reading] of (all.value as Reading[]).entries())
      this.#readAhead.set(getters[index] as Callable, { receiver, reading });
  }

  /** Runs the value's own code under the side-effect guard. */
  call(fn: Callable, receiver: unknown, ...args: unknown[]): Reading {
    const ahead = this.#readAhead.get(fn);
    if (ahead && ahead.receiver === receiver) return ahead.reading;
    const reading = this.whileTimeLasts((timeout) => callGuarded(fn, receiver, args, timeout));
    return reading ?? { state: 'not-run', reason: 'other getters used up the time' };
  }
}
