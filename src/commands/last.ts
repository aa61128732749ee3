import type { Session, Subject } from './command.js';

const PEEK_TIMEOUT = 100;

/** Makes a value the last one. Returns `_`, or undefined when that is a variable of the user's own, as with lodash. */
export function keepAsLast(session: Session, value: unknown): '_' | undefined {
  session.last = { value, name: '_' };
  const reading = session.scope.peek('_', PEEK_TIMEOUT);
  if (reading.state !== 'value' || Object.is(reading.value, value)) return '_';
  session.last.name = undefined;
  return undefined;
}

/** Makes the result of typed code the last value, under a name that gives it again. */
export function keepResult(session: Session, { value, name }: Subject): Subject {
  // A path from `_` is about to lead elsewhere, unless `_` has become one of the user's variables.
  const needsName = name === undefined || /^_(?![\w$])/.test(name);
  const isLast = needsName && !session.scope.variables().some((variable) => variable.name === '_');
  session.last = { value, name: isLast ? '_' : name };
  return session.last;
}
