import { types } from 'node:util';
import { innermostTarget } from '../inspector/containers.js';
import { findDescriptor, isObject } from '../inspector/reflect.js';
import type { SignatureReader } from '../signatures/index.js';
import { keyName, keyPath } from './keys.js';
import { inspectionOf } from './preview.js';
import { listOf, makeSlot } from './slots.js';
import type { Slot, View } from './view.js';

const MOST_SORTED = 2_000;

/** The methods that a proxy is declared to have and its target lacks. Only `run` asks the proxy for one. */
function slotsBehindProxy({ value }: View, reader: SignatureReader): Slot[] {
  const target = isObject(value) && types.isProxy(value) ? innermostTarget(value) : undefined;
  if (!isObject(value) || !target) return [];
  const inspection = inspectionOf(value);
  return reader.declarations
    .keysBehind(value)
    .filter((key) => !findDescriptor(target, key))
    .map((key) =>
      makeSlot(inspection, {
        name: keyName(key),
        flags: ['declared'],
        property: { key, holder: value, receiver: value },
        read: () => ({ state: 'not-run', reason: 'it is behind a proxy' }),
        force: () => Reflect.get(value, key),
        pathFrom: (parent) => keyPath(parent, key, value),
      }),
    );
}

/**
 * Some packages put a getter in place of each method, which makes the function on first use. The guard refuses those,
 * so only their declarations can tell that they are methods.
 */
export function withLazyMethods(view: View, reader: SignatureReader): View {
  if (view.attributes.total > MOST_SORTED) return view;
  const attributes = view.attributes.slice(0, Infinity);
  const isLazyMethod = ({ flags, property }: Slot): boolean =>
    flags.includes('get') && property !== undefined && reader.declaredMethod(property) !== undefined;
  const moved = new Set(attributes.filter(isLazyMethod));
  const declared = slotsBehindProxy(view, reader);
  if (moved.size + declared.length === 0) return view;

  const owners = [null, ...view.chain.map(({ name }) => name)];
  const rankOf = ({ flags, owner }: Slot): number =>
    flags.includes('instance') ? owners.length : owners.indexOf(owner);
  const methods = [...view.methods.slice(0, Infinity), ...moved, ...declared];
  return {
    ...view,
    attributes: listOf(
      attributes.filter((slot) => !moved.has(slot)),
      view.attributes.total - moved.size,
    ),
    methods: listOf(
      methods.sort((a, b) => rankOf(a) - rankOf(b)),
      view.methods.total + moved.size + declared.length,
    ),
  };
}
