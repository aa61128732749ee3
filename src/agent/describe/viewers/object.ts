import { classesOf, constructorOf, ownDescriptor, ownValue, prototypesOf } from '../../inspector/reflect.js';
import { labelOf, nameOfFunction } from '../chain.js';
import { isError } from '../errors/facts.js';
import { isInstanceOfNodes, isPrototypeOfNodes, readRiskyStack } from '../getters.js';
import type { Inspection } from '../inspection.js';
import { type Key, keyName } from '../keys.js';
import { privateMembersOf, privateSlot } from '../private-slots.js';
import { ownLevel, propertySlot } from '../slots.js';
import type { Slot } from '../view.js';
import { bracketed, type Previewing, type Viewer } from './viewer.js';

const MOST_FILTERED_KEYS = 200;
const FEW_KEYS = 4;
const ERROR_HEADING = new Set<Key>(['name', 'message', 'stack']);
const ERROR_LINKS = new Set<Key>(['cause', 'errors', 'error', 'suppressed']);

export function previewProperty(holder: object, key: Key, width: number, at: Previewing): string {
  if (readRiskyStack(holder, key, at.inspection)) return '(not read)';
  const descriptor = ownDescriptor(holder, key);
  if (!descriptor) return '(empty)';
  if (descriptor.get && (at.inspection.options.readsNestedGetters || at.inspection.mayRunUnguarded(descriptor.get))) {
    const reading = at.inspection.call(descriptor.get, holder);
    if (reading.state === 'value') return at.child(reading.value, width);
  }
  if (descriptor.get || descriptor.set) return descriptor.get ? '(getter)' : '(setter)';
  return at.child(descriptor.value, width);
}

function previewSlot(slot: Slot, width: number, at: Previewing): string {
  const reading = slot.read();
  return `${slot.name}: ${reading.state === 'value' ? at.child(reading.value, width - slot.name.length) : '…'}`;
}

/** An object that keeps all its state in `#` fields would otherwise look empty. */
function previewPrivateFields(value: object, opening: string, at: Previewing): string | undefined {
  const classes = classesOf(value);
  const members = classes.reverse().flatMap((type) => privateMembersOf(type, false));
  const fields = members.filter(({ kinds }) => kinds[0] === 'field');
  if (fields.length === 0) return undefined;
  const read = (): string =>
    bracketed([opening, ' }'], fields.length, at, (index, width) => {
      const slot = privateSlot(value, fields[index] as (typeof fields)[number], members, at.inspection);
      return previewSlot(slot, width, at);
    });
  return (at.inspection.showsPrivate && at.inspection.whileTimeLasts(read)) || `${opening.trimEnd()}…}`;
}

/** Node's classes keep their state under symbols and `#` names, and show it through these getters. */
export function nodesGetters(value: object, ownKeys: Key[], inspection: Inspection): Slot[] {
  if (!ownKeys.every((key) => typeof key === 'symbol') || !isInstanceOfNodes(value)) return [];
  const getters = new Map<Key, Slot>();
  for (const holder of prototypesOf(value).filter(isPrototypeOfNodes)) {
    for (const key of inspection.keysOf(holder)) {
      if (typeof key === 'string' && !getters.has(key) && ownDescriptor(holder, key)?.get)
        getters.set(key, propertySlot({ ...ownLevel(value), holder }, key, inspection));
    }
  }
  return [...getters.values()];
}

export function previewMembers(value: object, label: string, at: Previewing): string {
  const opening = label ? `${label} { ` : '{ ';
  if (at.isDeep) return `${opening.trimEnd()}…}`;
  const all = at.inspection.keysOf(value);
  const isListed = (key: Key): boolean => key === 'stack' || ownDescriptor(value, key)?.enumerable !== false;
  const keys = all.length > MOST_FILTERED_KEYS ? all : all.filter(isListed);
  const getters = label ? nodesGetters(value, keys, at.inspection) : [];
  if (getters.length > 0) {
    return bracketed([opening, ' }'], getters.length, at, (index, width) =>
      previewSlot(getters[index] as Slot, width, at),
    );
  }
  const hasOnlyPrivates = label !== '' && keys.length === 0 && !isInstanceOfNodes(value);
  const privates = hasOnlyPrivates && previewPrivateFields(value, opening, at);
  if (privates) return privates;
  if (keys.length === 0) return `${opening.trimEnd()}${all[0] ? '…' : ''}}`;
  const isCrowded = label !== '' && !at.isWhole && keys.length > FEW_KEYS && keys.length <= MOST_FILTERED_KEYS;
  return previewKeys(value, isCrowded ? tellingFirst(value, keys) : keys, opening, at);
}

/** Where only a few of an instance's fields fit, a name or a number says more than a link to its parent. */
function tellingFirst(value: object, keys: Key[]): Key[] {
  const isTelling = (key: Key): boolean =>
    typeof key === 'string' &&
    /^[a-z]/i.test(key) &&
    key !== 'stack' &&
    ['string', 'number'].includes(typeof ownValue(value, key));
  const telling = keys.filter(isTelling);
  return [...telling, ...keys.filter((key) => !telling.includes(key))];
}

export function previewKeys(value: object, keys: Key[], opening: string, at: Previewing): string {
  return bracketed([opening, ' }'], keys.length, at, (index, width) => {
    const name = keyName(keys[index] as Key);
    return `${name}: ${previewProperty(value, keys[index] as Key, width - name.length - 2, at)}`;
  });
}

/** The keys that `node` would print: the enumerable ones, and for an error its causes but not what its heading says. */
export function printedKeys(value: object, keys: Key[]): Key[] {
  const isEnumerable = (key: Key): boolean => ownDescriptor(value, key)?.enumerable === true;
  if (!isError(value)) return keys.filter(isEnumerable);
  return keys.filter((key) => !ERROR_HEADING.has(key) && (ERROR_LINKS.has(key) || isEnumerable(key)));
}

/** The language tags Math, JSON and the like with a read-only name. */
function namespaceTag(value: object): string {
  const { value: tag, writable } = ownDescriptor(value, Symbol.toStringTag) ?? {};
  return typeof tag === 'string' && !writable ? keyName(tag) : '';
}

export const objectViewer: Viewer = {
  kind: 'object',
  matches: () => true,
  preview(value, at) {
    const type = constructorOf(value);
    if (type) return `${nameOfFunction(type)}.prototype`;
    // A preview that is cut needs its room for the data, and the value that is looked at has a note.
    const label = at.isWhole && value !== at.inspection.target ? labelOf(value) : at.type;
    return previewMembers(value, label === 'Object' ? namespaceTag(value) : label, at);
  },
  open: () => ({}),
};
