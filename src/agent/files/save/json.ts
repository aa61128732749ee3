import { types } from 'node:util';
import { isLibraryDate, timesOf } from '../../analysis/columns.js';
import { type Place, placeOf } from '../../analysis/place.js';
import { UNREAD } from '../../analysis/reader.js';
import { packageNameOf } from '../../describe/inspection.js';
import { bytesOf, flagsOf, intrinsic, keysIn, lengthOf, valueIn } from '../../describe/intrinsics.js';
import { inspectionOf } from '../../describe/preview.js';
import { byStoredRecord } from '../../describe/self-view.js';
import { innermostTarget } from '../../inspector/containers.js';
import { callGuarded, callUnguarded, type Reading } from '../../inspector/guard.js';
import { type Callable, enumerableNames, findMethod, isObject } from '../../inspector/reflect.js';
import { checkHeap } from '../heap.js';
import { FileError } from '../job.js';
import { PIECE_BYTES } from '../text.js';
import { classNamesOf, kindOf, Losses, memberOf, shortPathOf, unboxed, unsaveable } from './objects.js';

const MS_FOR_ONE_CALL = 5000;
const DEEPEST = 10_000;
const MEMBERS_IN_STEP = 200;

/** An array or object, as JSON has them. A member's key is that of its place. */
export interface Container {
  isList: boolean;
  members: IterableIterator<Place>;
}

/** Undefined for what is left out. */
export type Plain = Container | string | number | bigint | boolean | null | undefined;

export function isContainer(plain: Plain): plain is Container {
  return isObject(plain);
}

function* elementsOf(place: Place, list: object): Generator<Place> {
  const isTyped = types.isTypedArray(list);
  for (let index = 0, length = lengthOf(list); index < length; index++) {
    const value = isTyped ? list[index] : Object.hasOwn(list, index) ? memberOf(list, index).value : undefined;
    yield placeOf(place, 'element', undefined, index, value);
  }
}

function* propertiesOf(place: Place, object: object, keys: string[]): Generator<Place> {
  for (const key of keys) yield placeOf(place, 'property', key, 0, memberOf(object, key).value);
}

function listOf(place: Place, list: object): Container {
  return { isList: true, members: elementsOf(place, list) };
}

/** Sees values as `JSON.stringify` would, and keeps count of what is lost. Only a trusted `toJSON` has no guard. */
export class Simplifier {
  readonly losses = new Losses();
  readonly #refused = new Set<Callable>();
  readonly #trusted: string[];

  constructor(trusted: string[]) {
    this.#trusted = trusted;
  }

  simplify(place: Place, asksToJson = true): Plain {
    const { value } = place;
    if (value === UNREAD) return this.#leaveOut('getter', place);
    if (typeof value === 'symbol') return this.#leaveOut('symbol', place);
    if (!isObject(value)) return value as Plain;
    const object = innermostTarget(value);
    const what = object ? unsaveable(object) : 'Proxy';
    if (!object || (what && what !== 'module')) return this.#leaveOut(what as string, place);
    if (object !== value) this.losses.add('written without its traps', 'Proxy', place);
    const kind = kindOf(object);
    const [className = kind] = classNamesOf(object);
    if (kind !== 'Object' && kind !== 'Array') return this.#builtIn(object, kind, className, place);

    const method = asksToJson ? findMethod(object, 'toJSON') : undefined;
    const given = method && !this.#refused.has(method) ? this.#call(method, object) : undefined;
    if (given?.state === 'value')
      return this.#lost(className, place, this.simplify({ ...place, value: given.value }, false));
    if (method) {
      if (given?.state === 'not-run') this.#refused.add(method);
      const [time] = (isLibraryDate(object) && timesOf([object])) || [];
      if (time !== undefined) return this.#lost(className, place, new Date(time).toJSON());
      const record = byStoredRecord(object, inspectionOf(object));
      const how = record ? `as its ${record.source} alone` : 'field by field';
      this.losses.add(`written ${how}, since toJSON could not be run safely`, className, place);
      if (record) return this.simplify({ ...place, value: record.data }, false);
    } else if (className !== kind) this.losses.add('lost its class', className, place);
    return kind === 'Array'
      ? listOf(place, object)
      : { isList: false, members: propertiesOf(place, object, enumerableNames(object)) };
  }

