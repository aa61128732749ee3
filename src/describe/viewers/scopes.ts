import { type Scope, variableNames } from '../../engine/functions.js';
import { type Callable, ownValue, sourceText } from '../../engine/reflect.js';
import type { Look } from '../look.js';
import { valueSlot } from '../slots.js';
import type { Slot } from '../view.js';

const LONGEST_SEARCHED_SOURCE = 100_000;

/**
 * The variables that a function can see, an inner one hiding an outer. V8 shares a scope among all the functions made
 * in it, so those that this one never names come last, flagged.
 */
export function variableSlots(scopes: Scope[], fn: Callable | undefined, look: Look): Slot[] {
  const source = fn && sourceText(fn);
  const words = source && source.length <= LONGEST_SEARCHED_SOURCE && new Set(source.match(/[\p{ID_Continue}$]+/gu));
  const slots = new Map<string, Slot>();
  for (const scope of scopes) {
    for (const name of variableNames(scope).filter((name) => !slots.has(name))) {
      const kind = scope.kind === 'Local' ? 'local' : 'closure';
      const flags = words && !words.has(name) ? [kind, 'unused'] : [kind];
      slots.set(name, valueSlot(look, name, ownValue(scope.variables, name), { flags }));
    }
  }
  return [...slots.values()].sort((a, b) => a.flags.length - b.flags.length);
}
