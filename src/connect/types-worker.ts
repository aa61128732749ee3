import type { MessagePort, Worker } from 'node:worker_threads';
import { builtFile } from '../host.js';
import type { WorkerSetup } from '../protocol/declarations.js';
import { SERVICE_IDLE_MS } from '../protocol/language-service.js';
import type { Answer } from '../protocol/messages.js';

const WORKER_FILE = builtFile('declarations-worker.cjs');

/** The language service has a thread of its own, so that no panel waits for it. */
type Purpose = 'declarations' | 'service';

/** For declarations: long enough to serve the next package of the same look, and short enough to give the memory back soon. */
const IDLE_MS: Record<Purpose, number> = { declarations: 3_000, service: SERVICE_IDLE_MS };
/** The largest packages take ten seconds, and several times that on a busy machine. */
const LONGEST_READ_MS = 120_000;
const MOST_MEMORY_MB = 1_024;

interface Job {
  request: object;
  settle(answer: Answer): void;
}

function threads(): typeof import('node:worker_threads') {
  return require('node:worker_threads');
}

/** A thread that runs the compiler. It answers in order, ends when idle and never holds the process open. */
class CompilerThread {
  readonly #jobs: Job[] = [];
  readonly #replies = new Int32Array(new SharedArrayBuffer(4));
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #purpose: Purpose;
  #timer: NodeJS.Timeout | undefined;

  constructor(purpose: Purpose) {
    this.#purpose = purpose;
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
    this.#timer = setTimeout(
      () => this.#giveUp(),
      this.#jobs.length > 0 ? LONGEST_READ_MS : IDLE_MS[this.#purpose],
    ).unref();
  }

  #giveUp(): void {
    // The reply may be waiting, if the main thread was busy for as long as the timer ran.
    const reply = threads().receiveMessageOnPort(this.#port);
    if (reply) this.#receive(reply.message);
    else this.#end(`it took more than ${LONGEST_READ_MS / 1000} s`);
  }

  /** Only the job in progress is to blame, so the others go to a new thread. */
  #end(reason: string): void {
    if (running[this.#purpose] === this) delete running[this.#purpose];
    clearTimeout(this.#timer);
    this.#port.close();
    void this.#worker.terminate();
    const [current, ...others] = this.#jobs.splice(0);
    current?.settle({ failure: reason });
    for (const { request, settle } of others) askWorker(request, settle);
  }
}

const running: Partial<Record<Purpose, CompilerThread>> = {};

/** Calls `settle` exactly once. */
export function askWorker(request: object, settle: Job['settle']): void {
  const purpose = 'wants' in request ? 'service' : 'declarations';
  try {
    running[purpose] ??= new CompilerThread(purpose);
  } catch (error) {
    // The permission model can forbid workers.
    settle({ failure: (error as Error).message });
  }
  running[purpose]?.add({ request, settle });
}

/** Blocks until the next question about declarations is settled. */
export function waitForWorker(): void {
  running.declarations?.waitForReply();
}
