import type { SignatureReader } from '../signatures/index.js';
import { listOf } from './slots.js';
import type { Slot, View } from './view.js';

const MOST_SORTED = 2_000;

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
  if (moved.size === 0) return view;

  const owners = [null, ...view.chain.map(({ name }) => name)];
  const rankOf = ({ flags, owner }: Slot): number =>
    flags.includes('instance') ? owners.length : owners.indexOf(owner);
  const methods = [...view.methods.slice(0, Infinity), ...moved];
  return {
    ...view,
    attributes: listOf(
      attributes.filter((slot) => !moved.has(slot)),
      view.attributes.total - moved.size,
    ),
    methods: listOf(
      methods.sort((a, b) => rankOf(a) - rankOf(b)),
      view.methods.total + moved.size,
    ),
  };
}
