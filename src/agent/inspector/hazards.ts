import { types } from 'node:util';
import {
  findDescriptor,
  isAccessor,
  isCallable,
  isIntercepted,
  isNative,
  isObject,
  ownDescriptor,
  ownKeys,
  ownValue,
  prototypesOf,
  sourceText,
  stackHazard,
} from './reflect.js';

// The inspector describes every value it makes a handle for, and describing can run code or copy a huge string.

export const LONGEST_HANDLED_STRING = 100_000;
const MOST_LISTED_KEYS = 5_000;

function isSafeError(error: object): boolean {
  if (stackHazard(error)) return false;
  const stack = findDescriptor(error, 'stack');
  if (stack?.get ? !isNative(stack.get) : isObject(stack?.value)) return false;
  return isSafeToHandle(findDescriptor(error, 'message')?.value);
}

/** Whether the inspector can make a handle for this value without running its code or copying much. */
export function isSafeToHandle(value: unknown): boolean {
  if (typeof value === 'string') return value.length <= LONGEST_HANDLED_STRING;
  if (!isObject(value) || isCallable(value) || types.isProxy(value) || Array.isArray(value)) return true;
  if (types.isNativeError(value)) return isSafeError(value);
  if ([value, ...prototypesOf(value)].some(isIntercepted)) return false;
  // The inspector's test for "looks like an array".
  const splice = findDescriptor(value, 'splice');
  const readsLength = isCallable(splice?.value) || types.isArgumentsObject(value);
  return !isAccessor(splice) && !(readsLength && isAccessor(ownDescriptor(value, 'length')));
}

/** Whether the inspector can list these own keys of the value, which makes a handle for each and for its prototype. */
export function isSafeToList(value: object, keys: PropertyKey[] = ownKeys(value) ?? []): boolean {
  if (!isSafeToHandle(value) || keys.length > MOST_LISTED_KEYS) return false;
  if (!isSafeToHandle(prototypesOf(value)[0])) return false;
  return keys.every(
    (key) => (key !== 'stack' || !stackHazard(value)) && isSafeToHandle(ownDescriptor(value, key)?.value),
  );
}

function isInertClass(type: unknown): boolean {
  if (!isObject(type)) return true;
  const hasInstance: unknown = findDescriptor(type, Symbol.hasInstance)?.value;
  const isChecked = isCallable(hasInstance) && sourceText(hasInstance).startsWith('function [Symbol.hasInstance]');
  return isChecked && typeof ownValue(type, 'name') === 'string' && !isAccessor(ownDescriptor(type, 'prototype'));
}

/** util.inspect reads a value's tag and length and asks its constructor about it, so none of those may be code. */
export function isSafeToInspect(value: object): boolean {
  if (types.isProxy(value)) return true;
  const chain = [value, ...prototypesOf(value)];
  const isInert = (key: PropertyKey): boolean => {
    const getter = findDescriptor(value, key)?.get;
    return !getter || /^function [^(]+\(\) \{ \[native code\] \}$/.test(sourceText(getter));
  };
  return (
    chain.every((holder) => !isIntercepted(holder) && isInertClass(ownValue(holder, 'constructor'))) &&
    [Symbol.toStringTag, 'length'].every(isInert)
  );
}
