import { bridgeTo, withHandles } from './bridge.js';
import { isSafeToHandle } from './screen.js';
import { hasInspector } from './session.js';

/** The name of the function that made an object, which V8 remembers even when no `constructor` property tells. */
export function makerName(value: object): string | undefined {
  if (!hasInspector() || !isSafeToHandle(value)) return undefined;
  const bridge = bridgeTo();
  return withHandles((objectGroup) =>
    bridge.holding(
      { subject: value },
      () => bridge.evaluate(`${bridge.name}.subject`, { objectGroup }).result.className,
    ),
  );
}
