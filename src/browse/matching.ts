import { types } from 'node:util';
import { previewOf } from '../describe/index.js';
import { lengthOf } from '../describe/intrinsics.js';
import type { Slot } from '../describe/view.js';
import { isList } from '../describe/viewers/list.js';
import { isObject, ownValue } from '../engine/reflect.js';
import type { Listing } from './listing.js';
import type { Part } from './parts.js';

type Matcher = (candidate: string) => boolean;

const MOST_SEARCHED_COLUMNS = 2_000;
const LONGEST_SEARCHED_TEXT = 100_000;
const SEARCHED_PREVIEW = 400;

/** Ignores case unless the text has a capital. */
function matcherOf(text: string): Matcher {
  if (text !== text.toLowerCase()) return (candidate) => candidate.includes(text);
  return (candidate) => candidate.toLowerCase().includes(text);
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value.slice(0, LONGEST_SEARCHED_TEXT);
  return isObject(value) || typeof value === 'bigint' ? previewOf(value, SEARCHED_PREVIEW) : String(value);
}

function rowMatches(row: unknown, matches: Matcher): boolean {
  if (!isObject(row) || types.isProxy(row) || types.isNativeError(row)) return matches(textOf(row));
  const keys = isList(row) ? undefined : Object.keys(row);
  const columns = Math.min(keys?.length ?? lengthOf(row), MOST_SEARCHED_COLUMNS);
  for (let column = 0; column < columns; column++) {
    const cell = ownValue(row, keys?.[column] ?? column);
    if (cell !== undefined && matches(textOf(cell))) return true;
  }
  return false;
}

/** No getter is run for a search. */
function storedValue(slot: Slot): unknown {
  const reading = slot.run ? undefined : slot.read();
  return reading?.state === 'value' ? reading.value : undefined;
}

/**
 * Tells whether the member at a position matches a filter's text. A member matches by its name or its primitive value,
 * an entry by its preview, and a table's row by its cells.
 */
export function testFor({ view, grid }: Listing, { kind, slots }: Part, text: string): (position: number) => boolean {
  const matches = matcherOf(text);
  const valueMatches = (value: unknown): boolean => {
    if (value === undefined) return false;
    if (kind !== 'entries') return !isObject(value) && matches(textOf(value));
    return grid ? rowMatches(value, matches) : matches(textOf(value));
  };
  const list = view.value;
  // A slot for each of millions of elements would take most of the time.
  if (kind === 'entries' && isList(list) && lengthOf(list) === slots.total) {
    return (position) => valueMatches(ownValue(list, position));
  }
  // An index is not a name: a search for 7 is after the values.
  const hasNames = kind !== 'entries' || view.kind === 'map';
  return (position) =>
    slots
      .slice(position, position + 1)
      .some((slot) => (hasNames && matches(slot.name)) || valueMatches(storedValue(slot)));
}
