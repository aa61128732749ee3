import { types } from 'node:util';
import { builtIns } from '../../../host.js';
import { closureOf } from '../../inspector/functions.js';
import {
  type Callable,
  constructorOf,
  functionName,
  isCallable,
  isNative,
  isObject,
  ownDescriptor,
  ownKeys,
  ownValue,
  prototypesOf,
} from '../../inspector/reflect.js';
import type { Site } from '../info.js';
import { entryOf, type Graph } from './graph.js';

/** An object with more keys than this is data, and no declaration lists them. */
const MOST_MEMBERS = 5_000;

const wellKnownSymbols = new Map(
  Object.getOwnPropertyNames(builtIns.Symbol).map((name) => [ownValue(builtIns.Symbol, name), `@@${name}`]),
);

/** A live key as the graph spells it. Undefined for a symbol that no declaration can name. */
export function declaredKey(key: string | symbol): string | undefined {
  return typeof key === 'string' ? key : wellKnownSymbols.get(key);
}

/** An object's own keys and data values. Elements are never declared, and there may be millions. */
export function ownEntries(holder: object): [key: string, value: unknown][] {
  if (types.isProxy(holder) || ArrayBuffer.isView(holder)) return [];
  if ((Array.isArray(holder) || types.isStringObject(holder)) && holder.length > 0) return [];
  const keys = ownKeys(holder) ?? [];
  const entries: [string, unknown][] = [];
  if (keys.length > MOST_MEMBERS) return entries;
  for (const key of keys) {
    const name = declaredKey(key);
    if (name !== undefined) entries.push([name, ownValue(holder, key)]);
  }
  return entries;
}

/** True for the `Object.prototype` and `Function.prototype` of any realm. */
function isRootPrototype(link: object): boolean {
  const owner = constructorOf(link);
  return owner !== undefined && isNative(owner) && (isCallable(link) || Reflect.getPrototypeOf(link) === null);
}

/** An object and its prototypes, without those that everything has. */
export function withPrototypes(value: object): object[] {
  return [value, ...prototypesOf(value).filter((link) => !isRootPrototype(link))];
}

/** The getter under a key, when it may be an export: a bundler writes an inner module as a plain object of getters. */
export function exportGetter(holder: object, key: string | symbol): Callable | undefined {
  const { get, set } = ownDescriptor(holder, key) ?? {};
  return get && !set && !constructorOf(holder) && withPrototypes(holder).length === 1 ? get : undefined;
}

/** The links of a site's receiver that come before its holder. None when one of them has the member too. */
export function linksBelow({ receiver, holder, key }: Site): object[] {
  const links = isObject(receiver) ? withPrototypes(receiver) : [];
  const below = links.slice(0, Math.max(0, links.indexOf(holder)));
  return below.some((link) => ownDescriptor(link, key)) ? [] : below;
}

/** A large bundle has tens of thousands of variables in one scope. */
const MOST_NEIGHBOURS = 1_000;

/** The variables that a function can see, with a module's own in place of inner ones of the same name. */
export function outermostVariables(fn: Callable): Map<string, unknown> {
  return new Map((closureOf(fn) ?? []).flatMap(({ variables }) => Object.entries(variables)));
}

/** Finds a site for a method that was handed over without one, among some objects and their `prototype`s. */
export function siteAmong(fn: Callable, neighbours: unknown[]): Site | undefined {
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

/** Where a walk met a function. */
export interface Occurrence {
  holder: object;
  shape: number;
  key: string;
}

/** What is known by identity: the result of walking live exports beside their declared shapes. */
export class Walk {
  readonly graph: Graph;
  readonly #shapes = new WeakMap<object, number[]>();
  readonly #occurrences = new WeakMap<object, Occurrence[]>();
  readonly #seenPrototypes = new WeakSet<object>();
  /** Walked objects that between them inherit from every prototype seen. */
  readonly #heirs: WeakRef<object>[] = [];

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** Records that a value has a shape, and so on down for the members that `entries` lists. */
  visit(value: unknown, shape: number | undefined, entries = ownEntries): void {
    if (shape === undefined || !isObject(value) || this.#shapes.get(value)?.includes(shape)) return;
    this.#shapes.set(value, [...this.shapesOf(value), shape]);
    const members = entries(value).filter(([key, member]) => isObject(member) && key !== 'constructor');
    // All occurrences come before any descent, so that a cycle back to this value under another shape comes second.
    for (const [key, member] of members) this.#noteOccurrence(member, { holder: value, shape, key });
    const links = this.graph.links(shape);
    for (const [key, member] of members) this.visit(member, entryOf(links, key));
    this.#noteHeir(value);
  }

  visitMember(member: unknown, occurrence: Occurrence): void {
    this.#noteOccurrence(member, occurrence);
    this.visit(member, this.graph.link(occurrence.shape, occurrence.key));
  }

  hasMet(value: object): boolean {
    return this.#shapes.has(value) || this.#occurrences.has(value);
  }

  shapesOf(value: object): number[] {
    return this.#shapes.get(value) ?? [];
  }

  occurrencesOf(fn: object): Occurrence[] {
    return this.#occurrences.get(fn) ?? [];
  }

  /** For a method on a prototype that has no shape of its own: a walked object that inherits it. */
  inheritedSiteOf(fn: Callable): Site | undefined {
    if (this.#occurrences.has(fn)) return undefined;
    const key = functionName(fn);
    for (const receiver of this.#heirs.map((heir) => heir.deref()).filter(isObject)) {
      const holder = prototypesOf(receiver).find((link) => ownValue(link, key) === fn);
      if (holder) return { key, holder, receiver };
    }
    return undefined;
  }

  #noteOccurrence(member: unknown, occurrence: Occurrence): void {
    if (!isCallable(member)) return;
    const occurrences = this.#occurrences.get(member);
    if (!occurrences) this.#occurrences.set(member, [occurrence]);
    else if (occurrences.every(({ shape, key }) => shape !== occurrence.shape || key !== occurrence.key))
      occurrences.push(occurrence);
  }

  #noteHeir(value: object): void {
    const [prototype] = prototypesOf(value);
    if (!prototype || this.#seenPrototypes.has(prototype)) return;
    this.#seenPrototypes.add(prototype);
    this.#heirs.push(new WeakRef(value));
  }
}
