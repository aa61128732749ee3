import { types } from 'node:util';
import { builtIns } from '../../host.js';
import { innermostTarget, nonIndexKeys } from '../inspector/containers.js';
import { privateNamesOf } from '../inspector/private-names.js';
import { classesOf, isCallable, isObject, ownKeys, prototypesOf } from '../inspector/reflect.js';

const MOST_KEYS_WHILE_TYPING = 20_000;
const WRAPPERS: Record<string, object> = {
  string: builtIns.String.prototype,
  number: builtIns.Number.prototype,
  bigint: builtIns.BigInt.prototype,
  boolean: builtIns.Boolean.prototype,
  symbol: builtIns.Symbol.prototype,
};

/** Objects whose keys took too long to list for it to be done again at every key. */
const huge = new WeakSet<object>();

export function ownNames(holder: object, isAsked: boolean): string[] {
  if (types.isProxy(holder) || (huge.has(holder) && !isAsked)) return [];
  const isList = Array.isArray(holder) || types.isTypedArray(holder) || types.isStringObject(holder);
  const keys = isList ? (nonIndexKeys(holder) ?? []) : (ownKeys(holder) ?? []);
  if (keys.length > MOST_KEYS_WHILE_TYPING) huge.add(holder);
  return keys.filter((key) => typeof key === 'string');
}

/** The value and its prototypes. A proxy's target stands in for it, since its traps must not run. */
export function holdersOf(value: unknown): object[] {
  const start = isObject(value) ? innermostTarget(value) : WRAPPERS[typeof value];
  return start ? [start, ...prototypesOf(start)] : [];
}

/** The string keys of each object in the value's chain, nearest first. `isAsked` is true for Tab. */
export function memberNames(value: unknown, isAsked: boolean): string[][] {
  return holdersOf(value).map((holder) => ownNames(holder, isAsked));
}

export function privateNames(value: unknown): string[] {
  if (!isObject(value) || types.isProxy(value)) return [];
  const classes = isCallable(value) ? [value] : classesOf(value);
  return classes
    .flatMap(privateNamesOf)
    .filter(({ isStatic }) => isStatic === isCallable(value))
    .map(({ name }) => name);
}
