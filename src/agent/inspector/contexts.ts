import type { Runtime } from 'node:inspector';
import { bridgeTo, withHandles } from './bridge.js';
import { post } from './session.js';

// A paused frame may be in a `vm` context that no prompt has a bridge to, as each of jest's test files is. The inspector
// passes no handle from one context to another, so each context gets a name for the main bridge's slot.

const reached = new Set<number | undefined>();

/** What code in any context that `reachSlotFrom` has seen calls the slot. */
export function slotName(): string {
  return `${bridgeTo().name}Slot`;
}

/** Declares `slotName()` in a context. */
export function reachSlotFrom(contextId: number | undefined): void {
  if (reached.has(contextId)) return;
  reached.add(contextId);
  // The main context comes both with an id and without, and the second declaration fails harmlessly.
  const expression = `let ${slotName()} = require('node:vm').runInThisContext('${bridgeTo().name}')`;
  post('Runtime.evaluate', { expression, contextId, includeCommandLineAPI: true, silent: true });
}

/** Evaluates `slotName()` in a context, with `member` after it. */
function readSlot(contextId: number | undefined, member: string, objectGroup: string): Runtime.RemoteObject {
  reachSlotFrom(contextId);
  const request = { expression: slotName() + member, contextId, objectGroup, silent: true };
  return post<Runtime.EvaluateReturnType>('Runtime.evaluate', request).result;
}

/** The live values behind replies from a context. */
export function valuesIn(contextId: number | undefined, remotes: Runtime.RemoteObject[]): unknown[] {
  const bridge = bridgeTo();
  return bridge.holding({ received: undefined }, () => {
    withHandles((group) =>
      post('Runtime.callFunctionOn', {
        objectId: readSlot(contextId, '', group).objectId,
        functionDeclaration: 'function (...values) { this.received = values }',
        arguments: remotes.map(argumentOf),
        silent: true,
      }),
    );
    const received = bridge.slot.received as unknown[];
    return remotes.map((_, index) => received[index]);
  });
}

function argumentOf({ objectId, unserializableValue, value }: Runtime.RemoteObject): Runtime.CallArgument {
  return { objectId, unserializableValue, value };
}

/** A value as an argument of a command that runs in a context. */
export function argumentIn(contextId: number | undefined, value: unknown, objectGroup: string): Runtime.CallArgument {
  return argumentOf(bridgeTo().holding({ subject: value }, () => readSlot(contextId, '.subject', objectGroup)));
}
