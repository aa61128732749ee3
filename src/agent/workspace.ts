import type { ErrorReport } from '../protocol/frames.js';
import { Halt, Refusal, type Steps } from '../protocol/steps.js';
import type { Evaluated, Preferences, Subject } from '../protocol/values.js';
import type { Outcome, Scope } from './evaluate/scope.js';
import { errorReport } from './frames/errors.js';

const PEEK_TIMEOUT = 100;

/** A live value, and an expression that gives it again. */
export interface NamedValue {
  value: unknown;
  name: string | undefined;
}

type Success = Extract<Outcome, { state: 'value' }>;

/** Throws what the code threw, or a Halt. */
export function successOf(outcome: Outcome): Success {
  if (outcome.state === 'value') return outcome;
  throw outcome.state === 'threw' ? outcome.error : new Halt(outcome.state);
}

/** What one prompt has on the agent's side: its variables, its last results and the values that it holds handles to. */
export class Workspace {
  /** The prompt's own variables. */
  topScope: Scope;
  /** Where typed code runs: the top scope, or a frame's. */
  scope: Scope;
  /** What `_` holds. */
  last: NamedValue | undefined;
  /** What `_error` holds. */
  lastError: { error: unknown } | undefined;
  preferences: Preferences = { showsPrivate: true };
  readonly #held = new Map<number, unknown>();
  #nextHandle = 0;

  constructor(scope: Scope) {
    this.topScope = this.scope = scope;
  }

  hold({ value, name }: NamedValue): Subject {
    this.#held.set(this.#nextHandle, value);
    return { handle: this.#nextHandle++, name };
  }

  valueOf({ handle }: Subject): unknown {
    if (!this.#held.has(handle)) throw new Refusal('That value is no longer held');
    return this.#held.get(handle);
  }

  release(): void {
    this.#held.clear();
  }

  /** The value of some code, which `_` does not take. */
  *evaluate(code: string): Steps<Success> {
    return successOf(yield* this.scope.evaluate(code));
  }

  /** The value of a command's expression, which `_` takes, or the last value when the expression is blank. */
  *subject(code: string): Steps<NamedValue | undefined> {
    return code.trim() === '' ? this.last : this.#keepResult(yield* this.evaluate(code));
  }

  /** Makes the result of typed code the last value, if it has one. */
  finish(result: Success): Evaluated {
    const subject = result.hasValue ? this.hold(this.#keepResult(result)) : undefined;
    return { subject, endsWithSemicolon: result.endsWithSemicolon };
  }

  /** Makes a value the last one. Returns `_`, or undefined when that is a variable of the user's own, as with lodash. */
  keepAsLast(value: unknown): string | undefined {
    this.last = { value, name: '_' };
    const reading = this.scope.peek('_', PEEK_TIMEOUT);
    if (reading.state === 'value' && !Object.is(reading.value, value)) this.last.name = undefined;
    return this.last.name;
  }

  /** Makes what the user's code threw the last error. */
  keepError(error: unknown): ErrorReport {
    this.lastError = { error };
    return errorReport(error, this.preferences);
  }

  #keepResult({ value, name }: NamedValue): NamedValue {
    // A path from `_` is about to lead elsewhere, unless `_` has become one of the user's variables.
    const needsName = name === undefined || /^_(?![\w$])/.test(name);
    const isLast = needsName && !this.scope.variables().some((variable) => variable.name === '_');
    this.last = { value, name: isLast ? '_' : name };
    return this.last;
  }
}
