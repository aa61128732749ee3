import type { Outcome, Reply, Request, Send } from '../../protocol/messages.js';
import type { Link } from '../../protocol/stops.js';

export const WHY_NO_AWAIT = 'await cannot run here: while the thread is stopped, no promise, timer or I/O goes on';

/** A step is made of these calls, which need neither the prompt's globals nor a thread that watches for SIGINT. */
const RUNS_NO_CODE = /^(evaluation\.(configure|release|label)|stops\.(begin|planStep|resume|setHeld|report))$/;

/** What the requests need of the thread. */
interface Debuggee {
  serve: Send;
  /** Gives the program the prompt's globals, until the result is called. */
  lendGlobals(): () => void;
  isStopped(): boolean;
  /** The UI has gone. */
  onEnd(): void;
}

function replyOf(outcome: Outcome): string {
  return JSON.stringify({ ...outcome, questions: [] } satisfies Reply);
}

/** Answers the requests that come over a link, whether the thread runs or is stopped. */
export class Requests {
  readonly #link: Link;
  readonly #debuggee: Debuggee;
  /** The jobs that wait for the user's code, which may still want the prompt's globals. */
  readonly #awaiting = new Set<number>();
  #takeGlobalsBack: (() => void) | undefined;
  #depth = 0;

  constructor(link: Link, debuggee: Debuggee) {
    this.#link = link;
    this.#debuggee = debuggee;
  }

  /** Answers for as long as `goesOn` holds and the next request comes within `patience` milliseconds. */
  answer(patience: number, goesOn: () => boolean): void {
    this.#link.attend(() => {
      while (goesOn()) {
        const order = this.#link.receive(patience);
        if (!order) return;
        if (order.kind === 'end') return this.#end();
        this.#answerOne(order.id, order.json);
      }
    });
  }

  #answerOne(id: number, json: string): void {
    const request: Request = JSON.parse(json);
    const send = (reply: string): void => {
      this.#link.send({ kind: 'reply', id, json: this.#followed(request, reply) });
      // A program that finds `require` or `module` among its globals may behave differently.
      if (this.#awaiting.size === 0 && this.#depth === 0) this.#withdrawGlobals();
    };
    if (request.kind === 'call' && RUNS_NO_CODE.test(`${request.topic}.${request.operation}`)) {
      send(this.#debuggee.serve(json) as string);
      return;
    }
    this.#takeGlobalsBack ??= this.#debuggee.lendGlobals();
    this.#depth++;
    const reply = this.#link.runRequest(() => this.#debuggee.serve(json))?.result;
    this.#depth--;
    if (typeof reply === 'object') void reply.then(send);
    else send(reply ?? replyOf({ state: 'halted', reason: 'interrupted' }));
  }

  /** Keeps count of the jobs that await, and at a stop refuses one, since it would wait for ever. */
  #followed(request: Request, json: string): string {
    if ('job' in request) this.#awaiting.delete(request.job);
    const reply: Reply | undefined = json.startsWith('{"state":"paused"') ? JSON.parse(json) : undefined;
    if (reply?.state !== 'paused' || reply.progress !== undefined || reply.forTypes) return json;
    if (!this.#debuggee.isStopped()) {
      this.#awaiting.add(reply.job);
      return json;
    }
    void this.#debuggee.serve(JSON.stringify({ kind: 'drop', job: reply.job } satisfies Request));
    const message = `That has to wait for a promise, and ${WHY_NO_AWAIT}.`;
    return JSON.stringify({ state: 'refused', message, questions: reply.questions } satisfies Reply);
  }

  #withdrawGlobals(): void {
    this.#takeGlobalsBack?.();
    this.#takeGlobalsBack = undefined;
  }

  #end(): void {
    this.#withdrawGlobals();
    this.#debuggee.onEnd();
  }
}
