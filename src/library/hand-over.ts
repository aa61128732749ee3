import { runInThisContext } from 'node:vm';
import { builtIns } from '../host.js';
import { ArgumentError } from './arguments.js';

// What objscope makes has its own realm's prototypes, and would fail the user's `instanceof` and deepStrictEqual.

const objectPrototype: object = Object.getPrototypeOf(runInThisContext('({})'));
const arrayPrototype: object = Object.getPrototypeOf(runInThisContext('[]'));

/** A shallow copy of a list or a record, in the user's realm. */
export function handOver<Data extends object>(data: Data): Data {
  if (Array.isArray(data)) return Object.setPrototypeOf([...data], arrayPrototype);
  return Object.setPrototypeOf({ ...data }, objectPrototype);
}

/** A deep copy of plain JSON, in the user's realm. */
export function handOverJson<Data>(data: Data): Data {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return handOver(data.map(handOverJson)) as Data;
  const present = Object.entries(data).filter(([, value]) => value !== undefined);
  return handOver(Object.fromEntries(present.map(([key, value]) => [key, handOverJson(value)]))) as Data;
}

/** Makes one of objscope's errors the user's. A wrong argument's stack starts where they called `entry`. */
export function handOverError(error: unknown, entry?: (...args: never[]) => unknown): unknown {
  if (!(error instanceof Error)) return error;
  if (error instanceof ArgumentError) Error.captureStackTrace(error, entry);
  return Object.setPrototypeOf(error, (error instanceof TypeError ? builtIns.TypeError : builtIns.Error).prototype);
}

export function withUserErrors(work: Promise<void>): Promise<void> {
  return work.catch((error) => Promise.reject(handOverError(error)));
}
