import { types } from 'node:util';

// Reads that never run a value's code: they use descriptors only, and stop at a proxy.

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

export function ownDescriptor(holder: object, key: PropertyKey): PropertyDescriptor | undefined {
  if (types.isProxy(holder)) return undefined;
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
