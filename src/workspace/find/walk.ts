import { types } from 'node:util';
import { keysIn, valueIn } from '../../describe/intrinsics.js';
import type { Key } from '../../describe/keys.js';
import { innermostTarget } from '../../engine/containers.js';
import { isCallable, isObject, ownValue, prototypesOf } from '../../engine/reflect.js';
import { type Place, placeOf } from '../place.js';
import { isBuiltInPrototype } from '../prototypes.js';
import { ABSENT, indicesOf, type Reader } from '../reader.js';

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
    if (types.isProxy(holder) || isBuiltInPrototype(holder)) break;
    for (const key of reader.keysOf(holder)) {
      if (key !== 'constructor' && !nearest.has(key)) nearest.set(key, { holder, key, depth: index + 1 });
    }
  }
  return [...nearest.values()];
}

/** Goes through an object graph, nearest places first. Each object is entered once. */
export class Walk {
  objects = 0;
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

  #isNew({ value }: Place): boolean {
    if (!isObject(value) || this.#seen.has(value)) return false;
    this.#seen.add(value);
    this.objects++;
    return true;
  }

  *#entries(place: Place, object: object): Generator<Place> {
    let index = 0;
    if (Array.isArray(object) || (this.#wantsNumbers && types.isTypedArray(object))) {
      for (index of indicesOf(object))
        yield placeOf(place, 'element', undefined, index, this.#reader.read(object, index));
    } else if (types.isSet(object)) {
      for (const value of keysIn(object)) yield placeOf(place, 'set-value', undefined, index++, value);
    } else if (types.isMap(object)) {
      for (const key of keysIn(object)) {
        if (isObject(key)) yield placeOf(place, 'map-key', undefined, index, key);
        yield placeOf(place, 'map-value', key, index++, valueIn(object, key));
      }
    }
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

  *#members(place: Place, object: object): Generator<Place> {
    const reader = this.#reader;
    for (const key of reader.keysOf(object)) {
      const value = reader.read(object, key);
      if (value !== ABSENT) yield placeOf(place, 'property', key, 0, value);
    }
    // No path leads through a proxy to its target's private fields.
    for (const name of object === place.value ? reader.privateFieldsOf(object) : []) {
      yield placeOf(place, 'private', name, 0, reader.readPrivate(object, name));
    }
    yield* this.#entries(place, object);
    for (const { holder, key, depth } of this.#inheritedOnce(object)) {
      if (!Object.hasOwn(object, key)) yield placeOf(place, 'property', key, depth, reader.read(holder, key, object));
    }
  }

  *from(roots: Place[]): Generator<Place> {
    yield* roots;
    for (let level = roots.filter((root) => this.#isNew(root)); level.length > 0; ) {
      const next: Place[] = [];
      for (let start = 0; start < level.length; start += OBJECTS_AT_ONCE) {
        const batch = level.slice(start, start + OBJECTS_AT_ONCE);
        const objects = batch.map(({ value }) => innermostTarget(value as object));
        this.#reader.prefetch(objects.filter(isObject));
        for (const [index, object] of objects.entries()) {
          for (const member of object ? this.#members(batch[index] as Place, object) : []) {
            if (this.#isNew(member)) next.push(member);
            yield member;
          }
        }
      }
      level = next;
    }
  }
}
