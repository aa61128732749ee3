import { type Connect, type Connection, findInspector, type Message } from './connection.js';

interface Inspector {
  connect: Connect;
  connection: Connection;
}

let found: Inspector | null | undefined;
let lastId = 0;
/** A command may be sent by a listener while another is still under way. */
const replies = new Map<number, Message | undefined>();
const listeners = new Set<(event: Message) => void>();

function receive(message: Message): void {
  if (message.id !== undefined) {
    if (replies.has(message.id)) replies.set(message.id, message);
    return;
  }
  try {
    for (const listener of [...listeners]) listener(message);
  } catch (error) {
    // The engine is the caller, and would make this an uncaught exception of the user's program.
    process.emitWarning(String(error));
  }
}

function inspector(): Inspector | null {
  if (found !== undefined) return found;
  try {
    const connect = findInspector();
    found = { connect, connection: connect(receive) };
  } catch {
    // Node was built without the inspector, or the permission model denies it.
    found = null;
  }
  return found;
}

export function hasInspector(): boolean {
  return inspector() !== null;
}

function requireInspector(): Inspector {
  const available = inspector();
  if (!available) throw new Error('the inspector is not available in this process');
  return available;
}

/** Sends a command whose reply would come later, from a session that is closed without waiting for it. */
export function postAndLeave(method: string, params: object): void {
  const passing = requireInspector().connect(() => {});
  try {
    passing.send({ id: 1, method, params });
  } finally {
    passing.close();
  }
}

/** Sends a command that a same-thread session answers at once. Throws what the inspector reports. */
export function post<Reply>(method: string, params: object = {}): Reply {
  const id = ++lastId;
  replies.set(id, undefined);
  try {
    requireInspector().connection.send({ id, method, params });
    const reply = replies.get(id);
    if (!reply) throw new Error(`the inspector did not answer ${method}`);
    if (reply.error) throw new Error(`the inspector refused ${method}: ${reply.error.message}`);
    return reply.result as Reply;
  } finally {
    replies.delete(id);
  }
}

/** Listens to an inspector event, and returns the function that stops listening. */
export function listen<Params>(event: string, listener: (params: Params) => void): () => void {
  const relay = ({ method, params }: Message): void => {
    if (method === event) listener(params as Params);
  };
  listeners.add(relay);
  return () => listeners.delete(relay);
}
