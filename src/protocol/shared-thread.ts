// An agent on the UI's own thread keeps the UI from hearing keys while the user's code runs. These calls, which pass
// no value, let the terminal take part meanwhile.

/**
 * Has the terminal turn Ctrl-C into SIGINT while `run` runs. It does that inside `catchingSigint`, so that none is missed.
 * `catchingSigint` returns whether one came.
 */
export type SigintSource = (run: () => void, catchingSigint: (work: () => void) => boolean) => void;

export interface StallListener {
  /** Called from the middle of the user's code, again and again while the stall lasts. True stops that code. */
  onStall(): boolean;
  /** The event loop turns again. */
  onRecovery(wasStopped: boolean): void;
}

/** Each lasts until the function that it returns is called. */
export interface SharedThread {
  addSigintSource(source: SigintSource): () => void;
  watchForStalls(listener: StallListener): () => void;
}
