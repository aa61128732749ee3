import type { FromThread, Order } from '../../protocol/stops.js';
import { ATTENDING, interruptRequest, POSTED } from './cells.js';
import { type Delivery, PAUSE_IS_OVER } from './deliveries.js';
import { BaseLink } from './link.js';

/** Nothing tells a thread that a session has gone, so it takes this many milliseconds without a ping for that. */
const LONGEST_SILENCE = 5_000;
const MS_BETWEEN_CHECKS = 500;

/** A link through the UI's own session with Node's inspector, for a program that cannot reach the UI's socket. */
export class InspectorLink extends BaseLink {
  readonly #binding: (text: string) => void;
  readonly #arrived: Order[] = [];
  readonly #watch = setInterval(() => this.#checkSilence(), MS_BETWEEN_CHECKS).unref();
  #listener = (): void => {};
  #silentChecks = 0;

  /** `binding` is a function that `Runtime.addBinding` made. */
  constructor(binding: (text: string) => void) {
    super();
    this.#binding = binding;
  }

  /** The inspector calls this between any two statements. Returns true if the thread is too busy to take its orders. */
  deliver(json: string): boolean {
    const delivery: Delivery = JSON.parse(json);
    const isBusy = this.hasOrders() && Atomics.load(this.cells, ATTENDING) === 0;
    this.#silentChecks = 0;
    if (delivery.kind === 'interrupt') interruptRequest(this.cells);
    else if (delivery.kind === 'request' || delivery.kind === 'end') this.#handOver(delivery);
    return isBusy;
  }

  override receive(ms: number): Order | undefined {
    for (let left = ms; ; left -= MS_BETWEEN_CHECKS) {
      const order = super.receive(Math.min(left, MS_BETWEEN_CHECKS));
      if (order || left <= MS_BETWEEN_CHECKS) return order;
      this.#checkSilence();
    }
  }

  send(message: FromThread): void {
    this.#binding(JSON.stringify(message));
  }

  onOrders(listener: () => void): void {
    this.#listener = listener;
  }

  afterPause(): void {
    this.#binding(PAUSE_IS_OVER);
  }

  close(): void {
    clearInterval(this.#watch);
    this.#listener = () => {};
  }

  protected take(): Order | undefined {
    return this.#arrived.shift();
  }

  #handOver(order: Order): void {
    this.#arrived.push(order);
    Atomics.add(this.cells, POSTED, 1);
    Atomics.notify(this.cells, POSTED);
    setImmediate(() => this.#listener());
  }

  #checkSilence(): void {
    if (++this.#silentChecks === LONGEST_SILENCE / MS_BETWEEN_CHECKS) this.#handOver({ kind: 'end' });
  }
}
