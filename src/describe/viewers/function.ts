import { types } from 'node:util';
import { boundParts, closureOf } from '../../engine/functions.js';
import { type Callable, functionName, isCallable, isClassSyntax, isNative, sourceText } from '../../engine/reflect.js';
import { hasInspector } from '../../engine/session.js';
import { nameOfFunction } from '../chain.js';
import { instancePrototype, isClass } from '../classes.js';
import type { Look } from '../look.js';
import { factSlot, valueSlot } from '../slots.js';
import type { Slot } from '../view.js';
import { variableSlots } from './scopes.js';
import type { Parts, Viewer } from './viewer.js';

/** Every function may have these. */
export const FUNCTION_KEYS = ['length', 'name', 'prototype', 'arguments', 'caller'];

function formOf(fn: Callable): string {
  if (isClassSyntax(fn)) return 'class';
  if (isNative(fn)) return 'native function';
  if (types.isGeneratorFunction(fn)) return 'generator function';
  const start = sourceText(fn).slice(0, 200);
  if (instancePrototype(fn) || /^async\s+function\b/.test(start)) return 'function';
  return /^(async\s*)?(\(|[\p{ID_Continue}$]+\s*=>)/u.test(start) ? 'arrow function' : 'method';
}

function internalsOf(fn: Callable, look: Look): Slot[] {
  const bound = boundParts(fn);
  if (bound) {
    return [
      factSlot(look, '[[Kind]]', 'bound function'),
      valueSlot(look, '[[TargetFunction]]', bound.target),
      valueSlot(look, '[[BoundThis]]', bound.receiver),
      ...bound.args.map((argument, index) => valueSlot(look, `[[BoundArgs]][${index}]`, argument)),
    ];
  }
  const scopes = closureOf(fn);
  if (!scopes && hasInspector()) look.note('its closure cannot be read without running code');
  const kind = factSlot(look, '[[Kind]]', `${types.isAsyncFunction(fn) ? 'async ' : ''}${formOf(fn)}`);
  return [kind, ...variableSlots(scopes ?? [], fn, look)];
}

function open(fn: Callable, look: Look): Parts {
  return { routineKeys: FUNCTION_KEYS, isData: true, internals: () => internalsOf(fn, look) };
}

export const functionViewer: Viewer<Callable> = {
  kind: 'function',
  matches: isCallable,
  preview(fn) {
    const type = `${types.isAsyncFunction(fn) ? 'Async' : ''}${types.isGeneratorFunction(fn) ? 'Generator' : ''}Function`;
    return functionName(fn) ? `[${type}: ${nameOfFunction(fn)}]` : `[${type} (anonymous)]`;
  },
  open,
};

export const classViewer: Viewer<Callable> = {
  kind: 'class',
  matches: isClass,
  preview(type) {
    const base = Reflect.getPrototypeOf(type);
    return `[class ${nameOfFunction(type)}${isClass(base) ? ` extends ${nameOfFunction(base)}` : ''}]`;
  },
  open,
};
