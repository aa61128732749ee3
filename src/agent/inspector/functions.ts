import type { Debugger } from 'node:inspector';
import { types } from 'node:util';
import { bridgeTo, isBridgeName } from './bridge.js';
import { isSafeToHandle, isSafeToList } from './hazards.js';
import { fromListing } from './listing.js';
import { privateNamesOf } from './private-names.js';
import { readPrivate } from './privates.js';
import { type Callable, functionName, isCallable, isNative, ownDescriptor, sourceText } from './reflect.js';
import { positionOf, type ScriptPosition } from './scripts.js';

export interface ClosureScope {
  /** `Closure`, `Local`, `Block`, `Module` and so on. */
  kind: string;
  /** A copy of the variables. */
  variables: Record<string, unknown>;
}

export interface BoundParts {
  target: Callable;
  receiver: unknown;
  args: unknown[];
}

export interface GeneratorParts {
  state: string;
  fn: unknown;
  receiver: unknown;
  position: ScriptPosition | undefined;
  scopes: ClosureScope[];
}

function hasSafePrivateStatics(fn: Callable): boolean {
  if (!/\bstatic\s*(?:\/[*/]|#)/.test(sourceText(fn))) return true;
  const fields = privateNamesOf(fn).filter(({ isStatic, kind }) => isStatic && kind === 'field');
  return fields.every(({ name }) => isSafeToHandle(readPrivate(fn, name)?.value));
}

/** The `[[Internal]]` properties asked for, or undefined when listing the value is not safe. */
function readInternals(value: object, names: string[]): Map<string, unknown> | undefined {
  if (types.isProxy(value) || !isSafeToList(value)) return undefined;
  if (isCallable(value) && !hasSafePrivateStatics(value)) return undefined;
  return fromListing(value, {}, ({ internalProperties = [] }) => {
    const wanted = internalProperties.filter(({ name }) => names.includes(name));
    const values = bridgeTo().valuesOf(wanted.map(({ value: remote }) => remote));
    return new Map(wanted.map(({ name }, index) => [name, values[index]]));
  });
}

function toPosition(location: unknown): ScriptPosition | undefined {
  return location ? positionOf(location as Debugger.Location) : undefined;
}

/** Leaves out the global scopes, which every function shares, and the objects of `with`, which are not copies. */
function toScopes(list: unknown): ClosureScope[] {
  return Array.from((list ?? []) as ArrayLike<{ description: string; object: Record<string, unknown> }>)
    .map(({ description, object }) => ({ kind: description.replace(/ .*/s, ''), variables: object }))
    .filter(({ kind }) => !['Global', 'Script', 'With'].includes(kind));
}

/** The inspector copies the source of every function it is shown. */
const LONGEST_LOCATED_SOURCE = 2_000_000;

/** Asking copies every scope that the function closes over, which in a bundle takes a millisecond. */
const locations = new WeakMap<Callable, Debugger.Location | undefined>();

/**
 * Where a function was compiled. V8 points at the `(` of its parameters, at the first token of an arrow,
 * and for a class at its constructor's `(` or, with no constructor, at `class`.
 */
function functionLocation(fn: Callable): Debugger.Location | undefined {
  if (!locations.has(fn)) {
    const isReadable = !isNative(fn) && sourceText(fn).length <= LONGEST_LOCATED_SOURCE;
    const internals = isReadable ? readInternals(fn, ['[[FunctionLocation]]']) : undefined;
    locations.set(fn, internals?.get('[[FunctionLocation]]') as Debugger.Location | undefined);
  }
  return locations.get(fn);
}

export function functionPosition(fn: Callable): ScriptPosition | undefined {
  const location = functionLocation(fn);
  return location && positionOf(location, sourceText(fn));
}

/** Whether a function is of Node's own JavaScript. */
export function isWrittenInNode(fn: Callable): boolean {
  return functionPosition(fn)?.script.url.startsWith('node:') ?? false;
}

/** The scopes a function closes over, innermost first. Undefined when they cannot be read without harm. */
export function closureOf(fn: Callable): ClosureScope[] | undefined {
  if (isNative(fn)) return [];
  const internals = readInternals(fn, ['[[Scopes]]']);
  return internals && toScopes(internals.get('[[Scopes]]'));
}

export function variableNames({ variables }: ClosureScope): string[] {
  return Object.keys(variables).filter((name) => !isBridgeName(name) && !name.startsWith('.'));
}

const bindings = new WeakMap<Callable, BoundParts>();

export function boundParts(fn: Callable): BoundParts | undefined {
  if (!isNative(fn)) return undefined;
  const parts = bindings.get(fn) ?? readBoundParts(fn);
  if (parts) bindings.set(fn, parts);
  return parts;
}

function readBoundParts(fn: Callable): BoundParts | undefined {
  const mayBeBound = sourceText(fn) === 'function () { [native code] }' && !ownDescriptor(fn, 'prototype');
  if (!mayBeBound && !functionName(fn).startsWith('bound ')) return undefined;
  const internals = readInternals(fn, ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]']);
  const target = internals?.get('[[TargetFunction]]');
  if (!internals || !isCallable(target)) return undefined;
  const bound = (internals.get('[[BoundArgs]]') ?? []) as unknown[];
  const args = Array.from({ length: bound.length }, (_, index) => bound[index]);
  return { target, receiver: internals.get('[[BoundThis]]'), args };
}

export function generatorParts(generator: object): GeneratorParts | undefined {
  const names = ['State', 'Function', 'Receiver', 'Location'].map((part) => `[[Generator${part}]]`);
  const internals = readInternals(generator, [...names, '[[Scopes]]']);
  if (!internals) return undefined;
  const [state, fn, receiver, location] = names.map((name) => internals.get(name));
  const scopes = toScopes(internals.get('[[Scopes]]'));
  return { state: String(state), fn, receiver, position: toPosition(location), scopes };
}
