import {
  type Callable,
  constructorOf,
  functionName,
  isCallable,
  isClassSyntax,
  isNative,
  isObject,
  ownValue,
  prototypesOf,
  sourceText,
} from '../inspector/reflect.js';

export function instancePrototype(fn: Callable): object | undefined {
  const prototype = ownValue(fn, 'prototype');
  return isObject(prototype) ? prototype : undefined;
}

const LONGEST_SEARCHED_SOURCE = 20_000;
const BUILDS_THIS =
  /\bthis(\.[\w$]+|\[[^\]]*\])\s*=(?!=)|\bthis instanceof\b|=\s*this[;,\n]|\.(assign|definePropert\w+)\(this\b/;

const CAPITALISED = /^[_$]*\p{Lu}/u;

/** Any plain function can be called with `new`, so one counts as a class only when its name and its shape both say so. */
export function isClass(fn: unknown): fn is Callable {
  if (!isCallable(fn)) return false;
  if (isClassSyntax(fn)) return true;
  // The name comes first, since V8 makes a function's `prototype` only when it is asked for.
  const prototype = CAPITALISED.test(functionName(fn)) ? instancePrototype(fn) : undefined;
  if (!prototype) return false;
  if (isNative(fn)) return !['Symbol', 'BigInt'].includes(functionName(fn));
  const source = sourceText(fn).slice(0, LONGEST_SEARCHED_SOURCE);
  if (/^(async\s+)?function\s*\*/.test(source)) return false;
  const owner = constructorOf(prototype);
  // A factory may borrow the prototype of what it makes, so that `instanceof` works.
  if (owner && owner !== fn) return BUILDS_THIS.test(source);
  return (
    !owner || prototypesOf(prototype).length > 1 || Reflect.ownKeys(prototype).length > 1 || BUILDS_THIS.test(source)
  );
}
