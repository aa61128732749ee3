import { host } from '../../host.js';
import { groupBy } from '../../text/groups.js';
import { isWrittenInNode } from '../inspector/functions.js';
import { type Callable, constructorOf, hasOwn, isCallable, ownDescriptor, ownValue } from '../inspector/reflect.js';
import { instancePrototype, isBuiltIn, isClass, isShared, namedChainOf, nameOfFunction, targetOf } from './chain.js';
import { readExportsAhead } from './getters.js';
import type { Inspection } from './inspection.js';
import type { Key } from './keys.js';
import { declaredPrivateSlot, type PrivateMember, privateMembersOf, privateSlot } from './private-slots.js';
import { joinLists, type Level, lazyList, listOf, ownLevel, propertySlot, resultOf } from './slots.js';
import type { Link, Slot, SlotList, View, ViewOptions } from './view.js';

/** Past this many keys an object is data, and its keys are not sorted into attributes and methods. */
const MOST_SORTED_KEYS = 5_000;

interface Gathering {
  own: Level;
  ownKeys: Key[];
  /** Own keys that are not shown, and still hide the prototypes' members of their names. */
  leftOut?: Set<Key>;
  chain: Link[];
  /** The `#` members that go with a level: the own one, or a link's. */
  privatesOf(link: Link | undefined): Slot[];
  /** A module is a list of things to call: its classes count as methods, and so do getters that give functions. */
  isModule?: boolean;
}

function isMethod(slot: Slot, isModule: boolean): boolean {
  if (slot.flags.includes('get') && !isModule) return false;
  const value = resultOf(slot.read());
  return isCallable(value) && (isModule || !isClass(value));
}

function groupOf({ owner, flags }: Slot): string {
  return `${owner} ${flags.includes('instance')} `;
}

/** Every prototype has one of these, and the header already names the class. */
function isBackLink(holder: object, key: Key): boolean {
  return key === 'constructor' && (constructorOf(holder) !== undefined || !ownDescriptor(holder, key)?.enumerable);
}

/** Sorts the members of a value and of its prototypes into attributes, methods and those folded away. */
export class Members {
  readonly folded: View['folded'] = [];
  readonly #attributes: SlotList[] = [];
  readonly #methods: Slot[] = [];

  constructor(
    readonly inspection: Inspection,
    readonly fold: NonNullable<ViewOptions['fold']>,
  ) {}

  get attributes(): SlotList {
    return joinLists(this.#attributes);
  }

  get methods(): SlotList {
    // A class's methods stay together, in whatever order they were added.
    return listOf(groupBy(this.#methods, groupOf).flatMap(({ items }) => items));
  }

  add(slots: Slot[], isModule = false): void {
    const methods = new Set(slots.filter((slot) => isMethod(slot, isModule)));
    this.#attributes.push(listOf(slots.filter((slot) => !methods.has(slot))));
    this.#methods.push(...methods);
  }

  gather({ own, ownKeys, leftOut = new Set(), chain, privatesOf, isModule }: Gathering): void {
    const nearer = new Map<Key, Slot | undefined>([...leftOut].map((key) => [key, undefined]));
    const crowded: object[] = [];
    const addLevel = (level: Level, keys: Key[], link?: Link): void => {
      if (keys.length > MOST_SORTED_KEYS) {
        this.#attributes.push(
          lazyList(keys.length, (index) => propertySlot(level, keys[index] as Key, this.inspection)),
        );
        crowded.push(level.holder);
      } else {
        const slots = keys.map((key) => propertySlot(level, key, this.inspection));
        for (const [index, key] of keys.entries()) nearer.set(key, slots[index]);
        this.add(slots, isModule && !link);
      }
      this.add(privatesOf(link));
    };
    addLevel(own, ownKeys);

    for (const [index, link] of chain.entries()) {
      const holder = targetOf(link.prototype);
      if (!holder) continue;
      const keys = this.inspection.keysOf(holder).filter((key) => {
        if (isBackLink(holder, key) && this.fold !== 'none') return false;
        if (!nearer.has(key)) return !crowded.some((other) => hasOwn(other, key));
        markOverride(nearer.get(key), link);
        return false;
      });
      if (this.#folds(link)) {
        this.#count(link.name, holder, keys);
        for (const key of keys) nearer.set(key, undefined);
      } else {
        addLevel({ ...own, holder, owner: link.name, depth: index + 1 }, keys, link);
      }
    }
  }

  #folds(link: Link): boolean {
    return this.fold !== 'none' && (isShared(link) || (this.fold === 'builtin' && isBuiltIn(link)));
  }

  #count(owner: string, holder: object, keys: Key[]): void {
    const methods = keys.filter((key) => isCallable(ownValue(holder, key))).length;
    if (keys.length > 0) this.folded.push({ owner, attributes: keys.length - methods, methods });
  }
}

