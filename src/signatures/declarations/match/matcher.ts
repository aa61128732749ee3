import {
  type Callable,
  constructorOf,
  functionName,
  isCallable,
  isNative,
  isObject,
  ownValue,
} from '../../../engine/reflect.js';
import type { Site } from '../../info.js';
import type { DeclaredSignature } from '../declared.js';
import type { Declaration, Graph } from '../graph.js';
import { chainOf, declaredKey, ownEntries } from './keys.js';

/** Where a walk from a module's exports met a function. */
interface Place {
  holder: object;
  shape: number;
  key: string;
}

/** The shapes that an object fits by its members, when it may be judged that way. */
type Fitter = (subject: object) => number[];

function append<Value>(lists: WeakMap<object, Value[]>, key: object, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** The one declaration that all the candidates amount to. */
function agreed(candidates: (Declaration | undefined)[]): Declaration | undefined {
  const found = candidates.filter((candidate) => candidate !== undefined);
  const gist = ({ signatures, type }: Declaration): string => JSON.stringify(signatures?.[0]?.params ?? type);
  return found.every((one) => one === found[0] || gist(one) === gist(found[0] as Declaration)) ? found[0] : undefined;
}

/** An override that takes more than the inherited declaration allows is not described by it. */
function canDescribe(signatures: DeclaredSignature[], fn: Callable): boolean {
  const arity = ownValue(fn, 'length');
  return signatures.some(({ params }) => typeof arity !== 'number' || params.length >= arity || params.at(-1)?.rest);
}

/** Ties live objects and functions to the shapes of one graph. It reads descriptors only, and keeps nothing alive. */
export class Matcher {
  readonly graph: Graph;
  readonly #fitter: Fitter;
  readonly #shapes = new WeakMap<object, number[]>();
  readonly #places = new WeakMap<object, Place[]>();
  /** The prototypes of walked objects, and a site for each of their methods. */
  readonly #heirs = new WeakSet<object>();
  readonly #inheritedSites = new WeakMap<object, Site>();
  readonly #fits = new WeakMap<object, number[]>();

  constructor(graph: Graph, fitter: Fitter) {
    this.graph = graph;
    this.#fitter = fitter;
  }

  /** Records that a value has a shape, and so on down for the members that `entries` lists. */
  walk(value: unknown, shape: number | undefined, entries = ownEntries): void {
    if (shape === undefined || !isObject(value) || this.#shapes.get(value)?.includes(shape)) return;
    append(this.#shapes, value, shape);
    for (const [key, member] of entries(value)) this.walkMember(value, shape, key, member);
    for (const link of chainOf(value).slice(1)) {
      if (!this.#heirs.has(link)) this.#noteInherited(link, value);
    }
  }

  walkMember(holder: object, shape: number, key: string, member: unknown): void {
    if (key === 'constructor') return;
    if (isCallable(member) && !this.#places.get(member)?.some((one) => one.shape === shape && one.key === key)) {
      append(this.#places, member, { holder, shape, key });
    }
    this.walk(member, this.graph.link(shape, key));
  }

  /** Whether a walk has met this value, or a shape was found to fit it. */
  knows(value: object): boolean {
    return this.#shapes.has(value) || this.#places.has(value) || Boolean(this.#fits.get(value)?.length);
  }

  signaturesOf(fn: Callable, given: Site | undefined): DeclaredSignature[] | undefined {
    const all = this.#places.get(fn) ?? [];
    const site = given ?? (all.length === 0 ? this.#inheritedSites.get(fn) : undefined);
    const named = all.filter(({ key }) => key === functionName(fn));
    const places = named.length > 0 ? named : all;
    const fromPlaces = (): DeclaredSignature[] | undefined => this.#fromPlaces(places);
    const fromSite = (): DeclaredSignature[] | undefined => site && this.#fromSite(fn, site);
    // A function that was put somewhere else is still what it is at home.
    const isAway = site !== undefined && !isAtHome(fn, site, places);
    return (isAway ? (fromPlaces() ?? fromSite()) : (fromSite() ?? fromPlaces())) ?? this.#asValue(fn);
  }

  /** What is declared for a site, whatever it holds now. */
  memberAt(site: Site): Declaration | undefined {
    return this.#onHolder(site) ?? this.#onChain(site);
  }

  #noteInherited(holder: object, receiver: object): void {
    this.#heirs.add(holder);
    for (const [key, member] of ownEntries(holder)) {
      if (isCallable(member) && key !== 'constructor') this.#inheritedSites.set(member, { key, holder, receiver });
    }
  }

  #fromPlaces(places: Place[]): DeclaredSignature[] | undefined {
    const declared = places.map(({ shape, key }) => this.graph.member(shape, key)).filter((one) => one?.signatures);
    const hasOneName = places.every(({ key }) => key === places[0]?.key);
    return (hasOneName ? declared[0] : agreed(declared))?.signatures;
  }

  #fromSite(fn: Callable, site: Site): DeclaredSignature[] | undefined {
    if (site.key === 'constructor') return undefined;
    const own = this.#onHolder(site)?.signatures;
    if (own) return own;
    const inherited = this.#onChain(site)?.signatures;
    return inherited && canDescribe(inherited, fn) ? inherited : undefined;
  }

  #onHolder({ holder, key }: Site): Declaration | undefined {
    const name = declaredKey(key);
    if (name === undefined) return undefined;
    const known = this.#shapes.get(holder);
    if (known) return known.map((shape) => this.graph.member(shape, name)).find((one) => one !== undefined);
    // An instance is better known by its class than by its own members.
    const isInstance = chainOf(holder).some((link) => this.#shapes.has(link)) && !constructorOf(holder);
    return isInstance ? undefined : this.#onFits(holder, name);
  }

  #onChain({ holder, receiver, key }: Site): Declaration | undefined {
    const name = declaredKey(key);
    if (name === undefined) return undefined;
    const chain = chainOf(isObject(receiver) ? receiver : holder);
    for (const shape of chain.flatMap((link) => this.#shapes.get(link) ?? [])) {
      const declaration = this.graph.member(shape, name);
      if (declaration) return declaration;
    }
    for (const link of chain) {
      const declaration = this.#shapes.has(link) ? undefined : this.#onFits(link, name);
      if (declaration) return declaration;
    }
    return undefined;
  }

  #onFits(subject: object, key: string): Declaration | undefined {
    return agreed(this.#fitsOf(subject).map((shape) => this.graph.member(shape, key)));
  }

  /** A function as a value in its own right: a module that is a function, a class, or what a factory returned. */
  #asValue(fn: Callable): DeclaredSignature[] | undefined {
    const known = this.#shapes.get(fn)?.map((shape) => this.graph.call(shape)?.signatures);
    return known ? known.find(Boolean) : agreed(this.#fitsOf(fn).map((shape) => this.graph.call(shape)))?.signatures;
  }

  #fitsOf(subject: object): number[] {
    const fits = this.#fits.get(subject) ?? this.#classFits(subject) ?? this.#fitter(subject);
    this.#fits.set(subject, fits);
    return fits;
  }

  /** A class is known by its instances. */
  #classFits(subject: object): number[] | undefined {
    const prototype = isCallable(subject) ? ownValue(subject, 'prototype') : undefined;
    if (!isObject(prototype) || constructorOf(prototype) !== subject) return undefined;
    const instances = this.#shapes.get(prototype) ?? this.#fitsOf(prototype);
    const classes = this.graph.shapes.flatMap((_, shape) =>
      instances.includes(this.graph.link(shape, 'prototype') ?? -1) ? [shape] : [],
    );
    return classes.length > 0 ? classes : undefined;
  }
}

function isAtHome(fn: Callable, { holder, key }: Site, places: Place[]): boolean {
  const here = places.filter((place) => chainOf(holder).includes(place.holder));
  // The engine's own aliases are exact, so its functions go by their names.
  return isNative(fn) ? here.some((place) => place.key === declaredKey(key)) : here.length > 0;
}
