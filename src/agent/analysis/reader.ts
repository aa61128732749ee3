import { types } from 'node:util';
import type { Preferences } from '../../protocol/values.js';
import { targetOf } from '../describe/chain.js';
import { readAccessor, readRiskyStack } from '../describe/getters.js';
import type { Inspection } from '../describe/inspection.js';
import { lengthOf } from '../describe/intrinsics.js';
import { isIndex, type Key } from '../describe/keys.js';
import { inspectionOf } from '../describe/preview.js';
import { selfDataOf, selfTextOf } from '../describe/self-view.js';
import { previewReading } from '../describe/slots.js';
import { extraKeys } from '../describe/viewers/list.js';
import type { Reading } from '../inspector/guard.js';
import { privateNamesOf } from '../inspector/private-names.js';
import { readPrivate, readPrivateOfEach } from '../inspector/privates.js';
import { type Callable, classesOf, constructorOf, isCallable, isNative, ownDescriptor } from '../inspector/reflect.js';

const { isStringObject, isTypedArray } = types;

/** Stands for a member that cannot be read without harm. */
export const UNREAD = Symbol('unread');
/** Stands for a member or an element that is not there. */
export const ABSENT = Symbol('absent');

export const MOST_COLUMNS = 2_000;

const FUNCTION_KEYS = new Set<Key>(['length', 'name', 'arguments', 'caller']);
/** After this many more holes than elements, it is quicker to list an array's keys than to try each index. */
const MOST_SPARE_HOLES = 10_000;

function privateFields(classes: Callable[], isStatic: boolean): string[] {
  const members = classes.flatMap(privateNamesOf);
  return members.filter((member) => member.kind === 'field' && member.isStatic === isStatic).map(({ name }) => name);
}

/** The indices of an array or typed array from `start` to before `end`, less most of a sparse array's holes. */
export function* indicesOf(list: object, start = 0, end = lengthOf(list)): Generator<number> {
  let spareHoles = 0;
  for (let index = start; index < end; index++) {
    if (Object.hasOwn(list, index)) {
      spareHoles--;
      yield index;
    } else if (++spareHoles > MOST_SPARE_HOLES) {
      const rest = Reflect.ownKeys(list).filter(isIndex).map(Number);
      return yield* rest.filter((other) => other > index && other < end);
    }
  }
}

/**
 * Reads the members of many objects, quickly and without harm. It is never given a proxy.
 * Getters run under the guard, and all those of one reader share a time budget.
 */
export class Reader {
  /** How many members could not be read. */
  unread = 0;
  readonly #inspection: Inspection;
  /** For what values say of themselves, where each value gets a budget of its own. */
  readonly #describing: Inspection;
  readonly #fieldsByPrototype = new Map<object | null, string[]>();
  readonly #fetched = new Map<string, Map<object, unknown>>();

  constructor(preferences: Preferences = { showsPrivate: false }) {
    this.#inspection = inspectionOf(undefined, preferences);
    this.#describing = inspectionOf(null, { ...preferences, mostItems: MOST_COLUMNS });
  }

  /** The text that an object gives for itself, as a decimal does. It may be a proxy. */
  ownTextOf(object: object): string | undefined {
    this.#describing.renewBudget();
    return selfTextOf(targetOf(object) ?? object, this.#describing);
  }

  /** The record or list that an object gives for itself, as a model does. It may be a proxy. */
  ownDataOf(object: object): object | undefined {
    this.#describing.renewBudget();
    return selfDataOf(targetOf(object) ?? object, this.#describing)?.data;
  }

  /** Shares this reader's budget and its lists of keys. */
  preview(reading: Reading, width: number): string {
    return previewReading(reading, width, this.#inspection);
  }

  /** The own keys, less a list's indices and what every array or function has. */
  keysOf(object: object): Key[] {
    if (isCallable(object)) return Reflect.ownKeys(object).filter((key) => !FUNCTION_KEYS.has(key));
    if (isStringObject(object)) return [];
    if (!Array.isArray(object) && !isTypedArray(object)) return this.#inspection.keysOf(object);
    return extraKeys(object, lengthOf(object), this.#inspection).filter((key) => key !== 'length');
  }

  /** An own member of `holder`, as `receiver` sees it. */
  read(holder: object, key: Key | number, receiver = holder): unknown {
    let reading = key === 'stack' ? readRiskyStack(holder, key, this.#inspection) : undefined;
    if (!reading) {
      const descriptor =
        typeof key === 'number' ? Reflect.getOwnPropertyDescriptor(holder, key) : ownDescriptor(holder, key);
      if (!descriptor) return ABSENT;
      if (!descriptor.get) return descriptor.value;
      // A prototype's getters expect an instance.
      if (constructorOf(receiver)) return UNREAD;
      const name = typeof key === 'number' ? String(key) : key;
      reading = readAccessor(descriptor.get, holder, name, receiver, this.#inspection);
    }
    if (reading.state === 'not-run') this.unread++;
    return reading.state === 'value' ? reading.value : UNREAD;
  }

  /** The names of the `#` fields that the object's classes declare. A name that two declare comes twice. */
  privateFieldsOf(object: object): string[] {
    if (!this.#inspection.showsPrivate) return [];
    if (isCallable(object)) return privateFields([object], true);
    const prototype = Reflect.getPrototypeOf(object);
    const fields = this.#fieldsByPrototype.get(prototype) ?? privateFields(classesOf(object), false);
    this.#fieldsByPrototype.set(prototype, fields);
    return fields.length > 0 && constructorOf(object) ? [] : fields;
  }

  /** Reads the `#` fields of these objects in bulk, ahead of `readPrivate`, and forgets those of the last call. */
  prefetch(objects: object[]): void {
    const holdersByName = new Map<string, object[]>();
    for (const object of objects) {
      for (const name of this.privateFieldsOf(object)) {
        if (!holdersByName.get(name)?.push(object)) holdersByName.set(name, [object]);
      }
    }
    this.#fetched.clear();
    for (const [name, holders] of holdersByName) {
      const values = readPrivateOfEach(holders, name);
      this.#fetched.set(name, new Map(values.map((value, index) => [holders[index] as object, value])));
    }
  }

  readPrivate(object: object, name: string): unknown {
    const fetched = this.#fetched.get(name);
    if (fetched?.has(object)) return fetched.get(object);
    const read = readPrivate(object, name);
    if (!read) this.unread++;
    return read ? read.value : UNREAD;
  }
}

export function isBuiltInPrototype(prototype: object): boolean {
  const type = isCallable(prototype) ? prototype : constructorOf(prototype);
  return prototype === Buffer.prototype || (type !== undefined && isNative(type));
}
