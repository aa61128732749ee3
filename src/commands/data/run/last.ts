import type { Session } from '../../command.js';

const PEEK_TIMEOUT = 100;

/** Makes a value the last one. Returns `_`, or undefined when that is a variable of the user's own, as with lodash. */
export function keepAsLast(session: Session, value: unknown): '_' | undefined {
  session.last = { value, name: '_' };
  const reading = session.scope.peek('_', PEEK_TIMEOUT);
  if (reading.state !== 'value' || Object.is(reading.value, value)) return '_';
  session.last.name = undefined;
  return undefined;
}
