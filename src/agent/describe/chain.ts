import { basename } from 'node:path';
import { types } from 'node:util';
import { builtIns } from '../../host.js';
import { type Location, PLAIN_PROTOTYPE } from '../../protocol/report.js';
import { escapeControls } from '../../text/escape.js';
import { isOfPromptRealm } from '../inspector/bridge.js';
import { innermostTarget } from '../inspector/containers.js';
import { makerName } from '../inspector/listing.js';
import {
  type Callable,
  constructorOf,
  functionName,
  isCallable,
  isClassSyntax,
  isNative,
  isObject,
  ownValue,
  prototypesOf,
  sourceText,
} from '../inspector/reflect.js';
import { locationOf } from '../signatures/index.js';
import { shorten } from './keys.js';
import type { Link } from './view.js';

export const LONGEST_CHAIN = 200;

const HOST_PROTOTYPES = new Set<object>([builtIns.Object.prototype, builtIns.Function.prototype]);

export function nameOfFunction(fn: Callable): string {
  const declared = (): string | undefined =>
    isClassSyntax(fn) ? /^class\s+(?!extends\b)([\p{ID_Continue}$]+)/u.exec(sourceText(fn))?.[1] : undefined;
  return escapeControls(shorten(functionName(fn) || declared() || '(anonymous)'));
}

function prototypeName(prototype: object): string {
  const type = constructorOf(prototype);
  // process.env has a native constructor with no name.
  if (type) return isNative(type) && !functionName(type) ? PLAIN_PROTOTYPE : nameOfFunction(type);
  if (isCallable(prototype)) return nameOfFunction(prototype);
  const tag = ownValue(prototype, Symbol.toStringTag);
  if (typeof tag === 'string' && tag) return escapeControls(shorten(tag));
  // The prototypes that all iterators share have neither constructor nor tag.
  const hasNative = (key: symbol): boolean => {
    const method = ownValue(prototype, key);
    return isCallable(method) && isNative(method) && functionName(method) === `[${key.description}]`;
  };
  if (hasNative(Symbol.iterator)) return 'Iterator';
  return hasNative(Symbol.asyncIterator) ? 'AsyncIterator' : PLAIN_PROTOTYPE;
}

function linkTo(prototype: object): Link {
  if (!types.isProxy(prototype)) return { name: prototypeName(prototype), prototype, type: constructorOf(prototype) };
  const target = innermostTarget(prototype);
  return { name: 'Proxy', prototype, type: target && constructorOf(target) };
}

/** The object whose members a value has: itself, or its proxy's target. Undefined for a primitive or a revoked proxy. */
export function targetOf(value: unknown): object | undefined {
  return isObject(value) ? innermostTarget(value) : undefined;
}

/** A value's prototypes, nearest first. It goes on through a proxy's target, which is how it can come to loop. */
export function chainOf(value: object): Link[] {
  const chain: Link[] = [];
  let holder = innermostTarget(value);
  while (holder && chain.length < LONGEST_CHAIN) {
    const prototype = Reflect.getPrototypeOf(holder);
    if (!prototype || chain.some((link) => link.prototype === prototype)) break;
    chain.push(linkTo(prototype));
    holder = innermostTarget(prototype);
  }
  return chain;
}

/** The name of a value's class, from its real prototype. For a primitive, what `typeof` says. */
export function typeOf(value: unknown): string {
  if (!isObject(value)) return value === null ? 'null' : typeof value;
  if (types.isProxy(value)) return 'Proxy';
  if (types.isModuleNamespaceObject(value)) return 'Module';
  let prototype = Reflect.getPrototypeOf(value);
  for (; prototype && !types.isProxy(prototype); prototype = Reflect.getPrototypeOf(prototype)) {
    // A subclass's prototype is its base class, and that is not what the subclass is an instance of.
    const name = isCallable(prototype) && !constructorOf(prototype) ? PLAIN_PROTOTYPE : prototypeName(prototype);
    if (name !== PLAIN_PROTOTYPE) return name;
  }
  return 'Object';
}

