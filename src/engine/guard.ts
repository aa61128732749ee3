import { type Bridge, bridgeTo, withHandles } from './bridge.js';
import type { Callable } from './reflect.js';
import { hasInspector } from './session.js';

/** What came of reading a member. */
export type Reading =
  | { state: 'value'; value: unknown }
  | { state: 'threw'; error: unknown }
  | { state: 'not-run'; reason: string }
  | { state: 'uninitialized' };

export const REFUSED: Reading = { state: 'not-run', reason: 'may have side effects' };

export function valueReading(value: unknown): Reading {
  return { state: 'value', value };
}

/** Runs `read` with no guard, and turns a throw into a reading. */
export function attempt(read: () => unknown): Reading {
  try {
    return valueReading(read());
  } catch (error) {
    return { state: 'threw', error };
  }
}

/**
 * Evaluates an expression under V8's side-effect check, which stops it before it changes anything that
 * it did not itself create.
 */
export function evaluateGuarded(expression: string, timeout: number, bridge: Bridge = bridgeTo()): Reading {
  if (!hasInspector()) return { state: 'not-run', reason: 'no inspector to guard it' };
  // The array keeps the result, and whatever is thrown, from getting a handle of its own.
  const boxed = `try { [true, (${expression}\n)] } catch (error) { [false, error] }`;
  return withHandles((objectGroup): Reading => {
    try {
      const { result, exceptionDetails } = bridge.evaluate(boxed, { throwOnSideEffect: true, timeout, objectGroup });
      if (exceptionDetails) return REFUSED;
      const box = bridge.valueOf(result) as [boolean, unknown];
      return box[0] ? valueReading(box[1]) : { state: 'threw', error: box[1] };
    } catch {
      return { state: 'not-run', reason: 'takes too long' };
    }
  });
}

export function callGuarded(fn: Callable, receiver: unknown, args: unknown[], timeout: number): Reading {
  if (!hasInspector()) return { state: 'not-run', reason: 'no inspector to guard it' };
  const bridge = bridgeTo();
  const slot = bridge.name;
  return bridge.holding({ apply: Reflect.apply, fn, receiver, args }, () =>
    evaluateGuarded(`${slot}.apply(${slot}.fn, ${slot}.receiver, ${slot}.args)`, timeout, bridge),
  );
}
