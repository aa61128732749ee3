import type { Declaration } from '../../../protocol/declarations.js';
import { type Callable, classNameOf, constructorOf, isCallable, isObject, ownValue } from '../../inspector/reflect.js';
import { parseFunction } from '../from-source.js';
import { entryOf, type Graph } from './graph.js';
import { exportGetter, ownEntries, type Walk, withPrototypes } from './walk.js';

// An object that no export leads to is known by its members, and by its class's name where that helps.

interface LiveMembers {
  /** Every key it answers to. */
  keys: Set<string>;
  /** The public methods of the nearest links that have any: what a fitting shape must explain. */
  methods: [key: string, fn?: Callable][];
  className: string | undefined;
}

const FEWEST_TELLING_METHODS = 3;
/** A name counts as much as this many members. */
const WEIGHT_OF_NAME = 8;
/** An unrelated shape with this share of the best score is as likely to be the right one. */
const CLOSE_SCORE = 0.9;

function liveMembersOf(subject: object, className: string | undefined): LiveMembers {
  const live: LiveMembers = { keys: new Set(), methods: [], className };
  for (const link of withPrototypes(subject)) {
    const entries = ownEntries(link);
    for (const [key] of entries) live.keys.add(key);
    if (live.methods.length >= FEWEST_TELLING_METHODS) continue;
    for (const [key, value] of entries) {
      if (isCallable(value) && key !== 'constructor' && !key.startsWith('_')) live.methods.push([key, value]);
    }
  }
  const names = [...live.keys].filter((key) => !/^(_|@@)/.test(key));
  // A getter's function is not at hand, so an inner module of a bundle is known by its keys.
  if (names.length > 0 && names.every((key) => exportGetter(subject, key))) live.methods = names.map((key) => [key]);
  return live;
}

function nameOrTagOf(prototype: object): string | undefined {
  const tag = ownValue(prototype, Symbol.toStringTag);
  // Iterators and generators have a tag, such as 'Array Iterator', and no named class.
  return classNameOf(prototype) || (typeof tag === 'string' ? tag.replaceAll(' ', '') : undefined);
}