/** Its type, or what `node` calls one of the two kinds of object that would pass for a plain record. */
export function labelOf(value: object): string {
  const type = typeOf(value);
  if (type !== 'Object') return type;
  if (types.isArgumentsObject(value)) return '[Arguments]';
  return Reflect.getPrototypeOf(value) ? type : '[Object: null prototype]';
}

/** Object.prototype or Function.prototype, of any realm. */
export function isShared({ prototype, type, name }: Link): boolean {
  return HOST_PROTOTYPES.has(prototype) || (!!type && isNative(type) && (name === 'Object' || name === 'Function'));
}

export function isForeign(link: Link): boolean {
  return isShared(link) && !HOST_PROTOTYPES.has(link.prototype) && !isOfPromptRealm(link.prototype);
}

export function isBuiltIn({ prototype, type }: Link): boolean {
  return prototype === Buffer.prototype || (type !== undefined && isNative(type));
}

export function locationOfLink({ type, prototype }: Link): Location | undefined {
  const fn = type ?? (typeof prototype === 'function' ? (prototype as () => unknown) : undefined);
  return fn && !isNative(fn) ? locationOf(fn) : undefined;
}

/** `http.Server` extends `net.Server`, and members must say which of the two they come from. */
function qualified(link: Link): string {
  const location = locationOfLink(link);
  if (!location) return link.name;
  const module = /^node:([a-z]\w*)$/.exec(location.file)?.[1];
  return module
    ? `${module}.${link.name}`
    : `${link.name} (${escapeControls(basename(location.file))}:${location.line})`;
}

/** A value's chain with the best names that can be had, at some cost: for the value on view, and not for previews. */
export function namedChainOf(value: object): Link[] {
  const chain = chainOf(value);
  const firstNamed = (name: string): number => chain.findIndex((link) => link.name === name);
  return chain.map((link, index) => {
    if (link.name !== PLAIN_PROTOTYPE) return firstNamed(link.name) < index ? { ...link, name: qualified(link) } : link;
    // `Dog.prototype = Object.create(Animal.prototype)` leaves no property that names Dog.
    const maker = index === 0 && chain.length > 1 && !types.isGeneratorObject(value) && makerName(value);
    return maker && firstNamed(maker) < 0 ? { ...link, name: escapeControls(maker) } : link;
  });
}

export function isNamed({ name, prototype }: Link): boolean {
  return name !== PLAIN_PROTOTYPE && !isCallable(prototype) && !types.isProxy(prototype);
}

export function instancePrototype(fn: Callable): object | undefined {
  const prototype = ownValue(fn, 'prototype');
  return isObject(prototype) ? prototype : undefined;
}

const LONGEST_SEARCHED_SOURCE = 20_000;
const BUILDS_THIS =
  /\bthis(\.[\w$]+|\[[^\]]*\])\s*=(?!=)|\bthis instanceof\b|=\s*this[;,\n]|\.(assign|definePropert\w+)\(this\b/;

const CAPITALISED = /^[_$]*\p{Lu}/u;

/** Any plain function can be called with `new`, so one counts as a class only when its name and its shape both say so. */
export function isClass(fn: unknown): fn is Callable {
  if (!isCallable(fn)) return false;
  if (isClassSyntax(fn)) return true;
  // The name comes first, since V8 makes a function's `prototype` only when it is asked for.
  const prototype = CAPITALISED.test(functionName(fn)) ? instancePrototype(fn) : undefined;
  if (!prototype) return false;
  if (isNative(fn)) return !['Symbol', 'BigInt'].includes(functionName(fn));
  const source = sourceText(fn).slice(0, LONGEST_SEARCHED_SOURCE);
  if (/^(async\s+)?function\s*\*/.test(source)) return false;
  const owner = constructorOf(prototype);
  // A factory may borrow the prototype of what it makes, so that `instanceof` works.
  if (owner && owner !== fn) return BUILDS_THIS.test(source);
  return (
    !owner || prototypesOf(prototype).length > 1 || Reflect.ownKeys(prototype).length > 1 || BUILDS_THIS.test(source)
  );
}
