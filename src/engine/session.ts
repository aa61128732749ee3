import type { Session } from 'node:inspector';
import { builtIns, requireNow } from '../host.js';
import { isObject, ownDescriptor } from './reflect.js';

const hostObjectPrototype = builtIns.Object.prototype;
let connected: Session | null | undefined;
/** Made early and used again, since Node's constructor needs built-ins that the user may replace. */
let spare: Session | undefined;

function newSession(): Session {
  return new (requireNow('node:inspector') as typeof import('node:inspector')).Session();
}

function session(): Session | null {
  if (connected !== undefined) return connected;
  try {
    connected = newSession();
    spare = newSession();
    connected.connect();
  } catch {
    // Node was built without the inspector, or the permission model denies it.
    connected = null;
  }
  return connected;
}

export function hasInspector(): boolean {
  return session() !== null;
}

/** Replies are parsed in the user's realm, whose array methods may have been replaced. */
function adopt<Data>(data: Data): Data {
  if (!isObject(data)) return data;
  if (Array.isArray(data)) return Array.from({ length: data.length }, (_, index) => adopt(data[index])) as Data;
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(data)) copy[key] = adopt(value);
  return copy as Data;
}

/** Node serialises each message with JSON.stringify, which would call a `toJSON` added to Object.prototype. */
function shieldFromToJson(params: object): object {
  const added = ownDescriptor(hostObjectPrototype, 'toJSON');
  if (!added || !Reflect.defineProperty(hostObjectPrototype, 'toJSON', { value: undefined })) return params;
  return {
    toJSON: () => {
      Reflect.defineProperty(hostObjectPrototype, 'toJSON', added);
      return params;
    },
  };
}

/** Sends a command whose reply would come later, from a session that is closed without waiting for it. */
export function postAndLeave(method: string, params: object): void {
  const passing = spare ?? newSession();
  spare = undefined;
  passing.connect();
  try {
    passing.post(method, shieldFromToJson(params));
  } finally {
    passing.disconnect();
    spare = passing;
  }
}

/** Sends a command that a same-thread session answers at once. Throws what the inspector reports. */
export function post<Reply>(method: string, params: object = {}): Reply {
  const current = session();
  if (!current) throw new Error('the inspector is not available in this process');
  let answer: { error: Error | null; reply: Reply } | undefined;
  current.post(method, shieldFromToJson(params), (error, reply) => {
    answer = { error, reply: adopt(reply) as Reply };
  });
  if (!answer) throw new Error(`the inspector did not answer ${method}`);
  if (answer.error) throw answer.error;
  return answer.reply;
}

/** Listens to an inspector event, and returns the function that stops listening. */
export function listen<Params>(event: string, listener: (params: Params) => void): () => void {
  const relay = (message: { params: Params }): void => listener(adopt(message.params));
  session()?.on(event, relay);
  return () => session()?.off(event, relay);
}
