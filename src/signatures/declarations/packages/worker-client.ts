import type { MessagePort, Worker } from 'node:worker_threads';
import { builtFile, requireNow } from '../../../host.js';
import {
  noDeclarations,
  type OutlineRequest,
  type PackageData,
  type Reply,
  type Request,
  type WorkerSetup,
} from './protocol.js';

export const WORKER_FILE = builtFile('declarations-worker.cjs');

/** Long enough to serve the next package of the same look, and short enough to give the memory back soon. */
const IDLE_MS = 3_000;
const LONGEST_READ_MS = 30_000;
const MOST_MEMORY_MB = 1_024;

interface Job {
  request: Request | OutlineRequest;
  settle(reply: Reply<unknown>): void;
}

function threads(): typeof import('node:worker_threads') {
  return requireNow('node:worker_threads');
}

/** The thread that runs the compiler. It answers in order, ends when idle and never holds the process open. */
class CompilerThread {
  readonly #jobs: Job[] = [];
  readonly #replies = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker: Worker;
  readonly #port: MessagePort;
  #timer: NodeJS.Timeout | undefined;

  constructor() {
    const { MessageChannel, Worker } = threads();
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#worker = new Worker(WORKER_FILE, {
      workerData: { port: port2, replies: this.#replies } satisfies WorkerSetup,
      transferList: [port2],
      // The user's preloads, from flags or from NODE_OPTIONS, must not run a second time.
      execArgv: [],
      env: {},
      resourceLimits: { maxOldGenerationSizeMb: MOST_MEMORY_MB },
    });
    this.#worker.on('error', (error: Error) => this.#end(error.message)).unref();
    this.#port.on('message', (json: string) => this.#receive(json)).unref();
  }

  add(job: Job): void {
    this.#jobs.push(job);
    this.#port.postMessage(job.request);
    if (this.#jobs.length === 1) this.#restartTimer();
  }

  /** Blocks until the first job in line is settled. */
  waitForReply(): void {
    const count = Atomics.load(this.#replies, 0);
    const reply = threads().receiveMessageOnPort(this.#port);
    if (reply) this.#receive(reply.message);
    else if (Atomics.wait(this.#replies, 0, count, LONGEST_READ_MS) === 'timed-out') this.#giveUp();
    else this.waitForReply();
  }

  #receive(json: string): void {
    this.#jobs.shift()?.settle(JSON.parse(json));
    this.#restartTimer();
  }

  #restartTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#giveUp(), this.#jobs.length > 0 ? LONGEST_READ_MS : IDLE_MS).unref();
  }

  #giveUp(): void {
    // The reply may be waiting, if the main thread was busy for as long as the timer ran.
    const reply = threads().receiveMessageOnPort(this.#port);
    if (reply) this.#receive(reply.message);
    else this.#end(`it took more than ${LONGEST_READ_MS / 1000} s`);
  }

  /** Only the job in progress is to blame, so the others go to a new thread. */
  #end(reason: string): void {
    if (thread === this) thread = undefined;
    clearTimeout(this.#timer);
    this.#port.close();
    void this.#worker.terminate();
    const [current, ...others] = this.#jobs.splice(0);
    current?.settle({ failure: reason });
    for (const { request, settle } of others) askWorker(request, settle);
  }
}

let thread: CompilerThread | undefined;

/** Calls `settle` exactly once. */
export function askWorker<Answer>(request: Job['request'], settle: (reply: Reply<Answer>) => void): void {
  try {
    thread ??= new CompilerThread();
  } catch (error) {
    // The permission model can forbid workers.
    settle({ failure: (error as Error).message });
  }
  thread?.add({ request, settle });
}

/** Gives a note in place of the declarations when they cannot be read. */
export function readInWorker(request: Request, settle: (data: PackageData) => void): void {
  askWorker<PackageData>(request, (reply) =>
    settle(
      'answer' in reply ? reply.answer : noDeclarations(`the types of ${request.name} were not read: ${reply.failure}`),
    ),
  );
}

export function waitForWorker(isDone: () => boolean): void {
  while (thread && !isDone()) thread.waitForReply();
}
