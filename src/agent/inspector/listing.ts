import type { Runtime } from 'node:inspector';
import { bridgeTo, withHandles } from './bridge.js';
import { isSafeToHandle } from './hazards.js';
import { hasInspector, post } from './session.js';

interface PrivateProperty {
  name: string;
  value?: Runtime.RemoteObject;
  get?: Runtime.RemoteObject;
}

export type Listing = Runtime.GetPropertiesReturnType & { privateProperties?: PrivateProperty[] };

/**
 * Asks the inspector for a value's properties, and lets `pick` take live values from the reply.
 * The caller screens the value. Undefined when there is no inspector or it cannot list the value.
 */
export function fromListing<Result>(
  value: object,
  options: { accessorPropertiesOnly?: boolean },
  pick: (listing: Listing, live: (remote: Runtime.RemoteObject | undefined) => unknown) => Result,
): Result | undefined {
  if (!hasInspector()) return undefined;
  const bridge = bridgeTo();
  return withHandles((group) => {
    try {
      const objectId = bridge.handleOf(value, group);
      const request = { objectId, ownProperties: true, nonIndexedPropertiesOnly: true, ...options };
      return pick(post<Listing>('Runtime.getProperties', request), (remote) => remote && bridge.valueOf(remote));
    } catch {
      return undefined;
    }
  });
}

/** The name of the function that made an object, which V8 remembers even when no `constructor` property tells. */
export function makerName(value: object): string | undefined {
  if (!hasInspector() || !isSafeToHandle(value)) return undefined;
  const bridge = bridgeTo();
  return withHandles((objectGroup) =>
    bridge.holding(
      { subject: value },
      () => bridge.evaluate(`${bridge.name}.subject`, { objectGroup }).result.className,
    ),
  );
}
