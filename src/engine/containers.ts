import { types } from 'node:util';
import { type Reading, valueReading } from './guard.js';
import { fromListing, type Listing } from './listing.js';
import { type Glimpse, isPeekable, largestCount, peek } from './peek.js';
import { isObject } from './reflect.js';
import { isSafeToHandle, isSafeToList, LONGEST_HANDLED_STRING } from './screen.js';

// What promises, proxies, weak collections and iterators hold, which reflection cannot reach.

const MOST_HIDDEN_ENTRIES = 50_000;

function internal({ internalProperties }: Listing, name: string) {
  return internalProperties?.find((property) => property.name === name)?.value;
}

function holdsOnlySafeValues(glimpse: Glimpse | undefined): boolean {
  return (
    !glimpse || (glimpse.objects.every(isSafeToHandle) && largestCount(glimpse, 'character') <= LONGEST_HANDLED_STRING)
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
  const glimpse = peek(proxy);
  const [target, handler, deeper] = glimpse?.objects ?? [];
  if (target && handler && !deeper) return { revoked: false, target, handler };
  const listed = holdsOnlySafeValues(glimpse)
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
  const glimpse = peek(value);
  if (glimpse?.objects[0] && !glimpse.text.includes('Revoked')) return glimpse.objects[0];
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

function glimpsedPromise({ text, objects }: Glimpse): PromiseParts {
  const state = /Promise\]? \{\s*<(pending|rejected)>/.exec(text)?.[1] ?? 'fulfilled';
  const holdsObject = /Promise\]? \{\s*(<rejected> )?\[Circular/.test(text);
  return {
    state,
    result: holdsObject ? valueReading(objects[0]) : { state: 'not-run', reason: 'await it to read it' },
  };
}

export function promiseParts(promise: object): PromiseParts | undefined {
  if (!isPeekable(promise)) return undefined;
  const glimpse = peek(promise);
  const listed =
    holdsOnlySafeValues(glimpse) && isSafeToList(promise, Reflect.ownKeys(promise))
      ? fromListing(promise, {}, (listing, live) => ({
          state: String(live(internal(listing, '[[PromiseState]]'))),
          result: valueReading(live(internal(listing, '[[PromiseResult]]'))),
        }))
      : undefined;
  return listed ?? (glimpse && glimpsedPromise(glimpse));
}

export interface HiddenEntries {
  total: number;
  /** Undefined when there are too many to fetch: the engine gives all or none. */
  entries: ArrayLike<{ key?: unknown; value: unknown }> | undefined;
}

/** The entries of a WeakMap or WeakSet, or those that a Map or Set iterator has yet to give. */
export function hiddenEntries(collection: object): HiddenEntries | undefined {
  const glimpse = peek(collection, { showHidden: true });
  const total = glimpse ? largestCount(glimpse, 'item') : 0;
  if (total > MOST_HIDDEN_ENTRIES) return { total, entries: undefined };
  if (!isSafeToList(collection, Reflect.ownKeys(collection))) return undefined;
  return fromListing(collection, {}, (listing, live) => {
    const entries = (live(internal(listing, '[[Entries]]')) ?? []) as ArrayLike<{ value: unknown }>;
    return { total: entries.length, entries };
  });
}

/** The own keys of a long array or typed array that are not indices, without walking the indices. */
export function nonIndexKeys(list: object): PropertyKey[] | undefined {
  const symbols = Object.getOwnPropertySymbols(list);
  if (!isSafeToList(list, symbols) || !isPeekable(list) || !holdsOnlySafeValues(peek(list))) return undefined;
  return fromListing(list, {}, ({ result }) => [
    ...result.filter((property) => !property.symbol).map((property) => property.name),
    ...symbols,
  ]);
}
