import { types } from 'node:util';
import { attempt, callGuarded, type Reading, valueReading } from '../../engine/guard.js';
import {
  type Callable,
  constructorOf,
  findDescriptor,
  functionName,
  isObject,
  ownValue,
  prototypesOf,
  sourceText,
} from '../../engine/reflect.js';
import { stackHazard } from '../../engine/screen.js';
import { builtIns } from '../../host.js';
import { type StackFrame, unparsedPlace, usersFrames } from './stack.js';

// Reads an error without running its code.

const GETTER_TIMEOUT = 50;
const LONGEST_STACK = 100_000;
const MOST_CAUSES = 8;
const MOST_AGGREGATED = 5;

function read(error: object, key: string): Reading {
  const descriptor = findDescriptor(error, key);
  return descriptor?.get ? callGuarded(descriptor.get, error, [], GETTER_TIMEOUT) : valueReading(descriptor?.value);
}

function textOf(reading: Reading): string | undefined {
  return reading.state === 'value' && typeof reading.value === 'string' ? reading.value : undefined;
}

/** Also true for a DOMException, and for an ES5 subclass of Error. */
export function isError(value: unknown): value is object {
  if (!isObject(value) || types.isProxy(value)) return false;
  return types.isNativeError(value) || prototypesOf(value).includes(builtIns.Error.prototype);
}

/** A subclass that sets no `name` goes by its class. */
export function nameOf(error: object): string {
  const name = textOf(read(error, 'name'));
  const [prototype] = prototypesOf(error);
  const type = prototype && constructorOf(prototype);
  return (name === 'Error' ? '' : name) || (type && functionName(type)) || 'Error';
}

export function messageOf(error: object): Reading {
  return read(error, 'message');
}

function readStack(error: object, mayRunHooks: boolean): Reading {
  const hazard = stackHazard(error);
  if (mayRunHooks && hazard?.includes('prepareStackTrace')) return attempt(() => (error as Error).stack);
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

/** The frames, or why they were not read. Tools install `Error.prepareStackTrace`, which runs only on request. */
export function framesOf(error: object, { mayRunHooks = false } = {}): StackFrame[] | { reason: string } {
  const reading = readStack(error, mayRunHooks);
  if (reading.state === 'not-run') return { reason: reading.reason };
  const stack = textOf(reading) ?? '';
  // The message may quote another stack.
  const message = textOf(messageOf(error)) ?? '';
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
  const cause = read(error, 'cause');
  if (cause.state === 'value' && cause.value !== undefined) links.push({ value: cause.value, label: 'Caused by' });
  return links;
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
