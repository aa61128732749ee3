import { types } from 'node:util';
import { constructorOf, isCallable, isNative, ownValue, prototypesOf } from '../../../engine/reflect.js';
import { stackHazard } from '../../../engine/screen.js';
import { builtIns } from '../../../host.js';

/** An object with more keys than this is data, and no declaration lists them. */
const MOST_MEMBERS = 5_000;

const wellKnownSymbols = new Map(
  Object.getOwnPropertyNames(builtIns.Symbol).map((name) => [ownValue(builtIns.Symbol, name), `@@${name}`]),
);

/** A live key as the graph spells it. Undefined for a symbol that no declaration can name. */
export function declaredKey(key: string | symbol): string | undefined {
  return typeof key === 'string' ? key : wellKnownSymbols.get(key);
}

/** An object's own keys and data values. Elements are never declared, and there may be millions. */
export function ownEntries(holder: object): [key: string, value: unknown][] {
  if (types.isProxy(holder) || ArrayBuffer.isView(holder)) return [];
  if ((Array.isArray(holder) || types.isStringObject(holder)) && holder.length > 0) return [];
  const keys = Reflect.ownKeys(holder);
  const entries: [string, unknown][] = [];
  if (keys.length > MOST_MEMBERS) return entries;
  keys.forEach((key) => {
    const name = declaredKey(key);
    // Even the descriptor of an error's stack can run the user's code.
    if (name !== undefined)
      entries.push([name, name === 'stack' && stackHazard(holder) ? undefined : ownValue(holder, key)]);
  });
  return entries;
}

/** True for the `Object.prototype` and `Function.prototype` of any realm. */
function isRootPrototype(link: object): boolean {
  const owner = constructorOf(link);
  return owner !== undefined && isNative(owner) && (isCallable(link) || Reflect.getPrototypeOf(link) === null);
}

/** An object and its prototypes, without those that everything has. */
export function chainOf(value: object): object[] {
  return [value, ...prototypesOf(value).filter((link) => !isRootPrototype(link))];
}
