import { constructorOf, isObject, prototypesOf } from '../engine/reflect.js';
import { host } from '../host.js';
import { isInstanceOfNodes, isNodesOwn } from './getters.js';
import { privateMembersOf } from './private-slots.js';
import { listOf } from './slots.js';
import type { Slot, SlotList, View } from './view.js';

/** Past this many members, the first ones are as good as any. */
const MOST_WEIGHED = 2_000;
/** Headings, and the rows that count the rest. */
const ROWS_BESIDE_MEMBERS = 4;

function isDeclaredByNode({ name, property }: Slot): boolean {
  const types = isObject(property?.holder) ? prototypesOf(property.holder).flatMap((p) => constructorOf(p) ?? []) : [];
  const declarers = types.filter((type) => privateMembersOf(type, false).some((member) => member.name === name));
  return declarers.length > 0 && declarers.every(isNodesOwn);
}

/** What Node and the language keep on a value for their own use. */
function isPlumbing(slot: Slot): boolean {
  if (slot.flags.includes('private')) return isDeclaredByNode(slot);
  if (slot.owner !== null && /^\[Symbol(\.toStringTag|\(nodejs\.(util|rejection))/.test(slot.name)) return true;
  const isConstant = slot.owner !== null && slot.flags.includes('read-only');
  return (isConstant || /^\[Symbol\((?!nodejs)/.test(slot.name)) && isInstanceOfNodes(slot.property?.receiver);
}

function isObscure({ name, flags, owner, property }: Slot): boolean {
  // The global object hides nearly everything, so there it is the constants and the unloaded modules that say little.
  const isHidden =
    property?.receiver === host
      ? flags.includes('get') || flags.includes('read-only') || owner !== null
      : owner === null && flags.includes('non-enumerable') && !flags.includes('static');
  return isHidden || /^[_#]|^\[Symbol\(/.test(name);
}

/**
 * A view for a panel of `height` rows. Plumbing is folded away, and when the rest does not fit, members that are
 * private by name or by convention give way to the public ones. The totals stay true.
 */
export function briefView(view: View, height: number): View {
  if (view.attributes.total + view.methods.total > MOST_WEIGHED) return view;
  const all = { attributes: view.attributes.slice(0, Infinity), methods: view.methods.slice(0, Infinity) };
  const members = [...all.attributes, ...all.methods];
  const plumbing = new Set(members.filter(isPlumbing));
  const obscure = members.filter((slot) => !plumbing.has(slot) && isObscure(slot));
  const spare = height - ROWS_BESIDE_MEMBERS - (members.length - plumbing.size - obscure.length);
  const leftOut = new Set(obscure.slice(Math.max(0, spare)));
  const narrowed = (slots: Slot[]): SlotList => {
    const counted = slots.filter((slot) => !plumbing.has(slot));
    const shown = counted.filter((slot) => !leftOut.has(slot));
    // With nothing public to show, the obscure members are all there is.
    return listOf(shown.length > 0 ? shown : counted, counted.length);
  };
  const foldedOf = (section: keyof typeof all) =>
    all[section]
      .filter((slot) => plumbing.has(slot))
      .map(({ owner }) => ({ owner: owner ?? view.type, attributes: 0, methods: 0, [section]: 1 }));
  return {
    ...view,
    attributes: narrowed(all.attributes),
    methods: narrowed(all.methods),
    folded: [...foldedOf('attributes'), ...foldedOf('methods'), ...view.folded],
  };
}
