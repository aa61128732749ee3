import { types } from 'node:util';
import { builtIns } from '../../../host.js';
import { attempt, callGuarded, callUnguarded, type Reading, valueReading } from '../../inspector/guard.js';
import {
  type Callable,
  constructorOf,
  findDescriptor,
  functionName,
  isIntercepted,
  isObject,
  ownDescriptor,
  ownValue,
  prototypesOf,
  sourceText,
  stackHazard,
} from '../../inspector/reflect.js';
import { type StackFrame, unparsedPlace, usersFrames } from './stack.js';

// Reads an error. Its getters run under the guard, unless it was thrown or the user asked.

const GETTER_TIMEOUT = 50;
const UNGUARDED_TIMEOUT = 2_000;
const LONGEST_STACK = 100_000;
const MOST_CAUSES = 8;
const MOST_AGGREGATED = 5;

function read(error: object, key: string): Reading {
  const descriptor = findDescriptor(error, key);
  return descriptor?.get ? callGuarded(descriptor.get, error, [], GETTER_TIMEOUT) : valueReading(descriptor?.value);
}

function stringIn(reading: Reading): string | undefined {
  return reading.state === 'value' && typeof reading.value === 'string' ? reading.value : undefined;
}

/** Also true for a DOMException, and for an ES5 subclass of Error. */
export function isError(value: unknown): value is object {
  if (!isObject(value) || types.isProxy(value)) return false;
  return types.isNativeError(value) || prototypesOf(value).includes(builtIns.Error.prototype);
}

/** A subclass that sets no `name` goes by its class. */
export function nameOf(error: object): string {
  const name = stringIn(read(error, 'name'));
  const [prototype] = prototypesOf(error);
  const type = prototype && constructorOf(prototype);
  return (name === 'Error' ? '' : name) || (type && functionName(type)) || 'Error';
}

export function messageOf(error: object, isUnguarded = false): Reading {
  const getter = isUnguarded && findDescriptor(error, 'message')?.get;
  return getter ? callUnguarded(getter, error, [], UNGUARDED_TIMEOUT) : read(error, 'message');
}

function readStack(error: object, isUnguarded: boolean): Reading {
  const hazard = stackHazard(error);
  if (isUnguarded && !prototypesOf(error).some(isIntercepted) && (hazard || findDescriptor(error, 'stack')?.get))
    return callUnguarded(Reflect.get as Callable, undefined, [error, 'stack'], UNGUARDED_TIMEOUT);
  if (hazard) {
    // It may have been formatted already, or the hook may be harmless.
    const reading = callGuarded(Reflect.get as Callable, undefined, [error, 'stack'], GETTER_TIMEOUT);
    return reading.state === 'value' ? reading : { state: 'not-run', reason: hazard };
  }
  const getter = findDescriptor(error, 'stack')?.get;
  // From Node 22, `stack` is an accessor, and the guard refuses it.
  const isEngines = getter !== undefined && /^function \(\) \{ \[native code\] \}$/.test(sourceText(getter));
  return isEngines && functionName(getter) === ''
    ? attempt(() => Reflect.apply(getter, error, []))
    : read(error, 'stack');
}

/** The frames, or why they were not read. Unguarded, reading them may call `Error.prepareStackTrace`. */
export function framesOf(error: object, isUnguarded = false): StackFrame[] | { reason: string } {
  const reading = readStack(error, isUnguarded);
  if (reading.state === 'not-run') return { reason: reading.reason };
  const stack = stringIn(reading) ?? '';
  // The message may quote another stack.
  const message = stringIn(messageOf(error)) ?? '';
  const start = stack.indexOf(message);
  const isInHeading = start >= 0 && !/\n\s+at /.test(stack.slice(0, start));
  const frames = usersFrames(stack.slice(isInHeading ? start + message.length : 0).slice(-LONGEST_STACK));
  return [...unparsedPlace(stack.slice(0, Math.min(Math.max(0, start), LONGEST_STACK))), ...frames];
}

export interface ErrorLink {
  value: unknown;
  /** How it belongs to the error before it. Empty for the first. */
  label: string;
}

function linksFrom(error: object): ErrorLink[] {
  const links: ErrorLink[] = [];
  const errors = ownValue(error, 'errors');
  if (!types.isProxy(errors) && Array.isArray(errors) && isError(ownValue(errors, 0))) {
    for (let index = 0; index < Math.min(errors.length, MOST_AGGREGATED); index++) {
      links.push({ value: ownValue(errors, index), label: `Error ${index + 1} of ${errors.length}` });
    }
  }
  // `using` throws a SuppressedError when disposing fails after the block has failed too.
  if (Object.hasOwn(error, 'suppressed') && Object.hasOwn(error, 'error') && nameOf(error) === 'SuppressedError') {
    links.push({ value: ownValue(error, 'error'), label: 'Thrown last' });
    links.push({ value: ownValue(error, 'suppressed'), label: 'Suppressed' });
  }
  const cause = read(error, 'cause');
  if (cause.state === 'value' && cause.value !== undefined) links.push({ value: cause.value, label: 'Caused by' });
  return links;
}

/** The keys of an error's own fields, less those that its heading, its stack and its causes show. */
export function fieldsOf(error: object): string[] {
  const linked = linksFrom(error).map(({ value }) => value);
  const isShown = (key: string): boolean => {
    const value = ownValue(error, key);
    return key === 'errors'
      ? isObject(value) && linked.includes(ownValue(value, 0))
      : /^(cause|error|suppressed)$/.test(key) && linked.includes(value);
  };
  const keys = Object.getOwnPropertyNames(error).filter((key) => !['name', 'message', 'stack'].includes(key));
  return keys.filter((key) => ownDescriptor(error, key)?.enumerable && !isShown(key));
}

/** A thrown value, then its aggregated errors and causes, each once. */
export function withCauses(thrown: unknown): { links: ErrorLink[]; isCut: boolean } {
  const links: ErrorLink[] = [];
  const waiting: ErrorLink[] = [{ value: thrown, label: '' }];
  for (let link = waiting.shift(); link; link = waiting.shift()) {
    const { value } = link;
    if (links.some((seen) => seen.value === value)) continue;
    if (links.length > MOST_CAUSES) return { links, isCut: true };
    links.push(link);
    if (isError(value)) waiting.unshift(...linksFrom(value));
  }
  return { links, isCut: false };
}
