import { isMainThread, MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { builtFile } from '../../host.js';
import type { FromThread, Order } from '../../protocol/stops.js';
import { APART, ATTENDING, HEARD } from './cells.js';
import { BaseLink } from './link.js';

export interface RelaySetup {
  socketPath: string;
  port: MessagePort;
  cells: Int32Array;
  /** The inspector lets a worker break into the main thread alone. */
  canBreakIn: boolean;
}

/** A UI that is suspended holds the program up no longer than this for each notice. */
const LONGEST_WAIT_TO_BE_HEARD = 2_000;

/** A link through a worker, which keeps the socket going while this thread is stopped. */
export class RelayLink extends BaseLink {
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
    if (message.kind !== 'reply') Atomics.wait(this.cells, HEARD, this.#noticeCount++, LONGEST_WAIT_TO_BE_HEARD);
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
