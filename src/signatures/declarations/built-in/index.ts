import { promisify } from 'node:util';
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
import { type Declaration, entryOf, Graph, type NodeClass } from '../graph.js';
import { Fits } from '../match/fit.js';
import { chainOf, ownEntries } from '../match/keys.js';
import { Matcher } from '../match/matcher.js';
import { findSite, outermostVariables } from '../match/sites.js';
import { Walk } from '../match/walk.js';
import { readIndex } from './index-files.js';
import { isBuiltIn } from './origin.js';
import { Roots } from './roots.js';

/** Whether Node made this prototype, so that its class's name can be believed. */
function isBuiltInPrototype(subject: object): boolean {
  const owner = constructorOf(subject);
  if (owner) return isBuiltIn(owner);
  if (ownValue(subject, Symbol.toStringTag) === undefined) return false;
  const methods = ownEntries(subject)
    .map(([, value]) => value)
    .filter(isCallable);
  return methods.length > 0 && methods.every(isBuiltIn);
}

/** `util.promisify` makes a function that has Node for its author and the original's name. */
function isPromisifiedStandIn(fn: Callable, signatures: DeclaredSignature[]): boolean {
  return ownValue(fn, promisify.custom) === fn && !signatures.some(({ returns }) => returns?.startsWith('Promise'));
}

/** The holders whose surroundings one look at a value has walked, and for which receiver. */
export type Walked = Map<object, object>;

/** The declarations of ECMAScript, Intl, Node's modules and Node's web globals. */
class BuiltIns {
  readonly #index = readIndex();
  readonly #graph = new Graph(this.#index);
  readonly #walk = new Walk(this.#graph);
  readonly #matcher = new Matcher(this.#walk, new Fits(this.#walk, { admits: isBuiltInPrototype, needsName: true }));
  readonly #roots = new Roots(this.#walk, this.#index.languageGlobals);

  /** The function must be built in. */
  signaturesOf(fn: Callable, site: Site | undefined, walked: Walked = new Map()): DeclaredSignature[] | undefined {
    if (typeof site?.key === 'string' && site.key.startsWith('#')) return undefined;
    const signatures = (site && this.#matcher.signaturesAtHome(fn, site)) ?? this.#search(fn, site, walked);
    return signatures && !isPromisifiedStandIn(fn, signatures) ? signatures : undefined;
  }

  #search(fn: Callable, site: Site | undefined, walked: Walked): DeclaredSignature[] | undefined {
    // Nothing of the language's is written in JavaScript.
    if (isNative(fn) && !this.#isAtHomeInLanguage(fn, site))
      for (const maker of [undefined, fn]) this.#roots.walkLanguage(maker);
    if (!this.#walk.hasMet(fn) || !isNative(fn)) this.#walkAround(site, walked);
    if (!this.#walk.hasMet(fn)) this.#roots.walkNamed(functionName(fn));
    return this.#matcher.signaturesOf(fn, site) ?? (site ? undefined : this.#fromOwnClass(fn));
  }

  memberAt(site: Site, walked: Walked): Declaration | undefined {
    this.#roots.walkLanguage();
    this.#walkAround(site, walked);
    return this.#matcher.memberAt(site);
  }

  /** What a class of Node's declares for its instances. */
  inherited({ module, name }: NodeClass, key: string): Declaration | undefined {
    const exports = entryOf(this.#graph.modules, module)?.shape;
    const owner = exports !== undefined && name ? this.#graph.link(exports, name) : exports;
    const instances = owner === undefined ? undefined : this.#graph.link(owner, 'prototype');
    return instances === undefined ? undefined : this.#graph.member(instances, key);
  }

  moduleComment(name: string): string | undefined {
    return entryOf(this.#graph.modules, name.replace(/^node:/, ''))?.comment;
  }

  /** A method that is where the engine put it needs only its own global walked, and not the whole language. */
  #isAtHomeInLanguage(fn: Callable, site: Site | undefined): boolean {
    if (!site || !this.#roots.walkOwnerOf(site.holder)) return false;
    const name = functionName(fn).replace(/^\[Symbol\.(\w+)\]$/, '@@$1');
    return this.#walk.placesOf(fn).some(({ holder, key }) => holder === site.holder && key === name);
  }

  /** A class's name leads straight to it. Anything else may be anywhere in the loaded modules. */
  #walkAround(site: Site | undefined, walked: Walked): void {
    if (!site) {
      this.#roots.walkModules();
      return;
    }
    const { holder } = site;
    const receiver = isObject(site.receiver) ? site.receiver : holder;
    if (walked.get(holder) === receiver) return;
    walked.set(holder, receiver);
    const holderClass = constructorOf(holder);
    if (!holderClass || !isBuiltIn(holderClass)) this.#roots.walkModules();
    for (const link of chainOf(receiver)) {
      const owner = isCallable(link) ? link : constructorOf(link);
      if (owner && !this.#walk.hasMet(owner) && isBuiltIn(owner)) this.#roots.walkNamed(functionName(owner));
    }
  }

  #fromOwnClass(fn: Callable): DeclaredSignature[] | undefined {
    const site = findSite(fn, [...outermostVariables(fn).values()].filter(isCallable));
    return site && this.signaturesOf(fn, site);
  }
}

let shared: BuiltIns | undefined;

export function builtIns(): BuiltIns {
  shared ??= new BuiltIns();
  return shared;
}
