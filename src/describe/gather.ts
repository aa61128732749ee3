import { constructorOf, isCallable, ownDescriptor, ownValue } from '../engine/reflect.js';
import { groupBy } from '../text/groups.js';
import { holderOf, isBuiltIn, isShared } from './chain.js';
import { isClass } from './classes.js';
import { readNodeGettersAhead } from './getters.js';
import type { Key } from './keys.js';
import type { Look } from './look.js';
import { type Place, propertySlot } from './property-slot.js';
import { joinLists, lazyList, listOf } from './slots.js';
import type { Link, Slot, SlotList, View, ViewOptions } from './view.js';

/** Past this many keys an object is data, and its keys are not sorted into attributes and methods. */
const MOST_SORTED_KEYS = 5_000;

export interface Gathering {
  own: Place;
  ownKeys: Key[];
  /** Own keys that are not shown, and still hide the prototypes' members of their names. */
  leftOut?: Set<Key>;
  chain: Link[];
  /** The `#` members that go with a place: the own one, or a link's. */
  privatesOf(link: Link | undefined): Slot[];
  /** A module is a list of things to call: its classes count as methods, and so do getters that give functions. */
  isModule?: boolean;
}

function isMethod(slot: Slot, isModule: boolean): boolean {
  if (slot.flags.includes('get') && !isModule) return false;
  const reading = slot.read();
  return reading.state === 'value' && isCallable(reading.value) && (isModule || !isClass(reading.value));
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
    readonly look: Look,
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
    const addPlace = (place: Place, keys: Key[], link?: Link): void => {
      if (keys.length > MOST_SORTED_KEYS) {
        this.#attributes.push(lazyList(keys.length, (index) => propertySlot(place, keys[index] as Key, this.look)));
        crowded.push(place.holder);
      } else {
        const slots = this.#slotsOf(place, keys, link !== undefined);
        for (const [index, key] of keys.entries()) nearer.set(key, slots[index]);
        this.add(slots, isModule && !link);
      }
      this.add(privatesOf(link));
    };
    addPlace(own, ownKeys);

    for (const [index, link] of chain.entries()) {
      const holder = holderOf(link);
      if (!holder) continue;
      const keys = this.look.keysOf(holder).filter((key) => {
        if (isBackLink(holder, key) && this.fold !== 'none') return false;
        if (!nearer.has(key)) return !crowded.some((other) => Object.hasOwn(other, key));
        markOverride(nearer.get(key), link);
        return false;
      });
      if (this.#folds(link)) {
        this.#count(link.name, holder, keys);
        for (const key of keys) nearer.set(key, undefined);
      } else {
        addPlace({ ...own, holder, owner: link.name, depth: index + 1 }, keys, link);
      }
    }
  }

  #slotsOf(place: Place, keys: Key[], isInherited: boolean): Slot[] {
    let isReadAhead = false;
    const readAhead = (): void => {
      if (isReadAhead) return;
      isReadAhead = true;
      const getters = keys.filter((_, index) => slots[index]?.flags.includes('get'));
      readNodeGettersAhead(place.holder, getters, place.receiver, this.look);
    };
    const whole = isInherited ? { ...place, readAhead } : place;
    const slots = keys.map((key) => propertySlot(whole, key, this.look));
    return slots;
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
