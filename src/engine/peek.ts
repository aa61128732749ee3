import { type InspectOptions, inspect, types } from 'node:util';
import {
  findDescriptor,
  isAccessor,
  isCallable,
  isObject,
  ownDescriptor,
  ownValue,
  prototypesOf,
  sourceText,
} from './reflect.js';

/** A look at what a promise, proxy or collection holds, taken before the inspector is trusted with it. */
export interface Glimpse {
  /** The objects held, in order. A proxy among them is replaced by its target and its handler. */
  objects: object[];
  /** Node's rendering, with every held object and the content of every string left out. */
  text: string;
}

interface InspectContext {
  seen: unknown[];
  maxArrayLength: number;
}

function isInertClass(type: unknown): boolean {
  if (!isObject(type)) return true;
  const hasInstance: unknown = findDescriptor(type, Symbol.hasInstance)?.value;
  const isChecked = isCallable(hasInstance) && sourceText(hasInstance).startsWith('function [Symbol.hasInstance]');
  return isChecked && typeof ownValue(type, 'name') === 'string' && !isAccessor(ownDescriptor(type, 'prototype'));
}

/** util.inspect reads a value's tag and length and asks its constructor about it, so none of those may be code. */
export function isPeekable(value: object): boolean {
  if (types.isProxy(value)) return true;
  const chain = [value, ...prototypesOf(value)];
  const isInert = (key: PropertyKey): boolean => {
    const getter = findDescriptor(value, key)?.get;
    return !getter || /^function [^(]+\(\) \{ \[native code\] \}$/.test(sourceText(getter));
  };
  return (
    chain.every((holder) => !types.isProxy(holder) && isInertClass(ownValue(holder, 'constructor'))) &&
    [Symbol.toStringTag, 'length'].every(isInert)
  );
}

/**
 * util.inspect asks its list of visited objects about each child before it touches the child. Answering
 * "visited" for all of them collects the children and leaves them untouched.
 */
function spyOnInspect(value: object, showHidden: boolean): Glimpse {
  const objects: object[] = [];
  let entered = types.isProxy(value);
  const includes = (child: object): boolean => {
    if (entered) return objects.push(child) > 0;
    entered = true;
    return false;
  };
  let installed = false;
  // The leading null is styled first, which hands over the context before `value` is reached.
  function stylize(this: InspectContext, text: string): string {
    if (!installed) Object.assign(this, { seen: Object.assign([], { includes }), maxArrayLength: 0 });
    installed = true;
    return text;
  }
  const options = { customInspect: false, showProxy: true, showHidden, getters: false, colors: false };
  const limits = { depth: 64, maxArrayLength: 2, maxStringLength: 0, numericSeparator: false };
  const text = inspect([null, value], { ...options, ...limits, stylize } as InspectOptions);
  return { objects, text };
}

let spyWorks: boolean | undefined;

/** Undefined when the value is not peekable, or when this Node's util.inspect no longer works as the spy expects. */
export function peek(value: object, { showHidden = false } = {}): Glimpse | undefined {
  try {
    if (spyWorks === undefined) {
      const target = {};
      spyWorks = spyOnInspect(new Proxy(target, {}), false).objects[0] === target;
    }
    return spyWorks && isPeekable(value) ? spyOnInspect(value, showHidden) : undefined;
  } catch {
    return undefined;
  }
}

/** The largest "… N more items" or "… N more characters" in a glimpse. */
export function largestCount({ text }: Glimpse, unit: 'item' | 'character'): number {
  const counts = [...text.matchAll(new RegExp(`\\.\\.\\. (\\d+) more ${unit}`, 'g'))];
  return Math.max(0, ...counts.map((match) => Number(match[1])));
}
