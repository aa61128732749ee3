import { type RemoteAgent, Thrown, type Watch } from '../protocol/agent.js';
import type { Outcome, Reply, Request, Send } from '../protocol/messages.js';
import { Halt, Refusal } from '../protocol/steps.js';
import { askWorker } from './types-worker.js';

const LONGEST_TIMER = 2 ** 30;

type Paused = Extract<Outcome, { state: 'paused' }>;

/** The jobs that wait for the worker. Agents in one process share their readings, so any answer may be theirs. */
const waitingForTypes = new Set<() => void>();
let answersGiven = 0;

/** Calls `wake` when a job can go on, and returns the function that stops waiting. `answersBefore` is from its last turn. */
function whenReady({ progress, forTypes }: Paused, answersBefore: number, wake: () => void): () => void {
  if (forTypes) {
    // From another process, the news of the pause can arrive after the answer that ends it.
    const hasMissedAnswer = answersGiven !== answersBefore;
    // The worker does not keep the process alive, so this timer does.
    const timer = setTimeout(wake, hasMissedAnswer ? 0 : (forTypes.ms ?? LONGEST_TIMER));
    waitingForTypes.add(wake);
    return () => {
      clearTimeout(timer);
      waitingForTypes.delete(wake);
    };
  }
  // Input is polled between two immediates, wherever in the loop this started.
  if (progress !== undefined) setImmediate(() => setImmediate(wake));
  else wake();
  return () => {};
}

interface Reach {
  /** Stops a request that is running in another process, which hears nothing of this terminal's Ctrl-C. */
  interrupt?(): void;
  /** False when the agent's files are not on this machine's disk. */
  isLocal?: boolean;
}

/** The agent at the other end of `send`, wherever that is. */
export function connect(send: Send, { interrupt = () => {}, isLocal = true }: Reach = {}): RemoteAgent {
  const ask: typeof askWorker = isLocal ? askWorker : (_, settle) => settle({ failure: 'they are on another machine' });

  async function exchange(request: Request): Promise<Outcome> {
    const reply: Reply = JSON.parse(await send(JSON.stringify(request)));
    for (const { id, request: question } of reply.questions) {
      ask(question, async (answer) => {
        // The program may have ended meanwhile.
        await exchange({ kind: 'answer', id, answer }).catch(() => {});
        answersGiven++;
        for (const wake of waitingForTypes) wake();
      });
    }
    return reply;
  }

  function resume(paused: Paused, answersBefore: number, signal: AbortSignal | undefined): Promise<Outcome> {
    const { job } = paused;
    let stopWaiting = (): void => {};
    let drop = (): void => {};
    return new Promise<Outcome>((resolve, reject) => {
      drop = () => void exchange({ kind: 'drop', job }).then(() => reject(new Halt('interrupted')), reject);
      if (signal?.aborted) return drop();
      signal?.addEventListener('abort', drop);
      stopWaiting = whenReady(paused, answersBefore, () => {
        stopWaiting();
        if (!signal?.aborted) exchange({ kind: 'resume', job }).then(resolve, reject);
      });
    }).finally(() => {
      stopWaiting();
      signal?.removeEventListener('abort', drop);
    });
  }

  async function call(
    topic: string,
    operation: string,
    args: unknown[],
    { signal, onProgress }: Watch,
  ): Promise<unknown> {
    if (signal?.aborted) throw new Halt('interrupted');
    let outcome: Outcome;
    signal?.addEventListener('abort', interrupt);
    try {
      let answersBefore = answersGiven;
      outcome = await exchange({ kind: 'call', topic, operation, args: { ...args } });
      while (outcome.state === 'paused') {
        if (outcome.progress !== undefined) onProgress?.(outcome.progress);
        const resumed = resume(outcome, answersBefore, signal);
        answersBefore = answersGiven;
        outcome = await resumed;
      }
    } finally {
      signal?.removeEventListener('abort', interrupt);
      onProgress?.(undefined);
    }
    if (outcome.state === 'refused') throw new Refusal(outcome.message);
    if (outcome.state === 'halted') throw new Halt(outcome.reason);
    if (outcome.state === 'threw') throw new Thrown(outcome.error);
    return outcome.result;
  }

  function watched(watch: Watch): RemoteAgent {
    // A promise would take an object with a `then` for another promise.
    const byName = (member: (name: string) => unknown): object =>
      new Proxy({}, { get: (_, name) => (typeof name === 'string' && name !== 'then' ? member(name) : undefined) });
    const operationsOf = (topic: string): object =>
      byName(
        (operation) =>
          (...args: unknown[]) =>
            call(topic, operation, args, watch),
      );
    return byName((topic) => (topic === 'watched' ? watched : operationsOf(topic))) as RemoteAgent;
  }
  return watched({});
}
