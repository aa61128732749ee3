import { host } from '../../host.js';
import { groupBy } from '../../text/groups.js';
import { isWrittenInNode } from '../inspector/functions.js';
import { classesOf, isCallable, isObject } from '../inspector/reflect.js';
import type { SignatureReader } from '../signatures/index.js';
import { isClass } from './chain.js';
import { isInstanceOfNodes } from './getters.js';
import { privateMembersOf } from './private-slots.js';
import { methodOf } from './report.js';
import { isMadeForShowing, SOURCES } from './self-view.js';
import { listOf, resultOf } from './slots.js';
import type { Slot, View } from './view.js';

// Chooses the members that the prompt's panel shows, and their order.

/** Past this many members, the first ones are as good as any. */
const MOST_WEIGHED = 5_000;
/** Declarations describe an object when they mention `count` of its members and this `share`, or `countAtAnyShare`. */
const LEAST_DECLARED = { count: 3, share: 0.2, countAtAnyShare: 20 };
const SAMPLE_SIZE = 40;
const NAMES_IN_A_ROW = 10;
const MOST_NAMED_METHODS = 200;
/** Headings, and the rows that count the rest. */
const ROWS_BESIDE_MEMBERS = 4;

function isDeclaredByNode({ name, property }: Slot): boolean {
  const types = isObject(property?.holder) ? classesOf(property.holder) : [];
  const declarers = types.filter((type) => privateMembersOf(type, false).some((member) => member.name === name));
  return declarers.length > 0 && declarers.every(isWrittenInNode);
}

/** Every subclass of EventEmitter has a dozen of these, and nobody reaches them that way. */
export function isNodesInheritedStatic({ owner, flags, property }: Slot): boolean {
  return owner !== null && flags.includes('static') && isCallable(property?.holder) && isWrittenInNode(property.holder);
}

/** An object made by `Object.create(instance)` has the class, and none of its `#` fields. */
function isAbsentField(slot: Slot): boolean {
  return slot.flags.includes('private') && !slot.flags.includes('get') && slot.read().state === 'uninitialized';
}

