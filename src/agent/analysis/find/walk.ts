import { types } from 'node:util';
import { keysIn, valueIn } from '../../describe/intrinsics.js';
import type { Key } from '../../describe/keys.js';
import { innermostTarget } from '../../inspector/containers.js';
import { hasOwn, isCallable, isObject, ownValue, prototypesOf } from '../../inspector/reflect.js';
import { type Place, placeOf } from '../place.js';
import { isBuiltInPrototype } from '../prototypes.js';
import { indicesOf, type Reader } from '../reader.js';

const { isMap, isProxy, isSet, isTypedArray } = types;
const OBJECTS_AT_ONCE = 2000;

interface Inherited {
  holder: object;
  key: Key;
  depth: number;
}

function isMethod({ holder, key }: Inherited): boolean {
  // Even the descriptor of an error's stack can run code.
  return key !== 'stack' && isCallable(ownValue(holder, key));
}

/** What an object inherits from prototypes other than the language's own, less what is overridden. */
function inheritedBy(object: object, reader: Reader): Inherited[] {
  const nearest = new Map<Key, Inherited>();
  for (const [index, holder] of prototypesOf(object).entries()) {
    if (isProxy(holder) || isBuiltInPrototype(holder)) break;
    for (const key of reader.keysOf(holder)) {
      if (key !== 'constructor' && !nearest.has(key)) nearest.set(key, { holder, key, depth: index + 1 });
    }
  }
  return [...nearest.values()];
}

function* elements(place: Place, list: object, reader: Reader): Generator<Place> {
  for (const index of indicesOf(list)) yield placeOf(place, 'element', undefined, index, reader.read(list, index));
}

function* setValues(place: Place, set: object): Generator<Place> {
  let index = 0;
  for (const value of keysIn(set)) yield placeOf(place, 'set-value', undefined, index++, value);
}

function* mapEntries(place: Place, map: object): Generator<Place> {
  let index = 0;
  for (const key of keysIn(map)) {
    if (isObject(key)) yield placeOf(place, 'map-key', undefined, index, key);
    yield placeOf(place, 'map-value', key, index++, valueIn(map, key));
  }
}

/** Goes through an object graph, nearest places first. Each object is entered once. */
export class Walk {
  /** The places whose objects are to be entered, one step further out. */
  #next: Place[] = [];
  readonly #reader: Reader;
  readonly #wantsNumbers: boolean;
  readonly #seen = new Set<object>();
  readonly #inherited = new Map<object | null, Inherited[]>();
  readonly #metPrototypes = new Set<object>();

  /** Without `wantsNumbers`, the elements of typed arrays are passed over. */
  constructor(reader: Reader, wantsNumbers: boolean) {
    this.#reader = reader;
    this.#wantsNumbers = wantsNumbers;
  }

  get objects(): number {
    return this.#seen.size;
  }

  /** Undefined when the object has none to search. */
  #entries(place: Place, object: object): Iterable<Place> | undefined {
    if (Array.isArray(object) || (this.#wantsNumbers && isTypedArray(object)))
      return elements(place, object, this.#reader);
    if (isSet(object)) return setValues(place, object);
    return isMap(object) ? mapEntries(place, object) : undefined;
  }

  /** A class's methods come once, with the first of its heirs. Its getters and data come with each. */
  #inheritedOnce(object: object): Inherited[] {
    const prototype = Reflect.getPrototypeOf(object);
    const known = this.#inherited.get(prototype);
    if (known) return known;
    const all = inheritedBy(object, this.#reader);
    const data = all.filter((member) => !isMethod(member));
    this.#inherited.set(prototype, data);
    const unmet = all.filter((member) => !isMethod(member) || !this.#metPrototypes.has(member.holder));
    for (const { holder } of all) this.#metPrototypes.add(holder);
    return unmet;
  }

  #members(place: Place, object: object): Place[] {
    const reader = this.#reader;
    const members: Place[] = [];
    for (const key of reader.keysOf(object)) members.push(placeOf(place, 'property', key, 0, reader.read(object, key)));
    // No path leads through a proxy to its target's private fields.
    for (const name of object === place.value ? reader.privateFieldsOf(object) : []) {
      members.push(placeOf(place, 'private', name, 0, reader.readPrivate(object, name)));
    }
    for (const { holder, key, depth } of this.#inheritedOnce(object)) {
      if (!hasOwn(object, key)) members.push(placeOf(place, 'property', key, depth, reader.read(holder, key, object)));
    }
    return members;
  }

  #meet(place: Place): Place {
    const { value } = place;
    if (isObject(value) && !this.#seen.has(value)) {
      this.#seen.add(value);
      this.#next.push(place);
    }
    return place;
  }

  *from(roots: Place[]): Generator<Place> {
    for (const root of roots) yield this.#meet(root);
    while (this.#next.length > 0) {
      const level = this.#next;
      this.#next = [];
      for (let start = 0; start < level.length; start += OBJECTS_AT_ONCE) {
        const batch = level.slice(start, start + OBJECTS_AT_ONCE);
        const objects = batch.map(({ value }) =>
          isProxy(value) ? innermostTarget(value as object) : (value as object),
        );
        this.#reader.prefetch(objects.filter(isObject));
        for (let index = 0; index < batch.length; index++) {
          const place = batch[index] as Place;
          const object = objects[index];
          if (!object) continue;
          const entries = this.#entries(place, object);
          if (entries) for (const entry of entries) yield this.#meet(entry);
          for (const member of this.#members(place, object)) yield this.#meet(member);
        }
      }
    }
  }
}
