import { inspect, types } from 'node:util';
import { attempt } from '../inspector/guard.js';
import {
  classesOf,
  constructorOf,
  findDescriptor,
  findMethod,
  isCallable,
  isNative,
  isObject,
  ownDescriptor,
  ownValue,
  prototypesOf,
} from '../inspector/reflect.js';
import { showByAddedViewer } from './added-viewers.js';
import { targetOf, typeOf } from './chain.js';
import { readQuietly } from './getters.js';
import { askHook, noteFailedHook } from './hook.js';
import type { Inspection } from './inspection.js';
import { lengthOf } from './intrinsics.js';
import { type Key, keyName, keyPath } from './keys.js';
import { PREVIEW_WIDTH, resultOf } from './slots.js';
import type { SelfView } from './view.js';
import { countOfItems, isList } from './viewers/list.js';
import { viewerFor } from './viewers/table.js';

export const SOURCES = {
  viewer: 'your viewer',
  hook: 'its inspect hook',
  language: 'the language',
  toArray: 'toArray()',
  toJSON: 'toJSON()',
  iterator: 'its iterator',
  toString: 'toString()',
};

/** Whether the view was written to be shown, and so says all that its author wants seen. */
export function isMadeForShowing({ source }: SelfView): boolean {
  return source === SOURCES.hook || source === SOURCES.viewer;
}

/** Under the guard each call of a function takes up to 0.1 ms, so a container is asked for no more items than this. */
const FIRST_ITEMS = 100;
/** A value that holds more is not asked to convert itself, even when it has no other way. */
const MOST_CONVERTED = 5_000;
const MOST_WEIGHED_KEYS = 40;
const DATA_KINDS = new Set(['object', 'array', 'typed-array', 'map', 'set']);

/** One way to have a value describe itself. */
type Way = (value: object, inspection: Inspection) => SelfView | undefined;

export function overrides(value: object, key: 'toString' | 'valueOf'): boolean {
  const method = findMethod(value, key);
  return method !== undefined && !isNative(method);
}

/** Whether a library's value has items to give. */
export function hasItems(value: object): boolean {
  return Boolean(findMethod(value, 'toArray') ?? findMethod(value, Symbol.iterator));
}

/** What a method returns under the guard, if the value has it. */
function callMethod(value: object, key: Key, inspection: Inspection): unknown {
  const method = findMethod(value, key);
  return method && resultOf(inspection.callGuarded(method, value));
}

/** Any result as a view. The value itself, a promise and undefined describe nothing. */
function viewFrom(source: string, result: unknown, value: object, inspection: Inspection): SelfView | undefined {
  if (result === undefined || result === value || types.isPromise(result)) return undefined;
  if (typeof result === 'string') return { source, text: result };
  const data = targetOf(result);
  if (data && DATA_KINDS.has(viewerFor(data).kind)) return { source, data };
  return { source, text: inspection.preview(result, PREVIEW_WIDTH) };
}

/** Temporal and Intl objects keep all they have inside the engine. The methods of objscope's own realm read it. */
const byLanguage: Way = (value, inspection) => {
  const tag = prototypesOf(value).some(types.isProxy) ? undefined : findDescriptor(value, Symbol.toStringTag)?.value;
  const [, namespace, name] = (typeof tag === 'string' && /^(Intl|Temporal)\.(\w+)$/.exec(tag)) || [];
  const ours = namespace && name && Reflect.get(globalThis, namespace)?.[name]?.prototype;
  if (!ours || !classesOf(value).some(isNative)) return undefined;
  const reading = attempt(() => Reflect.apply(ours.resolvedOptions ?? ours.toString, value, []));
  return viewFrom(SOURCES.language, resultOf(reading), value, inspection);
};

/** How many items a list holds, with those of its rows. */
function weightOf(value: unknown, depth = 0): number {
  const rowWeight = isList(value) && depth < 3 ? weightOf(ownValue(value, 0), depth + 1) : 0;
  return countOfItems(value) * Math.max(1, rowWeight);
}

function ownValuesOf(holder: unknown, inspection: Inspection): unknown[] {
  if (!isObject(holder) || isList(holder) || types.isProxy(holder) || isCallable(holder)) return [];
  const keys = inspection.keysOf(holder).slice(0, MOST_WEIGHED_KEYS);
  return keys.map((key) => ownValue(holder, key));
}

/** The size that a collection gives for itself. */
function statedSize(value: object, inspection: Inspection): number | undefined {
  if (!hasItems(value)) return undefined;
  const sizes = ['size', 'length'].map((key) => readQuietly(value, key, inspection));
  return sizes.find((size): size is number => typeof size === 'number' && size >= 0);
}

/** About how many items a value holds: the size that it states, or that of the lists that it and its attributes hold. */
function estimatedSize(value: object, inspection: Inspection): number {
  const held = ownValuesOf(value, inspection).flatMap((inner) => [inner, ...ownValuesOf(inner, inspection)]);
  return Math.max(statedSize(value, inspection) ?? 0, ...held.map((inner) => weightOf(inner)));
}

