import { type Callable, ownDescriptor } from '../engine/reflect.js';
import { builtIns } from '../host.js';

// Node keeps private copies of most built-in methods, but calls these where the user can replace them.

function vital(type: string, prototype: object, key: string, sample: unknown) {
  const original = ownDescriptor(prototype, key) ?? {};
  return {
    name: `${type}.prototype.${key}`,
    isBroken(): boolean {
      const { get, value } = ownDescriptor(prototype, key) ?? {};
      const current: Callable = get ?? value;
      try {
        if (current !== (original.get ?? original.value)) Reflect.apply(current, sample, []);
        return false;
      } catch {
        return true;
      }
    },
    putBack: () => Reflect.defineProperty(prototype, key, original),
  };
}

const typedArrayPrototype = Reflect.getPrototypeOf(builtIns.Uint8Array.prototype) as object;

/** Without these the event loop cannot turn, and plain `node` dies. */
const TO_RUN = [
  vital('Array', builtIns.Array.prototype, 'pop', []),
  vital('Function', builtIns.Function.prototype, 'call', () => {}),
  vital('Function', builtIns.Function.prototype, 'apply', () => {}),
  vital('TypedArray', typedArrayPrototype, 'length', new Uint8Array(0)),
];
const TO_EXIT = vital('Array', builtIns.Array.prototype, 'shift', []);

/** Puts back the methods that Node cannot run without, where their replacements throw. */
export function mendVitalMethods(warn: (message: string) => void): void {
  const mended = TO_RUN.filter(({ isBroken, putBack }) => isBroken() && putBack());
  for (const { name } of mended) warn(`Node cannot run without ${name}, so it has been put back`);
}

export function mendForExit(): void {
  if (TO_EXIT.isBroken()) TO_EXIT.putBack();
}
