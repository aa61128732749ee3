import { type Callable, functionName, isCallable, isObject, ownValue, prototypesOf } from '../../../engine/reflect.js';
import type { Site } from '../../info.js';
import { entryOf, type Graph } from '../graph.js';
import { ownEntries } from './keys.js';

/** Where a walk met a function. */
export interface Place {
  holder: object;
  shape: number;
  key: string;
}

/** What is known by identity: the result of walking live exports beside their declared shapes. */
export class Walk {
  readonly graph: Graph;
  readonly #shapes = new WeakMap<object, number[]>();
  readonly #places = new WeakMap<object, Place[]>();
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
    const members = entries(value).filter((entry) => isObject(entry[1]) && entry[0] !== 'constructor');
    // All places come before any descent, so that a cycle back to this value under another shape comes second.
    for (const { 0: key, 1: member } of members) this.#notePlace(member, { holder: value, shape, key });
    const links = members.length > 0 ? this.graph.links(shape) : undefined;
    if (links) for (const { 0: key, 1: member } of members) this.visit(member, entryOf(links, key));
    this.#noteHeir(value);
  }

  visitMember(member: unknown, place: Place): void {
    this.#notePlace(member, place);
    this.visit(member, this.graph.link(place.shape, place.key));
  }

  hasMet(value: object): boolean {
    return this.#shapes.has(value) || this.#places.has(value);
  }

  shapesOf(value: object): number[] {
    return this.#shapes.get(value) ?? [];
  }

  placesOf(fn: object): Place[] {
    return this.#places.get(fn) ?? [];
  }

  /** For a method on a prototype that has no shape of its own: a walked object that inherits it. */
  inheritedSiteOf(fn: Callable): Site | undefined {
    if (this.#places.has(fn)) return undefined;
    const key = functionName(fn);
    for (const receiver of this.#heirs.map((heir) => heir.deref()).filter(isObject)) {
      const holder = prototypesOf(receiver).find((link) => ownValue(link, key) === fn);
      if (holder) return { key, holder, receiver };
    }
    return undefined;
  }

  #notePlace(member: unknown, place: Place): void {
    if (!isCallable(member)) return;
    const places = this.#places.get(member);
    if (!places) this.#places.set(member, [place]);
    else if (places.every(({ shape, key }) => shape !== place.shape || key !== place.key)) places.push(place);
  }

  #noteHeir(value: object): void {
    const [prototype] = prototypesOf(value);
    if (!prototype || this.#seenPrototypes.has(prototype)) return;
    this.#seenPrototypes.add(prototype);
    this.#heirs.push(new WeakRef(value));
  }
}