/** Runs under the guard. */
function holdsPair(collection: Map<unknown, unknown>, [key, item]: unknown[]): boolean {
  return collection.get(key) === item;
}

/** Turns `[key, item]` pairs into a record or a Map, when the collection's own `get` agrees with them. */
function keyedIfPairs(view: SelfView, value: object, inspection: Inspection): SelfView {
  const { data: items, pathFrom } = view;
  const first = Array.isArray(items) ? ownValue(items, 0) : undefined;
  const isPair = (item: unknown): item is unknown[] => isList(item) && lengthOf(item) === 2;
  if (!isPair(first) || !findMethod(value, 'get') || !findMethod(value, 'has')) return view;
  const pairs = Array.from({ length: lengthOf(items as object) }, (_, index) => ownValue(items as object, index));
  if (!pairs.every(isPair) || resultOf(inspection.callGuarded(holdsPair, undefined, value, first)) !== true)
    return view;
  const entries = pairs.map((pair): [unknown, unknown] => [ownValue(pair, 0), ownValue(pair, 1)]);
  const isRecord = entries.every(([key]) => typeof key === 'string' && !/^\d/.test(key));
  return {
    ...view,
    data: isRecord ? Object.fromEntries(entries) : new Map(entries),
    pathFrom: (parent) => `${isRecord ? 'Object.fromEntries' : 'new Map'}(${pathFrom?.(parent)})`,
  };
}

const byToArray: Way = (value, inspection) => {
  const data = callMethod(value, 'toArray', inspection);
  if (!isList(data)) return undefined;
  return keyedIfPairs(
    { source: SOURCES.toArray, data, pathFrom: (parent) => `${parent}.toArray()` },
    value,
    inspection,
  );
};

/** Whether one of the two has all the attributes of the other, so that the record would show nothing new. */
function repeatsAttributes(record: object, value: object, inspection: Inspection): boolean {
  const isWithin = (part: object, whole: object): boolean => {
    const keys = inspection.keysOf(part).filter((key) => ownDescriptor(part, key)?.enumerable);
    const isSame = (key: Key): boolean => Object.is(ownValue(part, key), ownValue(whole, key));
    return keys.length > 0 && keys.every((key) => ownDescriptor(whole, key) && isSame(key));
  };
  return (
    !isList(record) && (inspection.keysOf(record).length === 0 || isWithin(record, value) || isWithin(value, record))
  );
}

const byToJson: Way = (value, inspection) => {
  const method = findMethod(value, 'toJSON');
  const reading = method && inspection.ask(method, value);
  // Inside another value the attributes will do, if there are any.
  const isMissed = value === inspection.target || inspection.keysOf(value).length === 0;
  if (reading?.state === 'not-run' && isMissed && !findMethod(value, inspect.custom))
    inspection.noteUnrun(value, 'toJSON', reading.reason);
  const view = viewFrom(SOURCES.toJSON, resultOf(reading) ?? undefined, value, inspection);
  if (!view || (view.data && repeatsAttributes(view.data, value, inspection))) return undefined;
  return { ...view, pathFrom: (parent) => `${parent}.toJSON()` };
};

/** Runs under the guard, which stops an iterator that would use anything up. */
function firstItems(iterable: Iterable<unknown>, count: number): unknown[] {
  const items: unknown[] = [];
  const iterator = iterable[Symbol.iterator]();
  while (items.length < count) {
    const step = iterator.next();
    if (step.done) break;
    items[items.length] = step.value;
  }
  return items;
}

const byIterator: Way = (value, inspection) => {
  if (!findMethod(value, Symbol.iterator) || findMethod(value, 'next')) return undefined;
  const size = statedSize(value, inspection) ?? Infinity;
  const { mostItems: most = FIRST_ITEMS } = inspection.options;
  const items = resultOf(inspection.callGuarded(firstItems, undefined, value, most + 1)) as unknown[] | undefined;
  // The target of a proxy may know its length and not its items.
  if (!items || (items.length > 0 && items.every((item) => item === undefined))) return undefined;
  const total = items.length <= most ? undefined : size > most ? size : Infinity;
  const view = { source: SOURCES.iterator, data: total ? items.slice(0, most) : items, total };
  return keyedIfPairs({ ...view, pathFrom: (parent) => `[...${parent}]` }, value, inspection);
};

const byToString: Way = (value, inspection) => {
  const text = overrides(value, 'toString') && callMethod(value, 'toString', inspection);
  const isTelling = typeof text === 'string' && text !== '' && text !== typeOf(value) && !text.includes('[object ');
  return isTelling ? { source: SOURCES.toString, text } : undefined;
};

