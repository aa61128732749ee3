import { types } from 'node:util';
import { innermostTarget } from '../inspector/containers.js';
import { boundParts } from '../inspector/functions.js';
import {
  type Callable,
  isCallable,
  isClassSyntax,
  isNative,
  ownDescriptor,
  prototypesOf,
} from '../inspector/reflect.js';
import { parseFunction } from './from-source.js';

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

/** The nearest class whose constructor does more than hand its arguments on. */
export function constructingBase(type: Callable): Callable | undefined {
  if (!isClassSyntax(type) || !parseFunction(type).inherits) return undefined;
  const bases = prototypesOf(type)
    .filter(isCallable)
    .map((base) => unwrap(base).target)
    .filter((base) => ownDescriptor(base, 'prototype'));
  return bases.find((base) => !parseFunction(base).inherits) ?? bases.at(-1);
}
