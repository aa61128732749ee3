import type { Runtime } from 'node:inspector';
import { bridgeTo, withHandles } from './bridge.js';
import { isSafeToHandle } from './hazards.js';
import { prototypesOf } from './reflect.js';
import { hasInspector, post } from './session.js';

/**
 * Every live object, of a context or of the program, that has this prototype in its chain. It runs a full garbage collection.
 * Undefined when the inspector cannot be asked without running the user's code.
 */
export function objectsInheriting(prototype: object, context?: object): object[] | undefined {
  // Making a handle can run code, so the query may have to start further up the chain.
  const queried = [prototype, ...prototypesOf(prototype)].find(isSafeToHandle);
  if (!queried) return undefined;
  // While a debugger is connected, the inspector keeps whatever was logged alive.
  post('Runtime.discardConsoleEntries');
  // A query finds only the objects that were made in its own context.
  const objects = [...new Set([bridgeTo(context), bridgeTo()])].flatMap((bridge) =>
    withHandles((objectGroup) => {
      const request = { prototypeObjectId: bridge.handleOf(queried, objectGroup), objectGroup };
      const found = bridge.valueOf(
        post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', request).objects,
      ) as object[];
      return Array.from({ length: found.length }, (_, index) => found[index] as object);
    }),
  );
  return queried === prototype ? objects : objects.filter((object) => prototypesOf(object).includes(prototype));
}

/** A query is the one way to a full collection that needs no flag and ends before it returns. */
export function collectGarbage(): void {
  if (hasInspector()) objectsInheriting({});
}
