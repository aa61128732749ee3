import type { Session } from '../../commands/command.js';
import { functionPosition } from '../../engine/functions.js';
import { attempt } from '../../engine/guard.js';
import { ownDescriptor } from '../../engine/reflect.js';
import { host } from '../../host.js';
import { isLent } from '../globals.js';
import { isDot, tokensOf } from './tokens.js';

/** Node warns when these are loaded. */
const NOISY = new Set(['sys', 'punycode', 'wasi', 'localStorage', 'sessionStorage']);

/** Node loads a built-in module or a web global when its name is first read, which the guard takes for a side effect. */
function loadLazyGlobal(global: object, name: string): boolean {
  const getter = NOISY.has(name) ? undefined : ownDescriptor(global, name)?.get;
  const isNodes = getter && (isLent(getter) || functionPosition(getter)?.script.url.startsWith('node:'));
  return isNodes === true && attempt(() => Reflect.apply(getter as () => unknown, global, [])).state === 'value';
}

/** The value of an expression if it runs clean under the guard, and otherwise undefined. */
export function peekValue({ scope }: Session, expression: string, timeout: number): unknown {
  let reading = scope.peek(expression, timeout);
  if (reading.state === 'not-run') {
    const tokens = tokensOf(expression);
    const names = tokens.filter(({ type }, index) => type === 'IdentifierName' && !isDot(tokens[index - 1]));
    const loaded = names.filter(({ value }) => loadLazyGlobal(host, value));
    if (loaded.length > 0 && reading.reason !== 'takes too long') reading = scope.peek(expression, timeout);
  }
  return reading.state === 'value' ? reading.value : undefined;
}
