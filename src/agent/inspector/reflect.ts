import { types } from 'node:util';
import { builtIns, host } from '../../host.js';
import { callGuarded } from './guard.js';

// Reads that never let a value's code have an effect. They use descriptors only, and stop at a proxy. Where even
// reflection can run code, it goes under the guard.

export type Callable = (...args: never[]) => unknown;

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function isCallable(value: unknown): value is Callable {
  return typeof value === 'function';
}

/** The prototypes of a value, nearest first. A proxy ends the list, since asking it for more would run a trap. */
export function prototypesOf(value: object): object[] {
  const chain: object[] = [];
  let link: object | null = value;
  while (!types.isProxy(link)) {
    link = Reflect.getPrototypeOf(link);
    if (link === null) break;
    chain.push(link);
  }
  return chain;
}

const MS_FOR_REFLECTION = 100;
const ANONYMOUS_NATIVE = 'function () { [native code] }';
const templatePrototypes = new WeakMap<object, boolean>();

/**
 * The global of a `vm` context passes each question on to the object that the context was made from, which may be a
 * proxy or have getters. Nothing names such a global, but Node makes it from a template with an anonymous constructor.
 */
function isContextGlobal(value: object): boolean {
  const prototype = Reflect.getPrototypeOf(value);
  if (!prototype || prototype === builtIns.Object.prototype || types.isProxy(prototype)) return false;
  if (!templatePrototypes.has(prototype)) {
    const [root, beyond] = prototypesOf(prototype);
    const isInOtherRealm = root && !beyond && root !== builtIns.Object.prototype;
    const type: unknown = isInOtherRealm && ownValue(prototype, 'constructor');
    templatePrototypes.set(prototype, isCallable(type) && sourceText(type) === ANONYMOUS_NATIVE);
  }
  return templatePrototypes.get(prototype) as boolean;
}

/** Whether asking an object about its properties can run code. */
export function isIntercepted(value: object): boolean {
  return types.isProxy(value) || isContextGlobal(value);
}

function reflectGuarded<Result>(reflect: (...args: never[]) => Result, ...args: unknown[]): Result | undefined {
  const reading = callGuarded(reflect, undefined, args, MS_FOR_REFLECTION);
  return reading.state === 'value' ? (reading.value as Result) : undefined;
}

/** Undefined when they cannot be listed without harm. */
export function ownKeys(holder: object): (string | symbol)[] | undefined {
  if (types.isProxy(holder)) return undefined;
  return isContextGlobal(holder) ? reflectGuarded(Reflect.ownKeys, holder) : Reflect.ownKeys(holder);
}

export function enumerableNames(holder: object): string[] {
  if (!isIntercepted(holder)) return Object.keys(holder);
  const names = (ownKeys(holder) ?? []).filter((key) => typeof key === 'string');
  return names.filter((name) => ownDescriptor(holder, name)?.enumerable);
}

export function hasOwn(holder: object, key: PropertyKey): boolean {
  return isIntercepted(holder) ? ownDescriptor(holder, key) !== undefined : Object.hasOwn(holder, key);
}

export function ownDescriptor(holder: object, key: PropertyKey): PropertyDescriptor | undefined {
  if (types.isProxy(holder)) return undefined;
  if (isContextGlobal(holder) || (key === 'stack' && Object.hasOwn(holder, key) && stackHazard(holder))) {
    return reflectGuarded(Reflect.getOwnPropertyDescriptor, holder, key);
  }
  try {
    return Reflect.getOwnPropertyDescriptor(holder, key);
  } catch {
    // An export that is not initialised yet.
    return undefined;
  }
}

/** The descriptor that `value[key]` would use. */
export function findDescriptor(value: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (const holder of [value, ...prototypesOf(value)]) {
    const descriptor = ownDescriptor(holder, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** The function that `value[key]` holds as data. */
export function findMethod(value: object, key: PropertyKey): Callable | undefined {
  const method: unknown = findDescriptor(value, key)?.value;
  return isCallable(method) ? method : undefined;
}

/** An own data property. An accessor gives undefined. */
export function ownValue(holder: object, key: PropertyKey): unknown {
  return ownDescriptor(holder, key)?.value;
}

export function isAccessor(descriptor: PropertyDescriptor | undefined): boolean {
  return descriptor !== undefined && !('value' in descriptor);
}

const sources = new WeakMap<Callable, string>();

export function sourceText(fn: Callable): string {
  let source = sources.get(fn);
  if (source === undefined) {
    source = Function.prototype.toString.call(fn);
    sources.set(fn, source);
  }
  return source;
}

const NATIVE_CODE = /^function [^{]*\{\s*\[native code\]\s*\}$/;

/** True for built-in and bound functions, and for proxies of functions. */
export function isNative(fn: Callable): boolean {
  const source = sourceText(fn);
  return source.length < 200 && source.includes('[native code]') && NATIVE_CODE.test(source);
}

const CLASS_SYNTAX = /^class[\s{/]/;

export function isClassSyntax(fn: Callable): boolean {
  const source = sourceText(fn);
  return source[0] === 'c' && CLASS_SYNTAX.test(source) && ownDescriptor(fn, 'prototype') !== undefined;
}

/** A function's `name` when that is a plain string, and otherwise ''. */
export function functionName(fn: Callable): string {
  const name = ownValue(fn, 'name');
  return typeof name === 'string' ? name : '';
}

/** A function's name less the `bound ` that each `bind` puts before it. */
export function unboundName(name: string): string {
  return name.replace(/^(bound )+/, '');
}

/** The function whose `prototype` this object is. A `constructor` that does not point back does not count. */
export function constructorOf(prototype: object): Callable | undefined {
  const candidate = ownValue(prototype, 'constructor');
  return isCallable(candidate) && ownValue(candidate, 'prototype') === prototype ? candidate : undefined;
}

/** The name of the class whose prototype this is. */
export function classNameOf(prototype: object): string | undefined {
  const type = constructorOf(prototype);
  return type && functionName(type);
}

/** The classes that a value is an instance of, nearest first. */
export function classesOf(value: object): Callable[] {
  return prototypesOf(value).flatMap((prototype) => constructorOf(prototype) ?? []);
}

function isInertText(descriptor: PropertyDescriptor | undefined): boolean {
  return !isAccessor(descriptor) && !isObject(descriptor?.value);
}

function hasStackHook(): boolean {
  const descriptor = ownDescriptor(builtIns.Error, 'prepareStackTrace');
  if (isAccessor(descriptor)) return true;
  const hook: unknown = descriptor?.value;
  if (!isCallable(hook)) return false;
  const isNodesOwn =
    functionName(hook) === 'ErrorPrepareStackTrace' && sourceText(hook).includes('internalPrepareStackTrace');
  return !isNodesOwn;
}

/**
 * V8 formats a stack when it is first read, even through its descriptor. That reads the error's `name` and
 * `message`, and calls `Error.prepareStackTrace`. Returns what would run, or undefined when nothing would.
 */
export function stackHazard(error: object): string | undefined {
  if (hasStackHook()) return 'would call Error.prepareStackTrace';
  if (prototypesOf(error).some(isIntercepted)) return 'would run a proxy trap';
  const isInert = (key: string): boolean => {
    const descriptor = findDescriptor(error, key);
    return isInertText(descriptor) || isDomExceptionGetter(descriptor, key);
  };
  return ['name', 'message'].every(isInert) ? undefined : "would run the error's name or message";
}

function isDomExceptionGetter(descriptor: PropertyDescriptor | undefined, key: string): boolean {
  return descriptor?.get !== undefined && descriptor.get === ownDescriptor(host.DOMException.prototype, key)?.get;
}
