import { holdingPromise } from '../../compat/repl-mode.js';
import { bridgeTo } from './bridge.js';
import { isSafeToList } from './hazards.js';
import { fromListing } from './listing.js';
import { type Callable, isCallable } from './reflect.js';
import { hasInspector, postAndLeave } from './session.js';

const UNREAD = Symbol('unread');

/**
 * Runs one statement at once in the inspector's REPL mode, where it may name a `#` member from outside its class,
 * though not inside a block or a function.
 */
function runInReplMode(statement: string): void {
  holdingPromise(statement, bridgeTo(), (expression) =>
    postAndLeave('Runtime.evaluate', { expression, replMode: true, silent: true }),
  );
}

/** The result travels through the slot, since REPL mode gives no reply in time. */
function runOutsideClass(
  holder: object,
  input: unknown,
  code: (slot: string) => string,
): { value: unknown } | undefined {
  if (!hasInspector()) return undefined;
  const bridge = bridgeTo();
  return bridge.holding({ holder, input, output: UNREAD }, () => {
    runInReplMode(`void (${bridge.name}.output = ${code(bridge.name)})`);
    return bridge.slot.output === UNREAD ? undefined : { value: bridge.slot.output };
  });
}

/** Undefined when the object lacks the member, or has two of that name. An accessor is run with no guard. */
export function readPrivate(holder: object, name: string): { value: unknown } | undefined {
  return runOutsideClass(holder, undefined, (slot) => `${slot}.holder.${name}`);
}

export function writePrivate(holder: object, name: string, value: unknown): boolean {
  return runOutsideClass(holder, value, (slot) => `${slot}.holder.${name} = ${slot}.input`) !== undefined;
}

/** The getter of a `#` accessor, so that it can be called under the guard. */
export function privateGetter(holder: object, name: string): Callable | undefined {
  if (!isSafeToList(holder)) return undefined;
  const getter = fromListing(holder, { accessorPropertiesOnly: true }, ({ privateProperties }, live) =>
    live(privateProperties?.findLast((property) => property.name === name)?.get),
  );
  return isCallable(getter) ? getter : undefined;
}

/** Every field and method of one name, base class first, for when a class and its base both declare it. */
export function readPrivateNamesakes(holder: object, name: string): unknown[] | undefined {
  if (!isSafeToList(holder)) return undefined;
  return fromListing(holder, {}, ({ privateProperties = [], internalProperties }, live) => {
    const fields = privateProperties.filter((property) => property.name === name && property.value);
    const methods = live(internalProperties?.find((property) => property.name === '[[PrivateMethods]]')?.value);
    const namesakes = Array.from((methods ?? []) as ArrayLike<{ name: string; value: unknown }>)
      .filter((method) => method.name === name)
      .map((method) => method.value);
    return [...fields.map((field) => live(field.value)), ...namesakes.reverse()];
  });
}

/**
 * Reads one `#` field of many objects in a single evaluation, hundreds of times faster than one by one.
 * It stops at the first object that lacks the field, so the result may be shorter than `holders`.
 */
export function readPrivateOfEach(holders: object[], name: string): unknown[] {
  const values: unknown[] = [];
  if (!hasInspector()) return values;
  const bridge = bridgeTo();
  const slot = bridge.name;
  // Only top-level code in REPL mode may name the field, so the loop can have no block or variable of its own.
  const next = `${slot}.holders[${slot}.values.length]`;
  const expression = `while (${next}) ${slot}.values.push(${next}.${name})`;
  bridge.holding({ holders, values }, () => runInReplMode(expression));
  return values;
}
