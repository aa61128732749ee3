import type { Declaration, DeclaredSignature } from '../../../protocol/declarations.js';
import { type Callable, constructorOf, functionName, isNative, isObject, ownValue } from '../../inspector/reflect.js';
import type { Site } from '../info.js';
import type { Fits } from './fit.js';
import type { Graph } from './graph.js';
import { declaredKey, linksBelow, type Occurrence, type Walk, withPrototypes } from './walk.js';

/** What all the candidates agree on: a whole declaration, its parameters alone, or nothing. */
function agreed(candidates: (Declaration | undefined)[]): Declaration | undefined {
  const [first, ...others] = candidates.filter((candidate) => candidate !== undefined);
  if (!first) return undefined;
  const agreeOn = (part: (declaration: Declaration) => unknown): boolean =>
    others.every((other) => JSON.stringify(part(other)) === JSON.stringify(part(first)));
  if (!agreeOn(({ signatures, type }) => [signatures?.[0]?.params, type])) return undefined;
  if (agreeOn(({ signatures }) => signatures?.[0]?.returns)) return first;
  return { signatures: first.signatures?.map(({ returns: _, ...signature }) => signature) };
}

/** An override that takes more than the inherited declaration allows is not described by it. */
function canDescribe(signatures: DeclaredSignature[], fn: Callable): boolean {
  const arity = ownValue(fn, 'length');
  return signatures.some(({ params }) => typeof arity !== 'number' || params.length >= arity || params.at(-1)?.rest);
}

function isAtHome(fn: Callable, { holder, key }: Site, occurrences: Occurrence[]): boolean {
  // The engine's own aliases are exact, so its functions go by their names.
  const fitting = isNative(fn) ? occurrences.filter((occurrence) => occurrence.key === declaredKey(key)) : occurrences;
  if (fitting.some((occurrence) => occurrence.holder === holder)) return true;
  const chain = withPrototypes(holder);
  return fitting.some((occurrence) => chain.includes(occurrence.holder));
}

/** Picks the declaration for a live function or member: by identity where a walk has met it, and otherwise by fit. */
export class Matcher {
  readonly #graph: Graph;
  readonly #walk: Walk;
  readonly #fits: Fits;

  constructor(walk: Walk, fits: Fits) {
    this.#graph = walk.graph;
    this.#walk = walk;
    this.#fits = fits;
  }

  signaturesOf(fn: Callable, site = this.#walk.inheritedSiteOf(fn)): DeclaredSignature[] | undefined {
    const all = this.#walk.occurrencesOf(fn);
    const name = functionName(fn);
    const named = all.filter(({ key }) => key === name);
    const occurrences = named.length > 0 ? named : all;
    const fromOccurrences = (): DeclaredSignature[] | undefined => this.#fromOccurrences(occurrences);
    const fromSite = (): DeclaredSignature[] | undefined => site && this.#fromSite(fn, site);
    // A function that was put somewhere else is still what it is at home.
    // One that has only been met under other names is at home under its own, or on a prototype.
    const isBorrowed = named.length === 0 && (site?.key === name || site?.holder !== site?.receiver);
    const isAway = site !== undefined && !isBorrowed && !isAtHome(fn, site, occurrences);
    return (isAway ? (fromOccurrences() ?? fromSite()) : (fromSite() ?? fromOccurrences())) ?? this.#asValue(fn);
  }

  /** What is declared for a site, whatever it holds now. */
  memberAt(site: Site): Declaration | undefined {
    const key = declaredKey(site.key);
    return key === undefined
      ? undefined
      : (this.#onSubclass(site, key) ?? this.#onHolder(site, key) ?? this.#onChain(site, key));
  }

  #fromOccurrences(occurrences: Occurrence[]): DeclaredSignature[] | undefined {
    const declared = occurrences
      .map(({ shape, key }) => this.#graph.member(shape, key))
      .filter((one) => one?.signatures);
    const hasOneName = occurrences.every(({ key }) => key === occurrences[0]?.key);
    if (!hasOneName) return agreed(declared)?.signatures;
    const name = occurrences[0]?.key;
    const isName = name !== 'default' && !name?.startsWith('@@');
    return declared[0]?.signatures?.map((signature) => (isName ? { ...signature, name } : signature));
  }

  #fromSite(fn: Callable, site: Site): DeclaredSignature[] | undefined {
    const key = declaredKey(site.key);
    if (key === undefined || key === 'constructor') return undefined;
    const own = (this.#onSubclass(site, key) ?? this.#onHolder(site, key))?.signatures;
    if (own) return own;
    const inherited = this.#onChain(site, key)?.signatures;
    return inherited && canDescribe(inherited, fn) ? inherited : undefined;
  }

  /** A subclass may declare an inherited method again, as an emitter does `on` for its own events. */
  #onSubclass(site: Site, key: string): Declaration | undefined {
    for (const link of linksBelow(site)) {
      const declaration = this.#byIdentity([link], key) ?? (constructorOf(link) && this.#byFit([link], key));
      if (declaration) return declaration;
    }
    return undefined;
  }

  #onHolder({ holder }: Site, key: string): Declaration | undefined {
    if (this.#isMet(holder)) return this.#byIdentity([holder], key);
    // An instance is better known by its class than by its own members.
    return withPrototypes(holder).some((link) => this.#isMet(link)) && !constructorOf(holder)
      ? undefined
      : this.#byFit([holder], key);
  }

  #onChain({ holder, receiver }: Site, key: string): Declaration | undefined {
    const chain = withPrototypes(isObject(receiver) ? receiver : holder);
    // A declared class that leaves out a method of its own keeps it internal. A look-alike's would be another's.
    const isInternal = holder === chain[1] && constructorOf(holder) && this.#isMet(holder);
    return this.#byIdentity(chain, key) ?? (isInternal ? undefined : this.#byFit(chain, key));
  }

  #isMet(link: object): boolean {
    return this.#walk.shapesOf(link).length > 0;
  }

  #byIdentity(links: object[], key: string): Declaration | undefined {
    for (const link of links) {
      for (const shape of this.#walk.shapesOf(link)) {
        const declaration = this.#graph.member(shape, key);
        if (declaration) return declaration;
      }
    }
    return undefined;
  }

  #byFit(links: object[], key: string): Declaration | undefined {
    for (const link of links.filter((one) => !this.#isMet(one))) {
      const declaration = agreed(this.#fits.of(link).map((shape) => this.#graph.member(shape, key)));
      if (declaration) return declaration;
    }
    return undefined;
  }

  /** A function as a value in its own right: a module that is a function, a class, or what a factory returned. */
  #asValue(fn: Callable): DeclaredSignature[] | undefined {
    const calls = (shapes: number[]): (Declaration | undefined)[] => shapes.map((shape) => this.#graph.call(shape));
    const known = this.#walk.shapesOf(fn);
    if (known.length === 0) return agreed(calls(this.#fits.of(fn)))?.signatures;
    const { signatures, name } = calls(known).find(Boolean) ?? {};
    const isMinified = functionName(fn).length <= 2;
    return name && isMinified ? signatures?.map((signature) => ({ ...signature, name })) : signatures;
  }
}
