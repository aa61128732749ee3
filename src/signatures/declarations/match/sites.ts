import { types } from 'node:util';
import { closureOf } from '../../../engine/functions.js';
import { type Callable, isObject, ownValue } from '../../../engine/reflect.js';
import type { Site } from '../../info.js';
import { ownEntries } from './keys.js';

/** A large bundle has tens of thousands of variables in one scope. */
const MOST_NEIGHBOURS = 1_000;

/** The variables that a function can see, with a module's own in place of inner ones of the same name. */
export function outermostVariables(fn: Callable): Map<string, unknown> {
  return new Map((closureOf(fn) ?? []).flatMap(({ variables }) => Object.entries(variables)));
}

/** Finds a site for a method that was handed over without one, among some objects and their `prototype`s. */
export function findSite(fn: Callable, neighbours: unknown[]): Site | undefined {
  const holders = neighbours
    .filter(isObject)
    .slice(0, MOST_NEIGHBOURS)
    .flatMap((neighbour) => [ownValue(neighbour, 'prototype'), neighbour])
    .filter(isObject);
  for (const holder of holders) {
    if (types.isProxy(holder) || ownValue(holder, 'globalThis') === holder) continue;
    const key = ownEntries(holder).find(([name, value]) => value === fn && name !== 'constructor')?.[0];
    if (key !== undefined) return { key, holder, receiver: holder };
  }
  return undefined;
}
