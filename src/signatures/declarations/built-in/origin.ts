import { types } from 'node:util';
import { boundParts, isWrittenInNode } from '../../../engine/functions.js';
import { type Callable, functionName, isNative, sourceText } from '../../../engine/reflect.js';

/** Whether the engine or Node made this function. A polyfill, a mock or a wrapper in its place does not count. */
export function isBuiltIn(fn: Callable): boolean {
  if (types.isProxy(fn)) return false;
  if (!isNative(fn)) return isWrittenInNode(fn);
  const target = boundParts(fn)?.target;
  if (target) return isBuiltIn(target);
  return !(functionName(fn).startsWith('bound ') && sourceText(fn).startsWith('function ()'));
}