/** A date library's text needs its locale, whose caches the guard refuses to fill. The plain Date needs none. */
const byToDate: Way = (value, inspection) => {
  // A range may have a `toDate` beside its `fromDate`, and then has no `valueOf`.
  if (!overrides(value, 'valueOf')) return undefined;
  const key = ['toDate', 'toJSDate'].find((name) => findMethod(value, name));
  const date = key && callMethod(value, key, inspection);
  return types.isDate(date) ? viewFrom(`${key}()`, date, value, inspection) : undefined;
};

/** The attribute that a value keeps its data in, which takes no code to read. */
function storageOf(value: object, inspection: Inspection, isStorage: (held: unknown) => boolean): SelfView | undefined {
  const keys = inspection.keysOf(value).slice(0, MOST_WEIGHED_KEYS);
  const key = keys.find((own) => isStorage(ownValue(value, own)));
  if (key === undefined) return undefined;
  return {
    source: keyName(key),
    data: ownValue(value, key) as object,
    pathFrom: (parent) => keyPath(parent, key, value),
  };
}

/** A model keeps its fields in one plain record, and has a getter for each. */
export const byStoredRecord: Way = (value, inspection) => {
  const holdsFields = (record: unknown): boolean => {
    const isPlain = isObject(record) && !types.isProxy(record) && prototypesOf(record).length < 2;
    const fields = isPlain ? inspection.keysOf(record) : [];
    return fields.length > 0 && fields.every((field) => findDescriptor(value, field)?.get);
  };
  return findMethod(value, 'toJSON') && storageOf(value, inspection, holdsFields);
};

function isLongList(list: unknown): list is object {
  return isList(list) && weightOf(list) > FIRST_ITEMS;
}

function isLargeMatrix(rows: unknown): boolean {
  const row = isLongList(rows) && ownValue(rows, 0);
  return isList(row) && typeof ownValue(row, 0) === 'number';
}

const byStoredMatrix: Way = (value, inspection) =>
  findMethod(value, 'toArray') && storageOf(value, inspection, isLargeMatrix);
const byStoredList: Way = (value, inspection) =>
  findMethod(value, 'toArray') && storageOf(value, inspection, isLongList);

/** What to try, in order, for an instance with no viewer and no hook. A large one is not asked to convert itself. */
function* waysFor(value: object, inspection: Inspection): Generator<Way> {
  if (inspection.options.customInspect === false) return;
  if (prototypesOf(value).length < 2 || viewerFor(value).kind !== 'object') return;
  yield byLanguage;
  const hasOwnText = overrides(value, 'toString');
  if (!hasOwnText && !['toArray', 'toJSON', Symbol.iterator].some((key) => findMethod(value, key))) return;
  const { mostItems = FIRST_ITEMS } = inspection.options;
  const size = estimatedSize(value, inspection);
  if (size > mostItems) yield* [byIterator, byStoredMatrix];
  if (size <= Math.max(MOST_CONVERTED, mostItems)) yield* [byToArray, byToJson, byIterator, byToString, byToDate];
  yield byStoredMatrix;
  // These may differ from what the value would give, which a panel's corner can hint at and a saved file cannot.
  if (mostItems < Infinity) yield* [byStoredList, byStoredRecord];
}

/** With `needed`, it is the first view that has that part, and the hook is not asked. */
function findSelfView(value: object, inspection: Inspection, needed?: 'data' | 'text'): SelfView | undefined {
  if (types.isProxy(value) || (!isCallable(value) && constructorOf(value))) return undefined;
  const added = viewFrom(SOURCES.viewer, showByAddedViewer(value, inspection), value, inspection);
  if (added) return added;
  const hook = needed ? undefined : askHook(value, inspection);
  let view = viewFrom(SOURCES.hook, resultOf(hook), value, inspection);
  for (const way of view ? [] : waysFor(value, inspection)) {
    const found = way(value, inspection);
    view = needed && found?.[needed] === undefined ? undefined : found;
    if (view) break;
  }
  // Inside another value, any view will do.
  if (hook && (!view || value === inspection.target)) noteFailedHook(value, hook, inspection);
  return view;
}

/** The first view that a value gives of itself. Each value is asked once in an inspection. */
export function selfViewOf(value: object, inspection: Inspection): SelfView | undefined {
  const known = inspection.selfViews;
  if (!known.has(value)) {
    // What it answers may hold the value itself.
    known.set(value, undefined);
    known.set(value, findSelfView(value, inspection));
  }
  return known.get(value);
}

/** The same for a table or a chart, which has no use for a text. */
export function selfDataOf(value: object, inspection: Inspection): SelfView | undefined {
  const view = selfViewOf(value, inspection);
  return view?.source === SOURCES.hook && !view.data ? findSelfView(value, inspection, 'data') : view?.data && view;
}

/** The text to count, sort or compute with. A hook's comes last, since it is often dressed up: `new Double(1.5)`. */
export function selfTextOf(value: object, inspection: Inspection): string | undefined {
  const { source, text } = selfViewOf(value, inspection) ?? {};
  return (text && source === SOURCES.hook && findSelfView(value, inspection, 'text')?.text) || text;
}
