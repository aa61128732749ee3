import { types } from 'node:util';
import { type Contents, largestCount, spyOnContents } from '../../compat/inspect-spy.js';
import { type Reading, valueReading } from './guard.js';
import { isSafeToHandle, isSafeToInspect, isSafeToList, LONGEST_HANDLED_STRING } from './hazards.js';
import { fromListing, type Listing } from './listing.js';
import { isObject } from './reflect.js';

// What promises, proxies, weak collections and iterators hold, which reflection cannot reach.

const MOST_HIDDEN_ENTRIES = 50_000;

function contentsOf(value: object, { showHidden = false } = {}): Contents | undefined {
  return isSafeToInspect(value) ? spyOnContents(value, showHidden) : undefined;
}

function internal({ internalProperties }: Listing, name: string) {
  return internalProperties?.find((property) => property.name === name)?.value;
}

function holdsOnlySafeValues(contents: Contents | undefined): boolean {
  return (
    !contents ||
    (contents.objects.every(isSafeToHandle) && largestCount(contents, 'character') <= LONGEST_HANDLED_STRING)
  );
}

export type ProxyParts = { revoked: true } | { revoked: false; target: object; handler: object };

function isRevoked(proxy: object): boolean {
  try {
    // Array.isArray is the one test that sees through a proxy and runs no trap.
    Array.isArray(proxy);
    return false;
  } catch {
    return true;
  }
}

export function proxyParts(proxy: object): ProxyParts | undefined {
  const contents = contentsOf(proxy);
  const [target, handler, deeper] = contents?.objects ?? [];
  if (target && handler && !deeper) return { revoked: false, target, handler };
  const listed = holdsOnlySafeValues(contents)
    ? fromListing(proxy, {}, (listing, live): ProxyParts => {
        const [target, handler] = [live(internal(listing, '[[Target]]')), live(internal(listing, '[[Handler]]'))];
        return isObject(target) && isObject(handler) ? { revoked: false, target, handler } : { revoked: true };
      })
    : undefined;
  return listed ?? (isRevoked(proxy) ? { revoked: true } : undefined);
}

/** The object at the centre of a proxy's layers, or the value itself when it is no proxy. */
export function innermostTarget(value: object): object | undefined {
  if (!types.isProxy(value)) return value;
  const contents = contentsOf(value);
  if (contents?.objects[0] && !contents.text.includes('Revoked')) return contents.objects[0];
  let inner = value;
  while (types.isProxy(inner)) {
    const parts = proxyParts(inner);
    if (!parts || parts.revoked) return undefined;
    inner = parts.target;
  }
  return inner;
}

export interface PromiseParts {
  state: string;
  result: Reading;
}

function promiseFrom({ text, objects }: Contents): PromiseParts {
  const state = /Promise\]? \{\s*<(pending|rejected)>/.exec(text)?.[1] ?? 'fulfilled';
  const holdsObject = /Promise\]? \{\s*(<rejected> )?\[Circular/.test(text);
  return {
    state,
    result: holdsObject ? valueReading(objects[0]) : { state: 'not-run', reason: 'await it to read it' },
  };
}

/** Far quicker than `promiseParts` for a promise that is not rejected. */
export function rejectionOf(promise: object): { reason: unknown } | undefined {
  const contents = contentsOf(promise);
  if (contents && promiseFrom(contents).state !== 'rejected') return undefined;
  const { state, result } = promiseParts(promise) ?? {};
  return state === 'rejected' && result?.state === 'value' ? { reason: result.value } : undefined;
}

export function promiseParts(promise: object): PromiseParts | undefined {
  if (!isSafeToInspect(promise)) return undefined;
  const contents = contentsOf(promise);
  const listed =
    holdsOnlySafeValues(contents) && isSafeToList(promise)
      ? fromListing(promise, {}, (listing, live) => ({
          state: String(live(internal(listing, '[[PromiseState]]'))),
          result: valueReading(live(internal(listing, '[[PromiseResult]]'))),
        }))
      : undefined;
  return listed ?? (contents && promiseFrom(contents));
}

export interface HiddenEntries {
  total: number;
  /** Undefined when there are too many to fetch: the engine gives all or none. */
  entries: ArrayLike<{ key?: unknown; value: unknown }> | undefined;
}

/** The entries of a WeakMap or WeakSet, or those that a Map or Set iterator has yet to give. */
export function hiddenEntries(collection: object): HiddenEntries | undefined {
  const contents = contentsOf(collection, { showHidden: true });
  const total = contents ? largestCount(contents, 'item') : 0;
  if (total > MOST_HIDDEN_ENTRIES) return { total, entries: undefined };
  if (!isSafeToList(collection)) return undefined;
  return fromListing(collection, {}, (listing, live) => {
    const entries = (live(internal(listing, '[[Entries]]')) ?? []) as ArrayLike<{ value: unknown }>;
    return { total: entries.length, entries };
  });
}

/** The own keys of a long array or typed array that are not indices, without walking the indices. */
export function nonIndexKeys(list: object): PropertyKey[] | undefined {
  const symbols = Object.getOwnPropertySymbols(list);
  if (!isSafeToList(list, symbols) || !isSafeToInspect(list) || !holdsOnlySafeValues(contentsOf(list)))
    return undefined;
  return fromListing(list, {}, ({ result }) => [
    ...result.filter((property) => !property.symbol).map((property) => property.name),
    ...symbols,
  ]);
}
