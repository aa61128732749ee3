import { types } from 'node:util';
import { innermostTarget, proxyParts } from '../../inspector/containers.js';
import { findDescriptor } from '../../inspector/reflect.js';
import type { Inspection } from '../inspection.js';
import { factSlot, valueSlot } from '../slots.js';
import type { Slot } from '../view.js';
import type { Viewer } from './viewer.js';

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
