import { bridgeTo } from './bridge.js';
import { runInReplMode } from './repl-mode.js';
import { hasInspector } from './session.js';

/**
 * Reads one `#` field of many objects in a single evaluation, hundreds of times faster than one by one.
 * It stops at the first object that lacks the field, so the result may be shorter than `holders`.
 */
export function readPrivateOfEach(holders: object[], name: string): unknown[] {
  const values: unknown[] = [];
  if (!hasInspector()) return values;
  const bridge = bridgeTo();
  const slot = bridge.name;
  // Only top-level code in REPL mode may name the field, so the loop can have no block or variable of its own.
  const next = `${slot}.holders[${slot}.values.length]`;
  const expression = `while (${next}) ${slot}.values.push(${next}.${name})`;
  bridge.holding({ holders, values }, () => runInReplMode(expression));
  return values;
}
