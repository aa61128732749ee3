import { types } from 'node:util';
import { boundParts, isWrittenInNode } from '../inspector/functions.js';
import { attempt, type Reading } from '../inspector/guard.js';
import {
  type Callable,
  classNameOf,
  constructorOf,
  findDescriptor,
  isNative,
  isObject,
  ownDescriptor,
  prototypesOf,
  sourceText,
  stackHazard,
} from '../inspector/reflect.js';
import type { Inspection } from './inspection.js';
import { flagsOf, TypedArrayPrototype } from './intrinsics.js';
import type { Key } from './keys.js';

// The guard refuses some getters that are harmless. Those known to be are run without it.

const LANGUAGE_TYPES = [Map, Set, RegExp, ArrayBuffer, SharedArrayBuffer, DataView, Symbol, Intl.Locale];
const LANGUAGE_PROTOTYPES = new Map<string, object>([
  ['TypedArray', TypedArrayPrototype],
  ...LANGUAGE_TYPES.map((type): [string, object] => [type.name, type.prototype]),
]);

/** Node's getters that read private state, and at most fill a private cache. */
const NODE_GETTERS = /^(URL\.\w+|URLSearchParams\.size|AbortController\.signal|DOMException\.code)$/;

/** On Node 24 the guard refuses the check of `this` that opens each of their getters. The rest reads `#` fields. */
const FETCH_CLASSES = /^(Request|Response)$/;

function isKnownOfNodes(getter: Callable, holder: object, key: Key): boolean {
  const type = classNameOf(holder) ?? '';
  return FETCH_CLASSES.test(type) ? sourceText(getter).includes('this.#') : NODE_GETTERS.test(`${type}.${String(key)}`);
}

export function isPrototypeOfNodes(prototype: object | undefined): boolean {
  const type = prototype && constructorOf(prototype);
  return type !== undefined && isWrittenInNode(type);
}

export function isInstanceOfNodes(value: unknown): boolean {
  return isObject(value) && isPrototypeOfNodes(prototypesOf(value)[0]);
}

/** Only a built-in prints as native code under a name, so the same text means the same getter, in any realm. */
function languageGetter(getter: Callable, holder: object, key: Key): Callable | undefined {
  const prototype = LANGUAGE_PROTOTYPES.get(classNameOf(holder) ?? '');
  const ours = prototype && ownDescriptor(prototype, key)?.get;
  return ours && sourceText(ours) === sourceText(getter) ? ours : undefined;
}

function isStackGetter(getter: Callable, key: Key, receiver: unknown): boolean {
  if (key !== 'stack' || !isObject(receiver)) return false;
  return isNative(getter) && !types.isProxy(getter) && !boundParts(getter) && !stackHazard(receiver);
}

/** Reads an accessor of `holder` for `receiver`, with no effect that the user's code could see. */
export function readAccessor(
  getter: Callable,
  holder: object,
  key: Key,
  receiver: unknown,
  inspection: Inspection,
): Reading {
  const ours = languageGetter(getter, holder, key);
  if (ours) return attempt(() => (key === 'flags' ? flagsOf(receiver) : Reflect.apply(ours, receiver, [])));
  const isKnown =
    isStackGetter(getter, key, receiver) ||
    (isKnownOfNodes(getter, holder, key) && isGenuine(getter, holder, receiver));
  return isKnown ? attempt(() => Reflect.apply(getter, receiver, [])) : inspection.call(getter, receiver);
}

/** `() => name` or `function () { return module.name; }`, as compilers write an export. */
const EXPORT_GETTER = /^(?:\(\)\s*=>|(?:function[\w\s]*|get)\(\)\s*\{\s*return)\s*(?!this\b|super\b)[\w$.]+[;\s}]*$/;

/** A compiled module may have thousands of getters, and one by one they would use up the time budget. */
export function readExportsAhead(exports: object, keys: Key[], inspection: Inspection): void {
  const getters = keys.flatMap((key) =>
    key === 'stack' ? [] : ((ownDescriptor(exports, key)?.get as Callable) ?? []),
  );
  const plain = getters.filter((getter) => EXPORT_GETTER.test(sourceText(getter)));
  if (plain.length > 1) inspection.callTogether(plain, exports);
}

/** Whether Node wrote both the class and the getter, and no subclass stands between them and the receiver. */
function isGenuine(getter: Callable, prototype: object, receiver: unknown): boolean {
  const type = constructorOf(prototype);
  if (!type || !isObject(receiver) || prototypesOf(receiver)[0] !== prototype) return false;
  return isWrittenInNode(type) && sourceText(type).includes(sourceText(getter));
}

/** Reading an error's `stack`, even its descriptor, can call the user's code. Then it is read under the guard. */
export function readRiskyStack(holder: object, key: Key, inspection: Inspection): Reading | undefined {
  const hazard = key === 'stack' && !types.isProxy(holder) && stackHazard(holder);
  if (!hazard) return undefined;
  const reading = inspection.call(Reflect.get as Callable, undefined, holder, key);
  return reading.state === 'not-run' ? { state: 'not-run', reason: hazard } : reading;
}

/** `value[key]` when it can be had without harm, and otherwise undefined. */
export function readQuietly(value: object, key: Key, inspection: Inspection): unknown {
  let reading = readRiskyStack(value, key, inspection);
  if (!reading) {
    const descriptor = findDescriptor(value, key);
    if (!descriptor?.get) return descriptor?.value;
    const holder = [value, ...prototypesOf(value)].find((link) => ownDescriptor(link, key)) ?? value;
    reading = readAccessor(descriptor.get, holder, key, value, inspection);
  }
  return reading.state === 'value' ? reading.value : undefined;
}
