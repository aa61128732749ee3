import { classesOf, isCallable, isObject } from '../engine/reflect.js';
import { host } from '../host.js';
import type { SignatureReader } from '../signatures/index.js';
import { isClass } from './classes.js';
import { isInstanceOfNodes, isNodesOwn } from './getters.js';
import { privateMembersOf } from './private-slots.js';
import { methodOf } from './records.js';
import { listOf } from './slots.js';
import type { Slot, SlotList, View } from './view.js';

/** Past this many members, the first ones are as good as any. */
const MOST_WEIGHED = 5_000;
/** Declarations that mention fewer of an object's members than this do not describe it. */
const LEAST_DECLARED = { count: 3, share: 0.2, countAtAnyShare: 20 };
const SAMPLE_SIZE = 40;
/** Members that do not fit are still named, in one row. */
export const NAMED_REST = 10;
/** Headings, and the rows that count the rest. */
const ROWS_BESIDE_MEMBERS = 4;

function isDeclaredByNode({ name, property }: Slot): boolean {
  const types = isObject(property?.holder) ? classesOf(property.holder) : [];
  const declarers = types.filter((type) => privateMembersOf(type, false).some((member) => member.name === name));
  return declarers.length > 0 && declarers.every(isNodesOwn);
}

/** Every subclass of EventEmitter has a dozen of these, and nobody reaches them that way. */
export function isNodesInheritedStatic({ owner, flags, property }: Slot): boolean {
  return owner !== null && flags.includes('static') && isCallable(property?.holder) && isNodesOwn(property.holder);
}

/** What Node and the language keep on a value for their own use. */
function isPlumbing(slot: Slot): boolean {
  if (slot.flags.includes('private')) return isDeclaredByNode(slot);
  if (slot.owner !== null && /^\[Symbol(\.toStringTag|\(nodejs\.(util|rejection))/.test(slot.name)) return true;
  if (isNodesInheritedStatic(slot)) return true;
  const isConstant = slot.owner !== null && slot.flags.includes('read-only');
  return (isConstant || /^\[Symbol\((?!nodejs)/.test(slot.name)) && isInstanceOfNodes(slot.property?.receiver);
}

function isObscure({ name, flags, owner }: Slot): boolean {
  const isHidden = owner === null && flags.includes('non-enumerable') && !flags.includes('static');
  return isHidden || /^[_#]|_$|^\[Symbol\(|^'@@/.test(name);
}

/** The members that their package's or Node's declarations pass over, which are not meant for its users. */
function undeclaredAmong(slots: Slot[], reader: SignatureReader): Slot[] {
  const isDeclared = ({ property }: Slot): boolean => property !== undefined && reader.isDeclared(property);
  return [...new Set(slots.map(({ property }) => property?.holder))].flatMap((holder) => {
    const siblings = slots.filter(({ property }) => property?.holder === holder);
    // Asking about every key of plain data would be wasted.
    const step = Math.ceil(siblings.length / SAMPLE_SIZE);
    if (!siblings.some((slot, index) => index % step === 0 && isDeclared(slot))) return [];
    const undeclared = siblings.filter((slot) => !isDeclared(slot));
    const declared = siblings.length - undeclared.length;
    const { count, share, countAtAnyShare } = LEAST_DECLARED;
    return declared >= Math.min(countAtAnyShare, Math.max(count, siblings.length * share)) ? undeclared : [];
  });
}

/** The members that give way when there are more than `room`. */
function leftOutOf(members: Slot[], room: number, view: View, reader: SignatureReader): Set<Slot> {
  if (members.length <= room) return new Set();
  // A plain object leads to its package's declarations only through its functions.
  for (const slot of view.methods.slice(0, 1)) methodOf(slot, reader);
  const plain = members.filter((slot) => !isObscure(slot));
  // What is undeclared on the global object is the user's own.
  const undeclared = plain.length > room && view.value !== host ? undeclaredAmong(plain, reader) : [];
  const spare = room - (plain.length - undeclared.length);
  const obscure = members.filter(isObscure).sort((a, b) => a.flags.length - b.flags.length);
  return new Set([...undeclared, ...obscure].slice(Math.max(0, spare)));
}

/** What is stored before what is computed, and both before what is obscure. */
function plainFirst(slots: Slot[]): Slot[] {
  const rankOf = (slot: Slot): number => (isObscure(slot) ? 2 : Number(slot.flags.includes('get')));
  return slots.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** The first few of each kind that a heading is given to, so that a long run of one kind does not crowd out the others. */
function firstOfEachKind(slots: Slot[], most: number): Slot[] {
  const counts = new Map<string, number>();
  return slots.filter((slot) => {
    const kind = slot.flags.includes('instance') ? 'instance' : String(isClassSlot(slot));
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    return (counts.get(kind) ?? 0) <= most;
  });
}

function isClassSlot(slot: Slot): boolean {
  const reading = slot.owner === null ? slot.read() : undefined;
  return reading?.state === 'value' && isClass(reading.value);
}

/**
 * A view for a panel of `height` rows. Plumbing is folded away, and when the rest does not fit, members that are
 * private by name, by convention or by their absence from the declarations give way. The totals stay true.
 */
export function briefView(view: View, height: number, reader: SignatureReader): View {
  if (view.attributes.total + view.methods.total > MOST_WEIGHED) return view;
  const all = { attributes: view.attributes.slice(0, Infinity), methods: view.methods.slice(0, Infinity) };
  const members = [...all.attributes, ...all.methods];
  const plumbing = new Set(members.filter(isPlumbing));
  const isCounted = (slot: Slot): boolean => !plumbing.has(slot);
  const leftOut = leftOutOf(members.filter(isCounted), height - ROWS_BESIDE_MEMBERS, view, reader);
  const narrowed = (slots: Slot[], pick: (shown: Slot[]) => Slot[]): SlotList => {
    const counted = slots.filter(isCounted);
    const shown = counted.filter((slot) => !leftOut.has(slot));
    // With nothing public, the obscure members are all there is. A single one takes no more room than its count.
    return listOf(pick(shown.length > 0 && shown.length < counted.length - 1 ? shown : counted), counted.length);
  };
  const foldedOf = (section: keyof typeof all) =>
    all[section]
      .filter((slot) => plumbing.has(slot))
      .map(({ owner }) => ({ owner: owner ?? view.type, attributes: 0, methods: 0, [section]: 1 }));
  return {
    ...view,
    attributes: narrowed(all.attributes, (shown) => (leftOut.size > 0 ? plainFirst(shown) : shown)),
    methods: narrowed(all.methods, (shown) => firstOfEachKind(shown, height + NAMED_REST)),
    folded: [...foldedOf('attributes'), ...foldedOf('methods'), ...view.folded],
  };
}