  #call(method: Callable, object: object): Reading {
    const isTrusted = this.#trusted.length > 0 && this.#trusted.includes(packageNameOf(method) ?? '');
    return (isTrusted ? callUnguarded : callGuarded)(method, object, [], MS_FOR_ONE_CALL);
  }

  #leaveOut(what: string, place: Place): undefined {
    this.losses.add('not kept', what, place);
  }

  #lost(className: string, place: Place, plain: Plain): Plain {
    if (className !== 'Object')
      this.losses.add(typeof plain === 'string' ? 'written as text' : 'lost its class', className, place);
    return plain;
  }

  #builtIn(object: object, kind: string, className: string, place: Place): Plain {
    const lost = (plain: Plain): Plain => this.#lost(className, place, plain);
    if (kind === 'Date')
      return lost(Number.isNaN(Date.prototype.getTime.call(object)) ? null : Date.prototype.toISOString.call(object));
    if (kind === 'RegExp') return lost(`/${intrinsic(RegExp.prototype, 'source', object)}/${flagsOf(object)}`);
    if (kind === 'Error') {
      const keys = new Set([...(Object.hasOwn(object, 'message') ? ['message'] : []), ...enumerableNames(object)]);
      return lost({ isList: false, members: propertiesOf(place, object, [...keys]) });
    }
    if (kind === 'Set') return lost(listOf(place, [...keysIn(object)]));
    if (kind === 'Map') {
      const entries = [...keysIn(object)].map((key, index) =>
        placeOf(place, 'map-value', key, index, valueIn(object, key)),
      );
      if (entries.every(({ key }) => typeof key === 'string'))
        return lost({ isList: false, members: entries.values() });
      const pairs = entries.map(({ key, value }) => [key, value]);
      return lost(listOf(place, pairs));
    }
    if (types.isBoxedPrimitive(object)) return lost(unboxed(object, kind) as Plain);
    return lost(listOf(place, types.isTypedArray(object) ? object : (bytesOf(object) ?? [])));
  }
}

/** Escaping makes a copy, which may be several times as long. */
export function quoted(text: string): string {
  if (text.length > PIECE_BYTES) checkHeap(text.length * 8);
  return JSON.stringify(text);
}

export function numberText(number: number | bigint): string {
  return Object.is(number, -0) ? '-0' : String(number);
}

function scalarText(plain: Exclude<Plain, Container>, place: Place, losses: Losses): string {
  if (typeof plain === 'string') return quoted(plain);
  if (typeof plain === 'bigint') losses.add('written as a number', 'bigint', place);
  else if (typeof plain !== 'number') return String(plain ?? null);
  else if (!Number.isFinite(plain)) {
    losses.add('written as null', String(plain), place);
    return 'null';
  }
  return numberText(plain);
}

/** A value's JSON, in pieces. The members of the first `indented` levels each get a line. */
export function* jsonOf(root: Place, plain: Plain, simplifier: Simplifier, indented = 0): Generator<string> {
  const open: (Container & { place: Place; isEmpty: boolean })[] = [];
  const openValues = new Set<unknown>();
  const lineStart = (depth: number): string => (open.length <= indented ? `\n${'  '.repeat(depth)}` : '');
  function begin(place: Place, member: Plain): string {
    if (!isContainer(member)) return scalarText(member, place, simplifier.losses);
    if (openValues.has(place.value) || open.length > DEEPEST) {
      const cause = open.length > DEEPEST ? 'is nested too deeply' : 'leads back to a value that holds it';
      throw new FileError(`${shortPathOf(place)} ${cause}. A .objscope file can keep that`);
    }
    openValues.add(place.value);
    open.push({ isList: member.isList, members: member.members, place, isEmpty: true });
    return member.isList ? '[' : '{';
  }

  let text = begin(root, plain);
  for (let count = 1, holder = open.at(-1); holder; count++, holder = open.at(-1)) {
    if (count % MEMBERS_IN_STEP === 0 || text.length > PIECE_BYTES) {
      yield text;
      text = '';
    }
    const { done, value: place } = holder.members.next();
    if (done) {
      text += `${holder.isEmpty ? '' : lineStart(open.length - 1)}${holder.isList ? ']' : '}'}`;
      openValues.delete(open.pop()?.place.value);
      continue;
    }
    if (place.value === undefined)
      simplifier.losses.add(holder.isList ? 'written as null' : 'not kept', 'undefined', place);
    const member = simplifier.simplify(place);
    if (member === undefined && !holder.isList) continue;
    text += `${holder.isEmpty ? '' : ','}${lineStart(open.length)}`;
    if (!holder.isList) text += `${quoted(place.key as string)}${open.length <= indented ? ': ' : ':'}`;
    holder.isEmpty = false;
    text += begin(place, member);
  }
  yield text;
}

/** Pieces of a file's text, and at their end what the user should be told. */
export type Writing = Generator<string, { summary: string; notes: string[] }>;

export function simplifyRoot(root: Place, simplifier: Simplifier): Exclude<Plain, undefined> {
  const plain = simplifier.simplify(root);
  if (plain === undefined) throw new FileError(`${shortPathOf(root)} is not data that a file can hold`);
  return plain;
}
