import type { InspectorNotification, Session } from 'node:inspector';
import { withoutAborting } from '../../compat/abort-flag.js';
import { builtIns } from '../../host.js';

// A session with this thread's own inspector, which answers each command before `post` returns.

interface Sessions {
  main: Session;
  /** Each is connected for one command. They are kept, since making one needs built-ins that the user may replace. */
  spare: Session[];
  Session: typeof Session;
}

let sessions: Sessions | null | undefined;
const listeners = new Set<(event: InspectorNotification<object>) => void>();

/** Copies what Node parsed in the user's realm, whose array methods may have been replaced. */
function adopt<Data>(data: Data): Data {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return Array.from({ length: data.length }, (_, index) => adopt(data[index])) as Data;
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(data)) copy[key] = adopt((data as Record<string, unknown>)[key]);
  return copy as Data;
}

/** Node serialises each message with JSON.stringify, which would call a `toJSON` added to Object.prototype. */
function shieldFromToJson(params: object): object {
  const { prototype } = builtIns.Object;
  const added = Reflect.getOwnPropertyDescriptor(prototype, 'toJSON');
  if (!added || !Reflect.defineProperty(prototype, 'toJSON', { value: undefined })) return params;
  return {
    toJSON: () => {
      Reflect.defineProperty(prototype, 'toJSON', added);
      return params;
    },
  };
}

function makeSessions(): Sessions | null {
  try {
    const inspector = require('node:inspector') as typeof import('node:inspector');
    const main = new inspector.Session();
    main.connect();
    main.disconnect();
    main.on('inspectorNotification', (event) => {
      for (const listener of [...listeners]) listener(event);
    });
    return { main, spare: [new inspector.Session()], Session: inspector.Session };
  } catch {
    // Node was built without the inspector, or the permission model denies it.
    return null;
  }
}

export function hasInspector(): boolean {
  if (sessions === undefined) sessions = makeSessions();
  return sessions !== null;
}

function requireSessions(): Sessions {
  if (!hasInspector()) throw new Error('the inspector is not available in this process');
  return sessions as Sessions;
}

let holds = 0;

/**
 * Keeps the session connected, and so its handles valid, until the function returned is called. It is not left
 * connected, since the inspector then keeps alive whatever is passed to `console.log`.
 */
export function holdSession(): () => void {
  const { main } = requireSessions();
  if (holds++ === 0) main.connect();
  return () => {
    if (--holds === 0) main.disconnect();
  };
}

/** Sends a command and returns its reply. Throws what the inspector reports. */
export function post<Reply>(method: string, params: object = {}): Reply {
  let reply: { error: Error | null; result: unknown } | undefined;
  const release = holdSession();
  try {
    withoutAborting(() =>
      requireSessions().main.post(method, shieldFromToJson(params), (error, result) => {
        reply = { error, result };
      }),
    );
  } finally {
    release();
  }
  if (!reply) throw new Error(`the inspector did not answer ${method}`);
  if (reply.error) throw new Error(`the inspector refused ${method}: ${reply.error.message}`);
  return adopt(reply.result as Reply);
}

/** Sends a command whose reply would come later, from a session that is closed without waiting for it. */
export function postAndLeave(method: string, params: object): void {
  const { spare, Session } = requireSessions();
  const session = spare.pop() ?? new Session();
  session.connect();
  try {
    withoutAborting(() => session.post(method, shieldFromToJson(params)));
  } finally {
    session.disconnect();
    spare.push(session);
  }
}

/** Listens to an inspector event, and returns the function that stops listening. */
export function listen<Params>(name: string, listener: (params: Params) => void): () => void {
  const relay = ({ method, params }: InspectorNotification<object>): void => {
    if (method === name) listener(adopt(params as Params));
  };
  const release = holdSession();
  listeners.add(relay);
  return () => {
    if (listeners.delete(relay)) release();
  };
}

/** Stops Node's inspector from listening on the network. This thread's own sessions go on. */
export function closeInspectorPort(): void {
  (require('node:inspector') as typeof import('node:inspector')).close();
}

/** Frees what the inspector has kept of `console.log`'s arguments. */
export function forgetLogged(): void {
  post('Runtime.discardConsoleEntries');
}
