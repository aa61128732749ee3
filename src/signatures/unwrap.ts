import { types } from 'node:util';
import { innermostTarget } from '../engine/containers.js';
import { boundParts } from '../engine/functions.js';
import { type Callable, isCallable, isNative } from '../engine/reflect.js';

export interface Unwrapped {
  /** The function under every layer of binding and proxying. */
  target: Callable;
  /** How many arguments those layers put in front. */
  boundCount: number;
}

function unwrapOnce(fn: Callable): Unwrapped | undefined {
  if (types.isProxy(fn)) {
    const target = innermostTarget(fn);
    return isCallable(target) ? { target, boundCount: 0 } : undefined;
  }
  const parts = isNative(fn) ? boundParts(fn) : undefined;
  return parts && { target: parts.target, boundCount: parts.args.length };
}

const MOST_LAYERS = 100;

export function unwrap(fn: Callable): Unwrapped {
  let inner = { target: fn, boundCount: 0 };
  for (let depth = 0; depth < MOST_LAYERS; depth++) {
    const layer = unwrapOnce(inner.target);
    if (!layer) break;
    inner = { target: layer.target, boundCount: inner.boundCount + layer.boundCount };
  }
  return inner;
}
