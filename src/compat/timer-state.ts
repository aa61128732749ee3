// A timer has no public way to tell its delay, or whether it is still to come. These are the fields that `node` prints:
// https://github.com/nodejs/node/blob/main/lib/internal/timers.js

interface TimerState {
  hasEnded: boolean;
  /** In milliseconds. An immediate has none. */
  delay: number | undefined;
  repeats: boolean;
}

/** Undefined for an object without those fields. `field` reads one of the object's own. */
export function timerState(field: (key: string) => unknown): TimerState | undefined {
  const hasEnded = field('_destroyed');
  if (typeof hasEnded !== 'boolean') return undefined;
  const delay = field('_idleTimeout');
  return { hasEnded, delay: typeof delay === 'number' ? delay : undefined, repeats: Boolean(field('_repeat')) };
}
