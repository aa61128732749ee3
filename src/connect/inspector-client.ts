import { once } from 'node:events';
import { get } from 'node:http';
import type { Runtime } from 'node:inspector';
import { json } from 'node:stream/consumers';
import WebSocket from 'ws';

export interface Address {
  /** An IPv6 address has no brackets. */
  host: string;
  port: number;
}

const MS_TO_ANSWER = 3_000;

export function formatAddress({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** The path of the session that Node offers at an address. Throws the end of a sentence about the address. */
async function sessionPath(address: Address): Promise<string> {
  // Node answers only to `localhost` and to numeric addresses.
  const request = get({ ...address, path: '/json/list', headers: { host: 'localhost' }, agent: false });
  const timer = setTimeout(() => request.destroy(new Error('timed out')), MS_TO_ANSWER);
  try {
    const [response] = await once(request, 'response');
    const [target] = (await json(response)) as [{ type: string; id: string }];
    if (target.type === 'node') return `/${encodeURIComponent(target.id)}`;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === 'ECONNREFUSED') throw new Error('nothing listens there');
    if (syscall === 'connect' || syscall === 'getaddrinfo') throw new Error(`it cannot be reached (${code})`);
  } finally {
    clearTimeout(timer);
    request.on('error', () => {}).destroy();
  }
  throw new Error("what listens there is not Node's inspector");
}

/** A session with another process's inspector. */
export class InspectorClient {
  readonly closed: Promise<void>;
  onEvent: (method: string, params: Record<string, unknown>) => void = () => {};
  readonly #socket: WebSocket;
  readonly #unanswered = new Map<number, (reply: { result?: unknown; error?: { message: string } }) => void>();
  #commandCount = 0;
  #isClosing = false;

  static async connect(address: Address): Promise<InspectorClient> {
    const url = `ws://${formatAddress(address)}${await sessionPath(address)}`;
    const socket = new WebSocket(url, { headers: { host: 'localhost' }, handshakeTimeout: 10 * MS_TO_ANSWER });
    const client = new InspectorClient(socket);
    await once(socket, 'open');
    return client;
  }

  constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.on('error', () => {});
    socket.on('message', (data) => {
      const { id, method, params, ...reply } = JSON.parse(String(data));
      if (method) this.onEvent(method, params);
      this.#unanswered.get(id)?.(reply);
      this.#unanswered.delete(id);
      this.#closeIfAnswered();
    });
    this.closed = new Promise<void>((resolve) => socket.on('close', () => resolve())).then(() => {
      for (const settle of this.#unanswered.values()) settle({ error: { message: 'the connection was lost' } });
    });
  }

  post<Reply>(method: string, params: object = {}): Promise<Reply> {
    if (this.#isClosing) return Promise.reject(new Error('the connection was closed'));
    const id = ++this.#commandCount;
    return new Promise((resolve, reject) => {
      this.#unanswered.set(id, ({ result, error }) =>
        error ? reject(new Error(error.message)) : resolve(result as Reply),
      );
      this.#socket.send(JSON.stringify({ id, method, params }), (error) => error && reject(error));
    });
  }

  /** Evaluates an expression that may use `require`, and throws the first line of what it throws. */
  async evaluate(expression: string): Promise<Runtime.RemoteObject> {
    const request = { expression, includeCommandLineAPI: true, silent: true };
    const { result, exceptionDetails } = await this.post<Runtime.EvaluateReturnType>('Runtime.evaluate', request);
    if (exceptionDetails) throw new Error(result.description?.split('\n')[0]?.replace(/^Error: /, ''));
    return result;
  }

  /**
   * Waits for the replies that are due, since Node crashes when it writes to a client that has just left:
   * https://github.com/nodejs/node/issues/34833. For the same reason, events must be turned off first.
   */
  close(): Promise<void> {
    this.#isClosing = true;
    this.#closeIfAnswered();
    setTimeout(() => this.#socket.terminate(), MS_TO_ANSWER).unref();
    return this.closed;
  }

  #closeIfAnswered(): void {
    if (this.#isClosing && this.#unanswered.size === 0) this.#socket.terminate();
  }
}
