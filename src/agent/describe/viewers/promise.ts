import { types } from 'node:util';
import { promiseParts } from '../../inspector/containers.js';
import { factSlot, makeSlot } from '../slots.js';
import type { Viewer } from './viewer.js';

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
      if (!parts) inspection.note('its state cannot be read');
      if (!parts) return [];
      const state = factSlot(inspection, '[[State]]', parts.state);
      if (parts.state === 'pending') return [state];
      if (parts.state === 'rejected')
        return [state, makeSlot(inspection, { name: '[[Reason]]', read: () => parts.result })];
      const pathFrom = (parent: string): string => `(await ${parent})`;
      return [state, makeSlot(inspection, { name: '[[Result]]', read: () => parts.result, pathFrom })];
    },
  }),
};