/** Every function and array has these, so having them overrides nothing worth saying. */
const UNIVERSAL = new Set(['length', 'name', 'prototype', 'constructor', 'arguments', 'caller', 'message']);

function markOverride(slot: Slot | undefined, link: Link): void {
  if (!slot || UNIVERSAL.has(slot.name) || slot.flags.some((flag) => flag.startsWith('overrides '))) return;
  slot.flags.push(`overrides ${link.name}`);
}

function privateMembersOn(value: object, chain: Link[], inspection: Inspection): PrivateMember[] {
  if (!inspection.showsPrivate || constructorOf(value)) return [];
  const types = chain.flatMap(({ type }) => type ?? []).reverse();
  return [
    ...types.flatMap((type) => privateMembersOf(type, false)),
    ...(isCallable(value) ? privateMembersOf(value, true) : []),
  ];
}

interface Source {
  /** Never a proxy. */
  value: object;
  keys: Key[];
  leftOut: Set<Key>;
  chain: Link[];
  kind: string;
}

function gatherInstanceSide(type: Callable, members: Members): void {
  const { inspection } = members;
  const prototype = instancePrototype(type);
  if (!prototype) return;
  const declaredBy = (link: Link | undefined): Slot[] => {
    const declarer = link ? link.type : type;
    if (!declarer || !inspection.showsPrivate) return [];
    return privateMembersOf(declarer, false).map((member) => declaredPrivateSlot(member, inspection));
  };
  const owner = nameOfFunction(type);
  members.gather({
    own: { ...ownLevel(prototype), owner, flags: ['instance'], lacksInstance: true, step: '.prototype' },
    ownKeys: inspection.keysOf(prototype).filter((key) => key !== 'constructor'),
    chain: namedChainOf(prototype),
    privatesOf: declaredBy,
  });
}

/** Gathers an object's members. A class has two sides: its statics, and what its instances get. */
export function gatherObject({ value, keys, leftOut, chain, kind }: Source, members: Members): void {
  const { inspection } = members;
  const own = {
    ...ownLevel(value),
    assignee: inspection.root,
    flags: kind === 'class' ? ['static'] : [],
    lacksInstance: !isCallable(value) && constructorOf(value) !== undefined,
  };
  const privates = privateMembersOn(value, chain, inspection);
  const slotsOf = (some: PrivateMember[]): Slot[] =>
    some.map((member) => privateSlot(value, member, privates, inspection));
  // Private fields stand with the own members and private methods with their class's, but Node's own come last.
  const nodes = privates.filter(({ type }) => isWrittenInNode(type));
  const standsWith = (link: Link | undefined, member: PrivateMember): boolean =>
    !nodes.includes(member) && (member.isStatic || member.kinds[0] === 'field' ? !link : link?.type === member.type);
  const privatesOf = (link: Link | undefined): Slot[] => slotsOf(privates.filter((member) => standsWith(link, member)));
  if (kind === 'module') readExportsAhead(value, keys, inspection);
  members.gather({ own, ownKeys: keys, leftOut, chain, privatesOf, isModule: kind === 'module' || value === host });
  members.add(slotsOf(nodes));
  if (kind === 'class') gatherInstanceSide(value as Callable, members);
}

/** A primitive has the members of its wrapper, less a string's characters. */
export function gatherPrimitive(value: unknown, chain: Link[], members: Members): void {
  const own = { ...ownLevel(Object(value)), receiver: value };
  members.gather({ own, ownKeys: typeof value === 'string' ? ['length'] : [], chain, privatesOf: () => [] });
}
