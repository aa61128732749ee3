import { types } from 'node:util';
import type { Findings, Limit, Snippet, Walked, WalkRequest } from '../../../protocol/analysis.js';
import type { Steps } from '../../../protocol/steps.js';
import type { Preferences } from '../../../protocol/values.js';
import { countOf } from '../../../text/count.js';
import { quote } from '../../../text/escape.js';
import { isObject } from '../../inspector/reflect.js';
import { runWatched } from '../../inspector/watched.js';
import type { Workspace } from '../../workspace.js';
import { findingsOf, limitReached, snippetOf } from '../findings.js';
import { type Pattern, patternIn, textPattern } from '../pattern.js';
import { type Place, pathOf, placeOf, rootPlace } from '../place.js';
import { ABSENT, Reader, UNREAD } from '../reader.js';
import { Walk } from './walk.js';

const MEMBERS_AT_ONCE = 20_000;
const MS_FOR_A_BATCH = 100;
const MS_FOR_A_PATTERN = 2000;
const WIDEST_PREVIEW = 100;
const PATH_COLUMN = { indent: 0, widestAligned: 50, narrowestValue: 20 };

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

function* search(roots: Place[], pattern: Pattern, mostResults: number, reader: Reader): Steps<Walked<Place>> {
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
    yield { progress: `Searched ${countOf(walk.objects, 'object')}` };
  }
  return { results: results.slice(0, mostResults), objects: walk.objects, unread: reader.unread, limit };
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
function matchOf(value: unknown, { expression }: Pattern, width: number, preferences: Preferences): Snippet {
  const at = typeof value === 'string' && value.length > width ? value.search(expression) : -1;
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
  const pattern = isQuoted ? textPattern(text) : patternIn(text);
  const walked = yield* search(yield* rootsFor(code, workspace), pattern, mostResults, new Reader(preferences));
  const describe = (match: Place) => ({
    path: pathOf(match),
    within(beside: number) {
      const room = Math.min(WIDEST_PREVIEW, beside);
      return { room, values: [matchOf(match.value, pattern, room, preferences)], isInProxy: passesProxy(match) };
    },
  });
  return findingsOf(walked, describe, width, PATH_COLUMN);
}