/** What Node and the language keep on a value for their own use. */
function isPlumbing(slot: Slot): boolean {
  if (slot.flags.includes('private')) return isDeclaredByNode(slot);
  if (slot.owner !== null && /^\[Symbol(\.toStringTag|\(nodejs\.(util|rejection))/.test(slot.name)) return true;
  if (isNodesInheritedStatic(slot)) return true;
  const isConstant = slot.owner !== null && slot.flags.includes('read-only');
  return (isConstant || /^\[Symbol\((?!nodejs)/.test(slot.name)) && isInstanceOfNodes(slot.property?.receiver);
}

export function isObscure({ name, flags, owner }: Slot): boolean {
  const isHidden = owner === null && flags.includes('non-enumerable') && !flags.includes('static');
  return isHidden || /^[_#$]|_$|^\[Symbol(\(|\.unscopables)|^'@@/.test(name);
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

/** The members less those that give way when there are more than `room`. */
function membersWithin(members: Slot[], room: number, view: View, reader: SignatureReader): Slot[] {
  if (members.length <= room) return members;
  // A plain object leads to its package's declarations only through its functions.
  for (const slot of view.methods.slice(0, 1)) methodOf(slot, reader);
  const givesWay = new Set(
    members.filter((slot) => isObscure(slot) || (slot.property && reader.isPrivate(slot.property))),
  );
  const plain = members.filter((slot) => !givesWay.has(slot));
  // What is undeclared on the global object is the user's own.
  const undeclared = plain.length > room && view.value !== host ? undeclaredAmong(plain, reader) : [];
  const spare = room - (plain.length - undeclared.length);
  const obscure = [...givesWay].sort((a, b) => a.flags.length - b.flags.length);
  const leftOut = new Set([...undeclared, ...obscure].slice(Math.max(0, spare)));
  // With nothing public, the obscure members are all there is.
  return leftOut.size < members.length ? members.filter((slot) => !leftOut.has(slot)) : members;
}

/** A default or a constant on a prototype, which says nothing of this one value. */
function isInheritedData({ owner, flags }: Slot): boolean {
  return owner !== null && !flags.includes('get') && !flags.includes('instance') && !flags.includes('private');
}

/** What is stored before what is computed, and both before what is obscure or inherited. */
function plainFirst(slots: Slot[]): Slot[] {
  // An element has a hundred accessors such as `onclick`, nearly all of them null.
  const isHandler = ({ name, flags }: Slot): boolean => flags.includes('set') && /^on[a-z]+$/.test(name);
  const rankOf = (slot: Slot): number =>
    isInheritedData(slot) ? 3 : isObscure(slot) || isHandler(slot) ? 2 : Number(slot.flags.includes('get'));
  return slots.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** Once attributes have to share rows, the plain ones come first, and inherited data stays only where there is little else. */
function attributesWithin(attributes: Slot[], room: number, view: View, reader: SignatureReader): Slot[] {
  if (attributes.length <= room / 2) return attributes;
  const particular = attributes.filter((slot) => !isInheritedData(slot));
  return plainFirst(membersWithin(particular.length > room / 4 ? particular : attributes, room, view, reader));
}

const CONVERSION = /^(toString|toJSON|valueOf|inspect|\[Symbol.*)$/;
/** What the language's own collections call their main methods. */
const COLLECTION_METHOD = /^(get|set|has|add|delete|push|pop|size|map|filter|forEach)$/;

/** Within each class, a container's main methods come first, and those that the language calls last. */
function usefulFirst(methods: Slot[], isContainer: boolean): Slot[] {
  const rankOf = ({ name }: Slot): number =>
    isContainer && COLLECTION_METHOD.test(name) ? 0 : CONVERSION.test(name) ? 2 : 1;
  const groups = groupBy(methods, ({ owner, flags }) => `${owner} ${flags.includes('instance')}`);
  return groups.flatMap(({ items }) => items.toSorted((a, b) => rankOf(a) - rankOf(b)));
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
  return slot.owner === null && isClass(resultOf(slot.read()));
}

/** The attributes that would only repeat, or bury, what a value says of itself. */
function describedAway({ selfView, entries }: View, attributes: Slot[], keepsGetters: boolean): Slot[] {
  if (!selfView) return [];
  if (selfView.source === SOURCES.toString) return attributes.filter(isInheritedData);
  const saysAll = isMadeForShowing(selfView);
  const repeated = new Set(entries?.slice(0, SAMPLE_SIZE).map(({ name }) => name));
  if (entries) repeated.add('size').add('length').add(selfView.source);
  return attributes.filter((slot) => {
    const isGetter = slot.flags.includes('get');
    if (isObscure(slot) || repeated.has(slot.name)) return true;
    return isGetter ? saysAll && !keepsGetters : saysAll || slot.owner !== null;
  });
}

/**
 * A view for a panel of `height` rows, and the names of the public methods that it has no rows for. Plumbing is folded
 * away, and when the rest does not fit, members that are private by name, by convention or by their absence from the
 * declarations give way. The totals stay true.
 */
export function briefView(
  view: View,
  { height, methodRows }: { height: number; methodRows: number },
  reader: SignatureReader,
  keepsGetters = false,
): { view: View; methodNames: string[] } {
  // An array's `length` or a Map's `size` is in the header already.
  const inherited = view.folded.map((counts) => ({ ...counts, attributes: 0 }));
  if (view.attributes.total + view.methods.total > MOST_WEIGHED) {
    const methods = listOf(view.methods.slice(0, methodRows), view.methods.total);
    return { view: { ...view, methods, folded: inherited }, methodNames: [] };
  }
  const all = { attributes: view.attributes.slice(0, Infinity), methods: view.methods.slice(0, Infinity) };
  const plumbing = [...all.attributes, ...all.methods].filter((slot) => isPlumbing(slot) || isAbsentField(slot));
  const folded = new Set([...plumbing, ...describedAway(view, all.attributes, keepsGetters)]);
  const [attributes = [], methods = []] = Object.values(all).map((slots) => slots.filter((slot) => !folded.has(slot)));
  // A record's attributes are all data. Those of an instance stand about two to a row when they are many.
  const attributeRoom =
    methods.length === 0 || height === Infinity ? Infinity : 2 * Math.floor((height * 2) / 3 - ROWS_BESIDE_MEMBERS);
  const shownAttributes = attributesWithin(attributes, attributeRoom, view, reader);
  const rowsLeft = Math.min(methodRows, height - shownAttributes.length - (view.entries?.total ?? 0));
  // Looking each method up in the declarations is slow, so only those that could be named are weighed.
  const nearest = methodRows < height ? methods.slice(0, methodRows * NAMES_IN_A_ROW) : methods;
  const shownMethods =
    methods.length > rowsLeft - 2
      ? usefulFirst(membersWithin(nearest, rowsLeft - 2, view, reader), view.entries !== undefined)
      : methods;
  const withSignature = firstOfEachKind(shownMethods, methodRows);
  const foldedOf = (section: keyof typeof all) =>
    all[section]
      .filter((slot) => folded.has(slot))
      .map(({ owner }) => ({ owner: owner ?? view.type, attributes: 0, methods: 0, [section]: 1 }));
  return {
    view: {
      ...view,
      attributes: listOf(shownAttributes, attributes.length),
      methods: listOf(withSignature, methods.length),
      folded: [...foldedOf('attributes'), ...foldedOf('methods'), ...inherited],
    },
    methodNames: shownMethods
      .filter((slot) => !withSignature.includes(slot))
      .slice(0, MOST_NAMED_METHODS)
      .map(({ name }) => name),
  };
}
