/** Why a piece of the agent's work hands control back. */
export type Pause =
  /** It is busy, and says how far it has come. Pausing is cheap, so do it every few milliseconds. */
  | { progress: string }
  /** It waits for the user's code. Nothing else may need the event loop, which stands still at a stop. */
  | { until: Promise<unknown> }
  /** It waits for the TypeScript worker's next answer, at most `ms` milliseconds where that is given. */
  | { forTypes: { ms?: number } };

/** Work that can be left between its steps, and taken up again or dropped. Dropping it runs its `finally` blocks. */
export type Steps<Result> = Generator<Pause, Result, void>;

/** A refusal that is shown as its message alone, and counts as a failed input. */
export class Refusal extends Error {}

/** An input ended early: at Ctrl-C, or because someone else's `eval` wants more lines. */
export class Halt extends Error {
  readonly reason: 'interrupted' | 'unfinished';

  constructor(reason: Halt['reason']) {
    super(reason === 'interrupted' ? 'Interrupted' : 'That is not finished');
    this.reason = reason;
  }
}
