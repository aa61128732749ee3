import { runWatched } from '../../agent/index.js';
import type { FromThread, Link, Order } from '../../protocol/stops.js';
import { ATTENDING, newCells, POSTED, RUNNING, SIGNALLED, TAKEN } from './cells.js';

const LONGEST_SIGNAL_WAIT = 5_000;

/** What a link is whichever way its messages travel. */
export abstract class BaseLink implements Link {
  protected readonly cells = newCells();
  #requestCount = 0;

  abstract send(message: FromThread): void;
  abstract onOrders(listener: () => void): void;
  abstract afterPause(): void;
  abstract close(): void;
  /** The next order that has arrived. */
  protected abstract take(): Order | undefined;

  receive(ms: number): Order | undefined {
    const { cells } = this;
    const taken = Atomics.load(cells, TAKEN);
    Atomics.wait(cells, POSTED, taken, ms);
    // An order is counted just before it is handed over.
    let order = this.take();
    while (!order && this.hasOrders()) order = this.take();
    if (order) Atomics.add(cells, TAKEN, 1);
    return order;
  }

  hasOrders(): boolean {
    return Atomics.load(this.cells, POSTED) !== Atomics.load(this.cells, TAKEN);
  }

  attend(work: () => void): void {
    const { cells } = this;
    // Typed code that has hit a breakpoint is not to be interrupted beneath its stop.
    const running = Atomics.exchange(cells, RUNNING, 0);
    const depth = Atomics.add(cells, ATTENDING, 1);
    try {
      work();
    } finally {
      Atomics.store(cells, ATTENDING, depth);
      Atomics.store(cells, RUNNING, running);
    }
  }

  runRequest<Result>(work: () => Result): { result: Result } | undefined {
    const { cells } = this;
    const request = ++this.#requestCount;
    let done: { result: Result } | undefined;
    function run(): void {
      Atomics.store(cells, RUNNING, request);
      try {
        done = { result: work() };
      } finally {
        if (Atomics.compareExchange(cells, RUNNING, request, 0) === SIGNALLED)
          Atomics.wait(cells, RUNNING, SIGNALLED, LONGEST_SIGNAL_WAIT);
      }
    }
    runWatched(run, { breakOnSigint: true });
    return done;
  }
}
