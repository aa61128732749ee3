import { isMainThread, MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { callSites, runStoppable } from '../../agent/index.js';
import { builtFile } from '../../host.js';
import { type Delivery, type FromThread, type Link, type Order, PAUSE_IS_OVER } from '../../protocol/stops.js';
import {
  APART,
  ATTENDING,
  HEARD,
  interruptRequest,
  newCells,
  POSTED,
  type RelaySetup,
  RUNNING,
  SIGNALLED,
  TAKEN,
} from './cells.js';

// A debugged thread's end of its connection with the UI. Times are in milliseconds.

const LONGEST_SIGNAL_WAIT = 5_000;
/** A UI that is suspended holds the program up no longer than this for each notice. */
const LONGEST_WAIT_TO_BE_HEARD = 2_000;
/** Nothing tells a thread that a session has gone, so it takes this long without a ping for that. */
const LONGEST_SILENCE = 5_000;
const MS_BETWEEN_CHECKS = 500;
/** More than lie between a link's wait and the code that it has broken into. */
const CALLS_TO_LOOK_AT = 100;

function isInsideWait(): boolean {
  const isWait = (site: NodeJS.CallSite): boolean => site.getFunctionName() === 'wait' && !site.getLineNumber();
  return callSites(isInsideWait, CALLS_TO_LOOK_AT).some(isWait);
}

/** Whether a cell changes in time. An `Atomics.wait` inside the program's own would wake that early, or crash Node 20. */
function waitForChange(cells: Int32Array, index: number, value: number, ms: number): boolean {
  if (ms > 0 && !isInsideWait()) return Atomics.wait(cells, index, value, ms) !== 'timed-out';
  for (const end = performance.now() + ms; Atomics.load(cells, index) === value && performance.now() < end; );
  return Atomics.load(cells, index) !== value;
}

/** What a link is whichever way its messages travel. */
abstract class BaseLink {
  protected readonly cells = newCells();
  #requestCount = 0;

  /** The next order that has arrived. */
  protected abstract take(): Order | undefined;

  /** The count only tells when to look. A pause can come while Node is delivering an order, which cannot be taken then. */
  receive(ms: number): Order | undefined {
    const { cells } = this;
    for (;;) {
      const posted = Atomics.load(cells, POSTED);
      const order = this.take();
      if (order) Atomics.add(cells, TAKEN, 1);
      // A worker that is being terminated gets nothing more from its port.
      const isCutOff = ms < Infinity && posted > Atomics.load(cells, TAKEN);
      if (order || isCutOff || !waitForChange(cells, POSTED, posted, ms)) return order;
    }
  }

  /** Whether orders lie waiting while the thread is at other work. */
  hasOrders(): boolean {
    const { cells } = this;
    return Atomics.load(cells, POSTED) > Atomics.load(cells, TAKEN) && Atomics.load(cells, ATTENDING) === 0;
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
          waitForChange(cells, RUNNING, SIGNALLED, LONGEST_SIGNAL_WAIT);
      }
    }
    runStoppable(run, { breakOnSigint: true });
    return done;
  }
}

/** A link through a worker, which keeps the socket going while this thread is stopped. */
export class RelayLink extends BaseLink implements Link {
  readonly #port: MessagePort;
  readonly #arrived: string[] = [];
  #noticeCount = 0;

  constructor(socketPath: string) {
    super();
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    // Until the agent has started, breaking in would be of no use.
    Atomics.store(this.cells, ATTENDING, 1);
    const workerData: RelaySetup = { socketPath, port: port2, cells: this.cells, canBreakIn: isMainThread };
    new Worker(builtFile('relay.cjs'), {
      workerData,
      transferList: [port2],
      resourceLimits: { maxYoungGenerationSizeMb: 1 },
      ...APART,
    })
      .on('error', () => {})
      .unref();
  }

  send(message: FromThread): void {
    this.#port.postMessage(JSON.stringify(message));
    // The program's own output, or its exit, would overtake the notice.
    if (message.kind !== 'reply') waitForChange(this.cells, HEARD, this.#noticeCount++, LONGEST_WAIT_TO_BE_HEARD);
  }

  onOrders(listener: () => void): void {
    const receive = (line: string): void => {
      this.#arrived.push(line);
      listener();
    };
    this.#port.on('message', receive).unref();
    Atomics.store(this.cells, ATTENDING, 0);
  }

  afterPause(): void {}

  close(): void {
    this.#port.close();
  }

  protected take(): Order | undefined {
    const line = this.#arrived.shift() ?? receiveMessageOnPort(this.#port)?.message;
    return line && JSON.parse(line);
  }
}

/** A link through the UI's own session with Node's inspector, for a program that cannot reach the UI's socket. */
export class InspectorLink extends BaseLink implements Link {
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
    const isBusy = this.hasOrders();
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
