import { types } from 'node:util';
import { host } from '../../../host.js';
import { countOf, formatCount } from '../../../text/count.js';
import { type Place, pathOf } from '../../analysis/place.js';
import { Reader, UNREAD } from '../../analysis/reader.js';
import { intrinsic, TypedArrayPrototype } from '../../describe/intrinsics.js';
import { classNameOf, isIntercepted, ownDescriptor, prototypesOf } from '../../inspector/reflect.js';

// What saving data and saving variables share: reading an object without running its code, and telling what is lost.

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
  [isIntercepted, "a context's global object"],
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

/** The primitive in a `new Number(1)` or the like. */
export function unboxed(object: object, kind: string): unknown {
  return Reflect.apply(BOXES[kind as 'Number'].prototype.valueOf, object, []);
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
  const isEnumerable = descriptor?.enumerable ?? !types.isNativeError(holder);
  return { value: typeof value === 'symbol' ? UNREAD : value, isEnumerable };
}

const MOST_NAMED = 6;
const LONGEST_PATH = 60;

/** A path of any depth, short enough for a message. */
export function shortPathOf(place: Place): string {
  const path = pathOf(place);
  if (path === '_') return 'the value';
  return path.length > LONGEST_PATH ? `${path.slice(0, LONGEST_PATH / 2)}…${path.slice(-LONGEST_PATH / 2)}` : path;
}

/** What a file could not keep as it was. Of each sort the first is named, and the rest are counted. */
export class Losses {
  readonly #byFate = new Map<string, Map<string, { place: Place; what: string; count: number }>>();

  /** `fate` is what became of it, such as "not kept". Losses in different groups are named apart. */
  add(fate: string, what: string, place: Place, group = ''): void {
    const sorts = this.#byFate.get(fate) ?? new Map();
    const sort = sorts.get(`${group} ${what}`) ?? { place, what, count: 0 };
    sort.count++;
    this.#byFate.set(fate, sorts.set(`${group} ${what}`, sort));
  }

  /** Such as "not kept: open (WeakSet), rows[0].run (function, and 9 more)". A whole variable is always named. */
  get notes(): string[] {
    return [...this.#byFate].map(([fate, sorts]) => {
      const named = [...sorts.values()].filter(({ place }, index) => index < MOST_NAMED || !place.parent);
      const items = named.map(({ place, what, count }) => {
        return `${shortPathOf(place)} (${what}${count > 1 ? `, and ${formatCount(count - 1)} more` : ''})`;
      });
      if (named.length < sorts.size) items.push(`and ${countOf(sorts.size - named.length, 'other sort')}`);
      return `${fate}: ${items.join(', ')}`;
    });
  }
}
