import { types } from 'node:util';
import type { Findings, Limit, Snippet, Walked, WalkRequest } from '../../protocol/analysis.js';
import type { Steps } from '../../protocol/steps.js';
import type { Preferences } from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import { quote } from '../../text/escape.js';
import { regExpIn, textPattern } from '../../text/pattern.js';
import { keysIn, valueIn } from '../describe/intrinsics.js';
import type { Key } from '../describe/keys.js';
import { innermostTarget } from '../inspector/containers.js';
import { runStoppable } from '../inspector/interrupts.js';
import { hasOwn, isCallable, isObject, ownValue, prototypesOf } from '../inspector/reflect.js';
import type { Workspace } from '../workspace.js';
import { findingsOf, limitReached, snippetOf } from './findings.js';
import { type Place, pathOf, placeOf, rootPlace } from './place.js';
import { ABSENT, indicesOf, isBuiltInPrototype, Reader, UNREAD } from './reader.js';

const { isMap, isProxy, isSet, isTypedArray } = types;
const OBJECTS_AT_ONCE = 2000;
const MEMBERS_AT_ONCE = 20_000;
const MS_FOR_A_BATCH = 100;
const MS_FOR_A_PATTERN = 2000;
const WIDEST_PREVIEW = 100;
const PART_OF_A_NUMBER = /^(?=.*\d)[-+.\de]+$|^(nan|-?inf)/i;
const PATH_COLUMN = { indent: 0, widestAligned: 50, narrowestValue: 20 };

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
class Walk {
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

  get unread(): number {
    return this.#reader.unread;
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

function textOf(value: unknown): string | undefined {
  if (isObject(value) || value === UNREAD || value === ABSENT) return undefined;
  return typeof value === 'symbol' ? value.description : String(value);
}

function isMatch({ step, key, value }: Place, pattern: RegExp): boolean {
  const isNamed = step === 'property' || step === 'private' || step === 'map-value' || step === 'variable';
  const name = isNamed ? textOf(key) : undefined;
  if (name !== undefined && pattern.test(name)) return true;
  const text = textOf(value);
  return text !== undefined && pattern.test(text);
}

function nextBatch(places: Iterator<Place>): Place[] {
  const batch: Place[] = [];
  const deadline = Date.now() + MS_FOR_A_BATCH;
  for (let next = places.next(); !next.done; next = places.next()) {
    const count = batch.push(next.value);
    if (count === MEMBERS_AT_ONCE || (count % 64 === 0 && Date.now() > deadline)) break;
  }
  return batch;
}

function* search(roots: Place[], pattern: RegExp, mostResults: number, walk: Walk): Steps<Walked<Place>> {
  const places = walk.from(roots);
  const results: Place[] = [];
  let limit: Limit | undefined;
  for (let members = 0; !limit; ) {
    const batch = nextBatch(places);
    if (batch.length === 0) break;
    // A regular expression can backtrack for ever.
    const test = (): Place[] => batch.filter((place) => isMatch(place, pattern));
    const found = runStoppable(test, { timeout: MS_FOR_A_PATTERN })?.result;
    results.push(...(found ?? []));
    members += batch.length;
    limit = found ? limitReached(results.length, walk.objects, members, mostResults) : 'time';
    yield { progress: `Searched ${countOf(walk.objects, 'object')}` };
  }
  return { results: results.slice(0, mostResults), objects: walk.objects, unread: walk.unread, limit };
}

function* rootsFor(code: string, workspace: Workspace): Steps<Place[]> {
  if (code === '') {
    return workspace.scope
      .variables()
      .map(({ name, reading }) =>
        placeOf(undefined, 'variable', name, 0, reading.state === 'value' ? reading.value : UNREAD),
      );
  }
  const { value, name } = yield* workspace.evaluate(code);
  return [rootPlace(name ?? workspace.keepAsLast(value) ?? `(${code})`, value)];
}

/** A long string shows the part that matched. */
function matchOf(value: unknown, pattern: RegExp, width: number, preferences: Preferences): Snippet {
  const at = typeof value === 'string' && value.length > width ? value.search(pattern) : -1;
  if (at < width / 2) return snippetOf(value, width, preferences);
  const start = at - Math.floor(width / 4);
  return { kind: 'string', text: quote((value as string).slice(start, start + width)), isPart: true };
}

function passesProxy({ parent }: Place): boolean {
  for (let place = parent; place; place = place.parent) if (types.isProxy(place.value)) return true;
  return false;
}

/** The places whose name or primitive value matches, nearest first. */
export function* find(
  { text, isQuoted }: { text: string; isQuoted: boolean },
  code: string,
  { mostResults, width = Infinity }: WalkRequest,
  workspace: Workspace,
): Steps<Findings> {
  const { preferences } = workspace;
  const regExp = isQuoted ? undefined : regExpIn(text);
  const pattern = regExp ?? textPattern(text);
  const walk = new Walk(new Reader(preferences), regExp !== undefined || PART_OF_A_NUMBER.test(text));
  const walked = yield* search(yield* rootsFor(code, workspace), pattern, mostResults, walk);
  const describe = (match: Place) => ({
    path: pathOf(match),
    within(beside: number) {
      const room = Math.min(WIDEST_PREVIEW, beside);
      return { room, values: [matchOf(match.value, pattern, room, preferences)], isInProxy: passesProxy(match) };
    },
  });
  return findingsOf(walked, describe, width, PATH_COLUMN);
}
