import { isObject } from '../../engine/reflect.js';
import { runWatched } from '../../engine/watched.js';
import { type Limit, limitReached, type Outcome, type Walking } from '../limits.js';
import type { Pattern } from '../pattern.js';
import type { Place } from '../place.js';
import { ABSENT, Reader, UNREAD } from '../reader.js';
import { Walk } from './walk.js';

const MEMBERS_AT_ONCE = 20_000;
const MS_FOR_A_BATCH = 100;
const MS_FOR_A_PATTERN = 2000;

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

function take(places: Iterator<Place>): Place[] {
  const batch: Place[] = [];
  const deadline = Date.now() + MS_FOR_A_BATCH;
  for (let next = places.next(); !next.done; next = places.next()) {
    const count = batch.push(next.value);
    if (count === MEMBERS_AT_ONCE || (count % 64 === 0 && Date.now() > deadline)) break;
  }
  return batch;
}

/** The places under the roots whose name or primitive value matches, nearest first. */
export async function find(roots: Place[], pattern: Pattern, walking: Walking): Promise<Outcome<Place>> {
  const { mostResults } = walking;
  const reader = new Reader(walking.showsPrivate);
  const walk = new Walk(reader, pattern.mayMatchNumbers);
  const places = walk.from(roots);
  const results: Place[] = [];
  let limit: Limit | undefined;
  for (let members = 0; !limit; ) {
    const batch = take(places);
    if (batch.length === 0) break;
    // A regular expression can backtrack for ever.
    const test = (): Place[] => batch.filter((place) => isMatch(place, pattern.expression));
    const found = runWatched(test, { timeout: MS_FOR_A_PATTERN })?.result;
    results.push(...(found ?? []));
    members += batch.length;
    limit = found ? limitReached(results.length, walk.objects, members, mostResults) : 'time';
    await walking.pause(walk.objects);
  }
  return { results: results.slice(0, mostResults), objects: walk.objects, unread: reader.unread, limit };
}
