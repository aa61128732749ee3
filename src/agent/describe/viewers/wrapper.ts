import { types } from 'node:util';
import { innermostTarget, promiseParts, proxyParts } from '../../inspector/containers.js';
import { findDescriptor } from '../../inspector/reflect.js';
import type { Inspection } from '../inspection.js';
import { factSlot, makeSlot, valueSlot } from '../slots.js';
import type { Slot } from '../view.js';
import type { Viewer } from './viewer.js';

// Objects that hold one other value, where only the engine can see it.

export const promiseViewer: Viewer = {
  kind: 'promise',
  matches: types.isPromise,
  preview(promise, { type, width, isDeep, child, inspection }) {
    const parts = isDeep ? undefined : inspection.whileTimeLasts(() => promiseParts(promise));
    if (!parts) return `${type} {…}`;
    if (parts.state === 'pending') return `${type} { <pending> }`;
    const opening = `${type} { ${parts.state === 'rejected' ? '<rejected> ' : ''}`;
    return `${opening}${parts.result.state === 'value' ? child(parts.result.value, width - opening.length - 2) : '…'} }`;
  },
  open: (promise, inspection) => ({
    // Node's async hooks leave their ids on every promise.
    routineKeys: Object.getOwnPropertySymbols(promise).filter((key) => /async_id|Resource/.test(key.description ?? '')),
    isData: true,
    internals() {
      const parts = promiseParts(promise);
      if (!parts) {
        inspection.note('its state cannot be read');
        return [];
      }
      const state = factSlot(inspection, '[[State]]', parts.state);
      if (parts.state === 'pending') return [state];
      if (parts.state === 'rejected')
        return [state, makeSlot(inspection, { name: '[[Reason]]', read: () => parts.result })];
      const pathFrom = (parent: string): string => `(await ${parent})`;
      return [state, makeSlot(inspection, { name: '[[Result]]', read: () => parts.result, pathFrom })];
    },
  }),
};

const TRAPS = Object.getOwnPropertyNames(Reflect);
const MOST_LAYERS = 100;

function trapsOf(handler: object): string {
  if (types.isProxy(handler)) return 'unknown, since the handler is a proxy';
  return TRAPS.filter((trap) => findDescriptor(handler, trap)).join(', ') || 'none';
}

function layersOf(proxy: object, inspection: Inspection): Slot[] {
  const slots: Slot[] = [];
  for (let layer = 1, inner = proxy; types.isProxy(inner) && layer <= MOST_LAYERS; layer++) {
    const parts = proxyParts(inner);
    const name = (part: string): string => `[[${part}${layer > 1 ? ` ${layer}` : ''}]]`;
    if (!parts || parts.revoked) return [...slots, factSlot(inspection, name('State'), parts ? 'revoked' : 'unknown')];
    slots.push(
      valueSlot(inspection, name('Target'), parts.target),
      valueSlot(inspection, name('Handler'), parts.handler),
      factSlot(inspection, name('Traps'), trapsOf(parts.handler)),
    );
    inner = parts.target;
  }
  return slots;
}

/** The view of a proxy is its target's, with these parts added. */
export const proxyViewer: Viewer = {
  kind: 'proxy',
  matches: types.isProxy,
  preview(proxy, { width, child }) {
    const target = innermostTarget(proxy);
    return `Proxy(${target ? child(target, width - 7) : 'revoked'})`;
  },
  open(proxy, inspection) {
    if (innermostTarget(proxy))
      inspection.note("these are its target's members: a proxy may answer to more names than these");
    return { internals: () => layersOf(proxy, inspection) };
  },
};

function deref(reference: object): { target: unknown } | undefined {
  try {
    return { target: WeakRef.prototype.deref.call(reference) };
  } catch {
    return undefined;
  }
}

export const weakRefViewer: Viewer = {
  kind: 'weak-ref',
  matches: (value) => findDescriptor(value, 'deref') !== undefined && deref(value) !== undefined,
  preview(reference, { type, width, child }) {
    const target = deref(reference)?.target;
    return `${type} { ${target === undefined ? '(collected)' : child(target, width - type.length - 5)} }`;
  },
  open(reference, inspection) {
    const target = deref(reference)?.target;
    const label = target === undefined ? '(collected)' : undefined;
    return {
      isData: true,
      internals: () => [valueSlot(inspection, '[[Target]]', target, { label, pathFrom: (ref) => `${ref}.deref()` })],
    };
  },
};
