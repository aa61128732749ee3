import { type InspectOptions, inspect, types } from 'node:util';
import { builtIns } from '../host.js';
import { isAccessor, ownDescriptor } from './reflect.js';

/** A look at what a promise, proxy or collection holds, taken before the inspector is trusted with it. */
export interface Glimpse {
  /** The objects held, in order. A proxy among them is replaced by its target and its handler. */
  objects: object[];
  /** Node's rendering, with every held object and the content of every string left out. */
  text: string;
}

interface InspectContext {
  seen: unknown[];
  maxArrayLength: number;
}

const PLAIN_TYPES = [
  ...[
    builtIns.Promise,
    builtIns.Array,
    builtIns.WeakMap,
    builtIns.WeakSet,
    Buffer,
    builtIns.Uint8Array,
    builtIns.Uint8ClampedArray,
  ],
  ...[builtIns.Int8Array, builtIns.Uint16Array, builtIns.Int16Array, builtIns.Uint32Array, builtIns.Int32Array],
  ...[builtIns.Float32Array, builtIns.Float64Array, builtIns.BigInt64Array, builtIns.BigUint64Array],
];
const PLAIN_PROTOTYPES = new Set<unknown>([
  ...PLAIN_TYPES.map((type) => type.prototype),
  Reflect.getPrototypeOf(new builtIns.Map().keys()),
  Reflect.getPrototypeOf(new builtIns.Set().keys()),
]);

/** util.inspect reads these from the value itself, so it is only given values on which they are the built-in ones. */
function isPlain(value: object): boolean {
  if (types.isProxy(value)) return true;
  const overrides = (key: PropertyKey): boolean => ownDescriptor(value, key) !== undefined;
  return (
    PLAIN_PROTOTYPES.has(Reflect.getPrototypeOf(value)) &&
    !['constructor', Symbol.toStringTag].some(overrides) &&
    !isAccessor(ownDescriptor(value, 'length'))
  );
}

/**
 * util.inspect asks its list of visited objects about each child before it touches the child. Answering
 * "visited" for all of them collects the children and leaves them untouched.
 */
function spyOnInspect(value: object, showHidden: boolean): Glimpse {
  const objects: object[] = [];
  let entered = types.isProxy(value);
  const includes = (child: object): boolean => {
    if (entered) return objects.push(child) > 0;
    entered = true;
    return false;
  };
  let installed = false;
  // The leading 0 is styled first, which hands over the context before `value` is reached.
  function stylize(this: InspectContext, text: string): string {
    if (!installed) Object.assign(this, { seen: Object.assign([], { includes }), maxArrayLength: 0 });
    installed = true;
    return text;
  }
  const options = { customInspect: false, showProxy: true, showHidden, getters: false, colors: false };
  const limits = { depth: 64, maxArrayLength: 2, maxStringLength: 0, numericSeparator: false };
  const text = inspect([0, value], { ...options, ...limits, stylize } as InspectOptions);
  return { objects, text };
}

let spyWorks: boolean | undefined;

/** Undefined when the value is not plain, or when this Node's util.inspect no longer works as the spy expects. */
export function peek(value: object, { showHidden = false } = {}): Glimpse | undefined {
  try {
    if (spyWorks === undefined) {
      const target = {};
      spyWorks = spyOnInspect(new Proxy(target, {}), false).objects[0] === target;
    }
    return spyWorks && isPlain(value) ? spyOnInspect(value, showHidden) : undefined;
  } catch {
    return undefined;
  }
}

/** The largest "… N more items" or "… N more characters" in a glimpse. */
export function largestCount({ text }: Glimpse, unit: 'item' | 'character'): number {
  const counts = [...text.matchAll(new RegExp(`\\.\\.\\. (\\d+) more ${unit}`, 'g'))];
  return Math.max(0, ...counts.map((match) => Number(match[1])));
}
