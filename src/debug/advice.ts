import { isObject } from '../engine/reflect.js';

const advice = new WeakMap<object, string>();

/** Adds a line to what the prompt prints for this error. The error itself stays as it is. */
export function addAdvice(error: unknown, text: string): void {
  if (isObject(error)) advice.set(error, text);
}

export function adviceOn(error: unknown): string | undefined {
  return isObject(error) ? advice.get(error) : undefined;
}
