import { existsSync, readFileSync } from 'node:fs';
import { promisify, types } from 'node:util';
import { builtFile } from '../../../host.js';
import {
  type BuiltInHeader,
  type Declaration,
  type DeclaredSignature,
  type GraphRecord,
  type NamedType,
  RECORDS_PER_PIECE,
  type Shape,
} from '../../../protocol/declarations.js';
import { boundParts, isWrittenInNode } from '../../inspector/functions.js';
import {
  type Callable,
  constructorOf,
  functionName,
  isCallable,
  isNative,
  isObject,
  ownValue,
  sourceText,
} from '../../inspector/reflect.js';
import type { Site } from '../info.js';
import { Fits } from './fit.js';
import { entryOf, Graph, type GraphSource, type MatchedSignature } from './graph.js';
import { Matcher } from './matcher.js';
import { Roots } from './roots.js';
import { outermostVariables, ownEntries, siteAmong, Walk, withPrototypes } from './walk.js';

type Lines = (index: number) => unknown;

/** A file of the index has one JSON value a line. A look needs few of them, so each is parsed when asked for. */
function linesOf(name: string): Lines {
  const lines: unknown[] = readFileSync(builtFile(`declarations/${name}.jsonl`), 'utf8').split('\n');
  return (index) => {
    const line = lines[index];
    if (typeof line === 'string') lines[index] = JSON.parse(line);
    return lines[index];
  };
}

function readIndex(): GraphSource & BuiltInHeader {
  // An agent that was sent to another machine has no index.
  if (!existsSync(builtFile('declarations')))
    return {
      modules: {},
      languageGlobals: [],
      names: () => [],
      types: () => [],
      shape: () => undefined,
      record: () => undefined,
    };
  const lines = linesOf('shapes');
  const pieces: Lines[] = [];
  return {
    ...(lines(0) as BuiltInHeader),
    names: () => lines(1) as (string | null)[],
    types: () => lines(2) as NamedType[],
    shape: (index) => lines(index + 3) as Shape | undefined,
    record(index) {
      const piece = Math.floor(index / RECORDS_PER_PIECE);
      pieces[piece] ??= linesOf(String(piece));
      return pieces[piece](index % RECORDS_PER_PIECE) as GraphRecord | undefined;
    },
  };
}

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
class BuiltInDeclarations {
  readonly #index = readIndex();
  readonly graph = new Graph(this.#index);
  readonly #walk = new Walk(this.graph);
  readonly #matcher = new Matcher(this.#walk, new Fits(this.#walk, { admits: isBuiltInPrototype, needsName: true }));
  readonly #roots = new Roots(this.#walk, this.#index.languageGlobals);

  /** The function must be built in. */
  signaturesOf(fn: Callable, site: Site | undefined, walked: Walked = new Map()): MatchedSignature[] | undefined {
    if (typeof site?.key === 'string' && site.key.startsWith('#')) return undefined;
    const signatures = this.#search(fn, site, walked);
    return signatures && !isPromisifiedStandIn(fn, signatures)
      ? signatures.map((one) => ({ ...one, graph: this.graph }))
      : undefined;
  }

  #search(fn: Callable, site: Site | undefined, walked: Walked): DeclaredSignature[] | undefined {
    // Nothing of the language's is written in JavaScript.
    if (isNative(fn)) for (const maker of [undefined, fn]) this.#roots.walkLanguage(maker);
    if (!this.#walk.hasMet(fn) || !isNative(fn)) this.#walkAround(site, walked);
    if (!this.#walk.hasMet(fn)) this.#roots.walkNamed(functionName(fn));
    return this.#matcher.signaturesOf(fn, site) ?? (site ? undefined : this.#fromOwnClass(fn));
  }

  memberAt(site: Site, walked: Walked): Declaration | undefined {
    this.#roots.walkLanguage();
    this.#walkAround(site, walked);
    return this.#matcher.memberAt(site);
  }

  moduleComment(name: string): string | undefined {
    return entryOf(this.graph.modules, name.replace(/^node:/, ''))?.comment;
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
    for (const link of withPrototypes(receiver)) {
      const owner = isCallable(link) ? link : constructorOf(link);
      if (owner && !this.#walk.hasMet(owner) && isBuiltIn(owner)) this.#roots.walkNamed(functionName(owner));
    }
  }

  #fromOwnClass(fn: Callable): DeclaredSignature[] | undefined {
    const site = siteAmong(fn, [...outermostVariables(fn).values()].filter(isCallable));
    return site && this.signaturesOf(fn, site);
  }
}

let shared: BuiltInDeclarations | undefined;

export function builtInDeclarations(): BuiltInDeclarations {
  shared ??= new BuiltInDeclarations();
  return shared;
}

/** Whether the engine or Node made this function. A polyfill, a mock or a wrapper in its place does not count. */
export function isBuiltIn(fn: Callable): boolean {
  if (types.isProxy(fn)) return false;
  if (!isNative(fn)) return isWrittenInNode(fn);
  const target = boundParts(fn)?.target;
  if (target) return isBuiltIn(target);
  return !(functionName(fn).startsWith('bound ') && sourceText(fn).startsWith('function ()'));
}
