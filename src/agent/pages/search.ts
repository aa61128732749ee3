import { types } from 'node:util';
import { builtIns } from '../../host.js';
import type { Steps } from '../../protocol/steps.js';
import type { Preferences } from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import {
  constructorOf,
  isCallable,
  isNative,
  isObject,
  ownValue,
  prototypesOf,
  sourceText,
} from '../inspector/reflect.js';
import { type Matcher, matcherOf, searchedText } from './filter.js';
import { type Part, type Position, type Rows, trailOf } from './part.js';
import { isContainer, partOfMember } from './tree.js';

const MOST_MATCHES = 1_000;
const MOST_OBJECTS = 500_000;
const DEEPEST = 100;
const MOST_SKIMMED_VALUES = 500;
const VALUES_IN_A_STEP = 256;

/** A member's place in the fully opened tree: the number of its section, and then its rank at each level. */
export type Address = number[];

export interface Matches {
  /** In the order of the rows. */
  found: { position: Position; address: Address }[];
  /** True when a limit ended the search. */
  isCut: boolean;
}

export function addressOf(position: Position, rows: Rows): Address {
  const trail = trailOf(position);
  return [rows.sections.indexOf(trail[0]?.part as Part), ...trail.map((step) => rows.rankOf(step))];
}

export function compareAddresses(first: Address, second: Address): number {
  const level = first.findIndex((rank, at) => rank !== second[at]);
  return level < 0 ? first.length - second.length : (first[level] as number) - (second[level] ?? -1);
}

/** A class with one of these may describe its instances by something other than their properties. */
const DESCRIBERS = ['toJSON', 'toArray', 'toString'];

/** True when a prototype adds nothing to be found: no match, no data, and no sign of `#` members or native ones. */
function addsNothing(prototype: object, matches: Matcher): boolean {
  if (prototype === builtIns.Object.prototype || prototype === builtIns.Array.prototype) return true;
  const type = constructorOf(prototype);
  if (!type || isNative(type) || sourceText(type).includes('#')) return false;
  return Reflect.ownKeys(prototype).every((key) => {
    const value = ownValue(prototype, key);
    if (typeof key === 'symbol' || DESCRIBERS.includes(key)) return false;
    return isCallable(value) || (value === undefined && !matches(key));
  });
}

/**
 * A test that is true for small, ordinary data with no match anywhere in it. Making a view of each of a million
 * records would take minutes.
 */
function skimmerOf(matches: Matcher): (root: object) => boolean {
  const ordinary = new Map<object | null, boolean>();
  function isOrdinary(value: object): boolean {
    if (types.isProxy(value) || (Array.isArray(value) && value.length > MOST_SKIMMED_VALUES)) return false;
    const prototype = Reflect.getPrototypeOf(value);
    if (!ordinary.has(prototype)) {
      ordinary.set(prototype, prototype !== null && prototypesOf(value).every((link) => addsNothing(link, matches)));
    }
    return ordinary.get(prototype) === true;
  }
  return (root) => {
    const pending: unknown[] = [root];
    for (const value of pending) {
      if (!isObject(value) || types.isDate(value)) {
        if (matches(searchedText(value))) return false;
      } else if (!isCallable(value)) {
        if (!isOrdinary(value)) return false;
        for (const key of Reflect.ownKeys(value)) {
          if (typeof key === 'symbol' || pending.push(ownValue(value, key)) > MOST_SKIMMED_VALUES) return false;
          if (matches(key) && !(Array.isArray(value) && /^(\d+|length)$/.test(key))) return false;
        }
      }
    }
    return true;
  };
}

/**
 * Finds the members, at any depth below the rows that are shown, whose name or value holds a text. It runs no getter,
 * and goes breadth first, so that an object that is reached in several ways is searched once, by the shortest.
 */
export function* findMatches(rows: Rows, text: string, preferences: Preferences): Steps<Matches> {
  const matches = matcherOf(text);
  const canSkip = skimmerOf(matches);
  const found: Matches['found'] = [];
  const objects: (Matches['found'][number] & { value: object; isFound: boolean })[] = [];
  const seen = new Set<unknown>(rows.sections.map(({ view }) => view.value));
  let searched = 0;
  let isCut = false;

  function* searchPart(part: Part, above: Address): Steps<void> {
    const members = rows.membersIn(part);
    isCut ||= part.view.selfView?.total !== undefined;
    for (let rank = 0; rank < members && found.length < MOST_MATCHES; rank++) {
      if (searched++ % VALUES_IN_A_STEP === 0) yield { progress: `Searching: ${countOf(searched, 'member')}` };
      const offset = rows.offsetAt(part, rank);
      const { name, value } = part.storedAt(offset);
      const isFound = matches(name) || (!isObject(value) && matches(searchedText(value)));
      if (isFound) found.push({ position: { part, offset }, address: [...above, rank] });
      if (!isObject(value) || isCallable(value) || seen.has(value) || canSkip(value)) continue;
      if (above.length > DEEPEST || seen.size >= MOST_OBJECTS) isCut = true;
      else {
        seen.add(value);
        objects.push({ position: { part, offset }, address: [...above, rank], value, isFound });
      }
    }
  }

  for (const [number, section] of rows.sections.entries()) {
    if (section.kind !== 'chain' && section.kind !== 'notes') yield* searchPart(section, [number]);
  }
  for (const { position, address, value, isFound } of objects) {
    if (found.length >= MOST_MATCHES) break;
    const branch = partOfMember(position, value, preferences);
    if (!isFound && !isContainer(branch.view) && matches(branch.view.summary)) found.push({ position, address });
    yield* searchPart(branch, address);
  }
  found.sort((first, second) => compareAddresses(first.address, second.address));
  return { found, isCut: isCut || found.length >= MOST_MATCHES };
}
