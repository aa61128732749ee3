import { type Bridge, bridgeTo, withHandles } from './bridge.js';
import { runInterruptible, runStoppable, withoutWatchdog } from './interrupts.js';
import { hasInspector, holdSession } from './session.js';

/** What came of reading a member. */
export type Reading =
  | { state: 'value'; value: unknown }
  | { state: 'threw'; error: unknown }
  | { state: 'not-run'; reason: string }
  | { state: 'uninitialized' };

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

const NO_INSPECTOR: Reading = { state: 'not-run', reason: 'no inspector to guard it' };
export const TIMED_OUT: Reading = { state: 'not-run', reason: 'takes too long' };
/** The inspector's limit is on the clock. These multiples of it are tried while the machine is busy with other work. */
const PATIENCE = [1, 4, 16, 64];
const MS_FOR_A_SECOND_TRY = 40;

/** The milliseconds of processor time used so far: by this thread, or before Node 22.19 by the whole process. */
export function cpuTime(): number {
  const { user, system } = process.threadCpuUsage?.() ?? process.cpuUsage();
  return (user + system) / 1000;
}

function evaluateOnce(expression: string, timeout: number, bridge: Bridge): Reading {
  // The array keeps the result, and whatever is thrown, from getting a handle of its own.
  const boxed = `try { [true, (${expression}\n)] } catch (error) { [false, error] }`;
  return withHandles((objectGroup): Reading => {
    try {
      const { result, exceptionDetails } = bridge.evaluate(boxed, { throwOnSideEffect: true, timeout, objectGroup });
      if (exceptionDetails) return { state: 'not-run', reason: 'may have side effects' };
      const box = bridge.valueOf(result) as [boolean, unknown];
      return box[0] ? valueReading(box[1]) : { state: 'threw', error: box[1] };
    } catch {
      return TIMED_OUT;
    }
  });
}

function evaluatePatiently(expression: string, timeout: number, bridge: Bridge): Reading {
  for (const multiple of PATIENCE) {
    const start = cpuTime();
    const reading = withoutWatchdog(() => evaluateOnce(expression, timeout * multiple, bridge));
    if (reading !== TIMED_OUT || cpuTime() - start > timeout / 2) return reading;
  }
  return TIMED_OUT;
}

/**
 * Evaluates an expression under V8's side-effect check, which stops it before it changes anything that it did not
 * itself create. So it is harmless to try again, as the time may have gone to a collection, or to V8 walking the heap
 * to prepare a hot function for the check.
 */
export function evaluateGuarded(expression: string, timeout: number, bridge: Bridge = bridgeTo()): Reading {
  if (!hasInspector()) return NO_INSPECTOR;
  const release = holdSession();
  try {
    const first = evaluatePatiently(expression, timeout, bridge);
    return first === TIMED_OUT ? evaluatePatiently(expression, Math.min(timeout, MS_FOR_A_SECOND_TRY), bridge) : first;
  } finally {
    release();
  }
}

export function callGuarded(
  fn: (...args: never[]) => unknown,
  receiver: unknown,
  args: unknown[],
  timeout: number,
): Reading {
  if (!hasInspector()) return NO_INSPECTOR;
  const bridge = bridgeTo();
  const slot = bridge.name;
  return bridge.holding({ apply: Reflect.apply, fn, receiver, args }, () =>
    evaluateGuarded(`${slot}.apply(${slot}.fn, ${slot}.receiver, ${slot}.args)`, timeout, bridge),
  );
}

/** Calls a function with no guard. Ctrl-C and the timeout still stop it. */
export function callUnguarded(
  fn: (...args: never[]) => unknown,
  receiver: unknown,
  args: unknown[],
  timeout: number,
): Reading {
  const work = (): Reading => attempt(() => Reflect.apply(fn, receiver, args));
  const ended = runInterruptible(() => runStoppable(work, { timeout, filename: 'objscope:unguarded' }));
  if (!ended) return { state: 'not-run', reason: 'interrupted' };
  return ended.result?.result ?? TIMED_OUT;
}
