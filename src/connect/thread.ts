import type { Remote, RemoteAgent } from '../protocol/agent.js';
import type { Reply, Request } from '../protocol/messages.js';
import { type FromThread, type Identity, type Notice, type Stops, stopsOf, type ToThread } from '../protocol/stops.js';
import { connect } from './client.js';

/** The UI's end of a connection with one thread. */
export interface Transport {
  /** False when the thread's files are not on this machine's disk. */
  readonly isLocal: boolean;
  write(message: ToThread): void;
  listen(onMessage: (message: FromThread) => void, onClose: () => void): void;
  /** The thread then goes on as if it had never been debugged. */
  close(): void;
}

/** What a prompt asks for its own sake, and can do without once the thread has ended. */
const HOUSEKEEPING = /^(configure|release|label|begin|resume|pause|setHeld|removeBreakpoint|setCatches|closePort)$/;

function replyAfterEnd(json: string): string {
  const request: Request = JSON.parse(json);
  const isNeeded = request.kind === 'resume' || (request.kind === 'call' && !HOUSEKEEPING.test(request.operation));
  const reply: Reply = isNeeded ? { state: 'refused', message: '', questions: [] } : { state: 'done', questions: [] };
  return JSON.stringify(reply);
}

/** A thread of another process, as the UI sees it. */
export class Thread {
  readonly agent: RemoteAgent;
  readonly stops: Remote<Stops>;
  readonly ended: Promise<void>;
  /** What it has said of itself. */
  identity: Identity = { pid: 0, threadId: 0, nodeVersion: '' };
  /** It has loaded a file that is not an installed package's. */
  hasOwnCode = false;
  hasEnded = false;
  onEnd: (() => void) | undefined;
  readonly #transport: Transport;
  readonly #unanswered = new Map<number, { json: string; settle(reply: string): void }>();
  #requestCount = 0;

  constructor(transport: Transport, onNotice: (notice: Notice) => void) {
    this.#transport = transport;
    const interrupt = (): void => transport.write({ kind: 'interrupt' });
    this.agent = connect((json) => this.#send(json), { interrupt, isLocal: transport.isLocal });
    this.stops = stopsOf(this.agent);
    const receive = (message: FromThread): void => {
      if (message.kind === 'hello') this.identity = message;
      else if (message.kind === 'own-code') this.hasOwnCode = true;
      else if (message.kind === 'reply') this.#settle(message.id, message.json);
      else onNotice(message);
      if (message.kind !== 'reply') transport.write({ kind: 'heard' });
    };
    this.ended = new Promise<void>((resolve) => transport.listen(receive, resolve)).then(() => {
      this.hasEnded = true;
      for (const [id, { json }] of this.#unanswered) this.#settle(id, replyAfterEnd(json));
      this.onEnd?.();
    });
  }

  leave(): void {
    this.#transport.close();
  }

  #send(json: string): string | Promise<string> {
    if (this.hasEnded) return replyAfterEnd(json);
    const id = ++this.#requestCount;
    return new Promise((settle) => {
      this.#unanswered.set(id, { json, settle });
      this.#transport.write({ kind: 'request', id, json });
    });
  }

  #settle(id: number, reply: string): void {
    this.#unanswered.get(id)?.settle(reply);
    this.#unanswered.delete(id);
  }
}