/** An API with promises has the method names of its twin with callbacks, and shows itself by taking no callback. */
function ignoresCallback(fn: Callable, { signatures = [] }: Declaration = {}): boolean {
  const places = signatures.map(({ params }) =>
    params.findIndex(({ type, optional }) => !optional && /^\(.*=>/.test(type ?? '')),
  );
  if (places.length === 0 || places.includes(-1)) return false;
  const { params, isOpen } = parseFunction(fn).overload;
  return !isOpen && !params.at(-1)?.rest && params.length <= Math.min(...places);
}

/** As the class `PromisePool` is after the type `Pool`. */
function isNamedAfter({ className = '' }: LiveMembers, typeName = ''): boolean {
  return /^[A-Z]/.test(typeName) && className.endsWith(typeName);
}

/** How well a shape fits. Zero or less when it does not. */
function scoreOf(graph: Graph, shape: number, live: LiveMembers, isNamesake: boolean): number {
  const { methods, others } = graph.members(shape);
  const promised = Object.keys(methods);
  const kept = promised.filter((key) => live.keys.has(key)).length;
  const explained = live.methods.filter(([key]) => Object.hasOwn(methods, key) || Object.hasOwn(others, key)).length;
  const keptShare = promised.length > 0 ? kept / promised.length : 0;
  const explainedShare = live.methods.length > 0 ? explained / live.methods.length : 0;
  // A type may promise far more than its objects have, as a `Pool` that is declared as a whole `Connection`.
  const isKin = explainedShare === 1 && explained >= FEWEST_TELLING_METHODS && isNamedAfter(live, graph.nameOf(shape));
  const fits = isNamesake
    ? keptShare >= 0.75 || explainedShare >= 0.5
    : (keptShare >= 0.75 && explainedShare >= 0.4 && explained >= FEWEST_TELLING_METHODS) ||
      (keptShare === 1 && explainedShare === 1 && kept >= 2) ||
      isKin;
  if (!fits || live.methods.some(([key, fn]) => fn && ignoresCallback(fn, graph.member(shape, key)))) return 0;
  const present = kept + Object.keys(others).filter((key) => live.keys.has(key)).length;
  return Math.max(1, present - (promised.length - kept)) + (isNamesake ? WEIGHT_OF_NAME : 0);
}

/** Whether two shapes have most methods from the same declarations, as a class and its base do. */
function areRelated(graph: Graph, one: number, other: number): boolean {
  const [mine, theirs] = [graph.members(one).methods, Object.entries(graph.members(other).methods)];
  return theirs.filter(([key, record]) => entryOf(mine, key) === record).length * 2 >= theirs.length;
}

export interface FitRules {
  /** Whether an object may be judged at all. */
  admits(subject: object): boolean;
  /** Whether a shape must also have the name of the object's class. */
  needsName: boolean;
}

/** Finds the shapes that fit an object best: none when nothing fits well, and several when it is close. */
export class Fits {
  readonly #walk: Walk;
  readonly #rules: FitRules;
  readonly #found = new WeakMap<object, number[]>();

  constructor(walk: Walk, rules: FitRules) {
    this.#walk = walk;
    this.#rules = rules;
  }

  of(subject: object): number[] {
    const fits = this.#found.get(subject) ?? this.#ofClass(subject) ?? this.#byMembers(subject);
    this.#found.set(subject, fits);
    return fits;
  }

  hasFitted(subject: object): boolean {
    return Boolean(this.#found.get(subject)?.length);
  }

  /** A class is known by its instances. Its name must agree, since a subclass fits its base's shape too. */
  #ofClass(subject: object): number[] | undefined {
    const prototype = isCallable(subject) ? ownValue(subject, 'prototype') : undefined;
    if (!isObject(prototype) || constructorOf(prototype) !== subject) return undefined;
    const { graph } = this.#walk;
    const namesakes = this.of(prototype).filter((shape) => graph.nameOf(shape) === nameOrTagOf(prototype));
    const instances = new Set<number | undefined>([...this.#walk.shapesOf(prototype), ...namesakes]);
    if (instances.size === 0) return undefined;
    const classes = graph.allShapes().filter((shape) => instances.has(graph.link(shape, 'prototype')));
    return classes.length > 0 ? classes : undefined;
  }

  #byMembers(subject: object): number[] {
    if (!this.#rules.admits(subject)) return [];
    const { graph } = this.#walk;
    const name = nameOrTagOf(subject);
    const namesakes = name === undefined ? [] : graph.shapesNamed(name);
    if (this.#rules.needsName && namesakes.length === 0) return [];
    const live = liveMembersOf(subject, name);
    // Instances often have methods named like their class's statics, and with other parameters.
    const statics = withPrototypes(subject).flatMap((link) => this.#walk.shapesOf(constructorOf(link) ?? {}));
    const candidates = !this.#rules.needsName && live.methods.length > 1 ? graph.allShapes() : namesakes;
    const scored = candidates
      .filter((shape) => !statics.includes(shape))
      .map((shape) => ({ shape, score: scoreOf(graph, shape, live, namesakes.includes(shape)) }));
    const highest = scored.reduce((most, { score }) => Math.max(most, score), 1);
    const reaching = (least: number): number[] =>
      scored.filter(({ score }) => score >= least).map(({ shape }) => shape);
    const best = reaching(highest);
    // A type with no name that ties with a named one is mostly that one again, with something mixed in.
    const named = best.filter((shape) => graph.nameOf(shape));
    const winners = named.length > 0 ? named : best;
    const close = reaching(highest * CLOSE_SCORE);
    return [...winners, ...close.filter((shape) => !winners.some((winner) => areRelated(graph, winner, shape)))];
  }
}
