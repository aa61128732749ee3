import type { Runtime } from 'node:inspector';
import { bridgeTo, withHandles } from './bridge.js';
import { prototypesOf } from './reflect.js';
import { isSafeToHandle } from './screen.js';
import { hasInspector, post } from './session.js';

/**
 * Every live object of a context that has this prototype in its chain. It runs a full garbage collection.
 * Undefined when the inspector cannot be asked without running the user's code.
 */
export function objectsInheriting(prototype: object, context?: object): object[] | undefined {
  // Making a handle can run code, so the query may have to start further up the chain.
  const queried = [prototype, ...prototypesOf(prototype)].find(isSafeToHandle);
  if (!queried) return undefined;
  const bridge = bridgeTo(context);
  // The inspector keeps whatever was logged alive.
  post('Runtime.discardConsoleEntries');
  const found = withHandles((objectGroup) => {
    const request = { prototypeObjectId: bridge.handleOf(queried, objectGroup), objectGroup };
    return bridge.valueOf(post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', request).objects) as object[];
  });
  const objects = Array.from({ length: found.length }, (_, index) => found[index] as object);
  return queried === prototype ? objects : objects.filter((object) => prototypesOf(object).includes(prototype));
}

/** A query is the one way to a full collection that needs no flag and ends before it returns. */
export function collectGarbage(): void {
  if (hasInspector()) objectsInheriting({});
}
