import { type Callable, ownValue } from '../engine/reflect.js';
import { builtIns } from '../host.js';

// Node keeps private copies of most built-in methods, but calls these where the user can replace them.

function vital(type: 'Array' | 'Function', key: string, sample: unknown) {
  const { prototype } = builtIns[type];
  const value = ownValue(prototype, key);
  return {
    name: `${type}.prototype.${key}`,
    isBroken(): boolean {
      const current = ownValue(prototype, key) as Callable;
      try {
        if (current !== value) Reflect.apply(current, sample, []);
        return false;
      } catch {
        return true;
      }
    },
    putBack: () => Reflect.defineProperty(prototype, key, { value, writable: true, configurable: true }),
  };
}

/** Without these the event loop cannot turn, and plain `node` dies. */
const TO_RUN = [vital('Array', 'pop', []), vital('Function', 'call', () => {}), vital('Function', 'apply', () => {})];
const TO_EXIT = vital('Array', 'shift', []);

/** Puts back the methods that Node cannot run without, where their replacements throw. */
export function mendVitalMethods(warn: (message: string) => void): void {
  const mended = TO_RUN.filter(({ isBroken, putBack }) => isBroken() && putBack());
  for (const { name } of mended) warn(`Node cannot run without ${name}, so it has been put back`);
}

export function mendForExit(): void {
  if (TO_EXIT.isBroken()) TO_EXIT.putBack();
}
