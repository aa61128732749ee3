import type { Session } from 'node:inspector';
import { builtIns, requireNow } from '../host.js';
import { nodeBinding } from './node-binding.js';
import { isObject, ownDescriptor } from './reflect.js';

/** A reply, which has the `id` of its command, or an event. */
export interface Message {
  id?: number;
  result?: unknown;
  error?: { message: string } | null;
  method?: string;
  params?: unknown;
}

export interface Connection {
  send(command: { id: number; method: string; params: object }): void;
  close(): void;
}

/** Opens a connection to this thread's inspector. Throws where there is none. */
export type Connect = (receive: (message: Message) => void) => Connection;

type NativeConnection = new (receive: (text: string) => void) => { dispatch(text: string): void; disconnect(): void };

/** What node:inspector wraps. That module loads all of Node's streams, and parses replies in the user's realm. */
function throughBinding(Native: NativeConnection): Connect {
  return (receive) => {
    const native = new Native((text) => receive(JSON.parse(text)));
    return { send: (command) => native.dispatch(JSON.stringify(command)), close: () => native.disconnect() };
  };
}

/** Copies what was parsed in the user's realm, whose array methods may have been replaced. */
function adopt<Data>(data: Data): Data {
  if (!isObject(data)) return data;
  if (Array.isArray(data)) return Array.from({ length: data.length }, (_, index) => adopt(data[index])) as Data;
  const copy: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(data)) copy[key] = adopt(value);
  return copy as Data;
}

const hostObjectPrototype = builtIns.Object.prototype;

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

function throughModule(): Connect {
  const inspector = requireNow('node:inspector') as typeof import('node:inspector');
  // Made early and used again, since Node's constructor needs built-ins that the user may replace.
  const unused: Session[] = [new inspector.Session(), new inspector.Session()];
  return (receive) => {
    const session = unused.pop() ?? new inspector.Session();
    const relay = (event: Message): void => receive(adopt(event));
    session.connect();
    session.on('inspectorNotification', relay);
    return {
      send({ id, method, params }) {
        session.post(method, shieldFromToJson(params), (error, result) =>
          receive({ id, error, result: adopt(result) }),
        );
      },
      close() {
        session.disconnect();
        unused.push(session.off('inspectorNotification', relay));
      },
    };
  };
}

/** Throws where Node was built without the inspector. */
export function findInspector(): Connect {
  const Native = nodeBinding<{ Connection?: NativeConnection }>('inspector')?.Connection;
  return typeof Native?.prototype?.dispatch === 'function' ? throughBinding(Native) : throughModule();
}
