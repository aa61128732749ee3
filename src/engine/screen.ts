import { types } from 'node:util';
import { builtIns, host } from '../host.js';
import {
  findDescriptor,
  functionName,
  isAccessor,
  isCallable,
  isNative,
  isObject,
  ownDescriptor,
  prototypesOf,
  sourceText,
} from './reflect.js';

// The inspector describes every value it makes a handle for, and describing can run code or copy a huge string.

export const LONGEST_HANDLED_STRING = 100_000;
const MOST_LISTED_KEYS = 5_000;

const hostError = builtIns.Error;

function hasProxyPrototype(value: object): boolean {
  return prototypesOf(value).some(types.isProxy);
}

function isInertText(descriptor: PropertyDescriptor | undefined): boolean {
  return !isAccessor(descriptor) && !isObject(descriptor?.value);
}

function hasStackHook(): boolean {
  const descriptor = ownDescriptor(hostError, 'prepareStackTrace');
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
  if (hasProxyPrototype(error)) return 'would run a proxy trap';
  const isInert = (key: string): boolean => {
    const descriptor = findDescriptor(error, key);
    return isInertText(descriptor) || isDomExceptionGetter(descriptor, key);
  };
  return ['name', 'message'].every(isInert) ? undefined : "would run the error's name or message";
}

function isDomExceptionGetter(descriptor: PropertyDescriptor | undefined, key: string): boolean {
  return descriptor?.get !== undefined && descriptor.get === ownDescriptor(host.DOMException.prototype, key)?.get;
}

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
  if (hasProxyPrototype(value)) return false;
  // The inspector's test for "looks like an array".
  const splice = findDescriptor(value, 'splice');
  const readsLength = isCallable(splice?.value) || types.isArgumentsObject(value);
  return !isAccessor(splice) && !(readsLength && isAccessor(ownDescriptor(value, 'length')));
}

/** Whether the inspector can list these own keys of the value, which makes a handle for each and for its prototype. */
export function isSafeToList(value: object, keys: PropertyKey[]): boolean {
  if (!isSafeToHandle(value) || keys.length > MOST_LISTED_KEYS) return false;
  if (!isSafeToHandle(prototypesOf(value)[0])) return false;
  return keys.every(
    (key) => (key !== 'stack' || !stackHazard(value)) && isSafeToHandle(ownDescriptor(value, key)?.value),
  );
}
