import { types } from 'node:util';
import { host } from '../../../host.js';
import { Reader, UNREAD } from '../../analysis/reader.js';
import { intrinsic, TypedArrayPrototype } from '../../describe/intrinsics.js';
import { classNameOf, ownDescriptor, prototypesOf } from '../../inspector/reflect.js';

// What both ways of saving need to know about an object, learnt without running its code.

const UNSAVEABLE: [test: (object: object) => boolean, name: string][] = [
  [(object) => typeof object === 'function', 'function'],
  [types.isProxy, 'Proxy'],
  [types.isPromise, 'Promise'],
  [types.isWeakMap, 'WeakMap'],
  [types.isWeakSet, 'WeakSet'],
  [types.isGeneratorObject, 'generator'],
  [types.isModuleNamespaceObject, 'module'],
  [types.isSymbolObject, 'symbol'],
  [(object) => object === host, 'the global object'],
  [(object) => object === process, 'process'],
];

const KINDS: [test: (object: object) => boolean, kind: string][] = [
  [types.isMap, 'Map'],
  [types.isSet, 'Set'],
  [types.isDate, 'Date'],
  [types.isRegExp, 'RegExp'],
  [types.isNativeError, 'Error'],
  [types.isAnyArrayBuffer, 'ArrayBuffer'],
  [types.isDataView, 'DataView'],
  [types.isNumberObject, 'Number'],
  [types.isStringObject, 'String'],
  [types.isBooleanObject, 'Boolean'],
  [types.isBigIntObject, 'BigInt'],
];

const BOXES = { Number, String, Boolean, BigInt };

/** What an object is, if it is not data. */
export function unsaveable(object: object): string | undefined {
  return UNSAVEABLE.find(([test]) => test(object))?.[1];
}

/** The built-in class whose contents the engine keeps in the object, whatever its prototype says. */
export function kindOf(object: object): string {
  if (Array.isArray(object)) return 'Array';
  if (types.isTypedArray(object)) return intrinsic(TypedArrayPrototype, Symbol.toStringTag, object);
  return KINDS.find(([test]) => test(object))?.[1] ?? 'Object';
}

/** The primitive in a `new Number(1)` or the like, and otherwise undefined. */
export function unboxed(object: object, kind: string): unknown {
  return Object.hasOwn(BOXES, kind) ? Reflect.apply(BOXES[kind as 'Number'].prototype.valueOf, object, []) : undefined;
}

const classNames = new WeakMap<object, string[]>();

/** The names of an object's classes, nearest first. */
export function classNamesOf(object: object): string[] {
  const prototype = Reflect.getPrototypeOf(object);
  if (!prototype) return [];
  const names = classNames.get(prototype) ?? prototypesOf(object).map((link) => classNameOf(link) || 'unnamed class');
  classNames.set(prototype, names);
  return names;
}

/** An own member, or UNREAD. A getter runs under the guard, and has its own time however many came before it. */
export function memberOf(holder: object, key: string | number): { value: unknown; isEnumerable: boolean } {
  // Even asking for an error's `stack` may run code.
  const descriptor = key === 'stack' ? undefined : ownDescriptor(holder, key);
  if (descriptor && 'value' in descriptor)
    return { value: descriptor.value, isEnumerable: descriptor.enumerable === true };
  const value = new Reader().read(holder, key);
  return {
    value: typeof value === 'symbol' ? UNREAD : value,
    isEnumerable: descriptor?.enumerable ?? !types.isNativeError(holder),
  };
}
