import { types } from 'node:util';
import type { Steps } from '../../protocol/steps.js';
import { framesOf, isError } from '../describe/errors/facts.js';
import { evaluatorFor } from '../evaluate/evaluator.js';
import type { Outcome, Scope } from '../evaluate/scope.js';
import { findDescriptor, isObject } from '../inspector/reflect.js';
import { isTyped } from '../inspector/typed-scripts.js';
import { AwaitRecorder } from './awaits.js';
import { type Frame, finishFrames, withoutThoseIn } from './frames.js';
import { ThrowRecorder } from './throws.js';
import { TimerWatch } from './timers.js';

function mayBeThenable(value: unknown): value is object {
  return isObject(value) && (types.isProxy(value) || findDescriptor(value, 'then') !== undefined);
}

/** Awaiting the promise of an async call is what lets its error escape. */
function* settled(outcome: Outcome, scope: Scope): Steps<Outcome> {
  if (outcome.state !== 'value' || !mayBeThenable(outcome.value)) return outcome;
  const result = yield* evaluatorFor(scope.context).settle(outcome.value);
  return result.state === 'value' ? { ...outcome, value: result.value, name: undefined } : result;
}

/** The typed expression itself has nothing to show. */
function isBareInput({ name, location, variables }: Frame): boolean {
  return name === '' && isTyped(location.file) && variables.every(({ role }) => role === 'closure');
}

/** Evaluates code, and if it throws, its promise rejects or one of its timers throws, also gives the frames of that throw. */
export function* evaluateWatched(scope: Scope, code: string): Steps<{ outcome: Outcome; frames: Frame[] }> {
  const [throws, awaits] = [new ThrowRecorder(), new AwaitRecorder()];
  const timers = new TimerWatch((error) => throws.framesAt(error).length > 0);
  let ended: Outcome | undefined;
  try {
    ended = yield* timers.unlessEscaped(scope.evaluate(code));
    if (ended) ended = yield* timers.unlessEscaped(settled(ended, scope));
    if (ended?.state === 'value') yield* timers.timersRun();
  } finally {
    timers.stop();
    awaits.stop();
    throws.stop();
  }
  const outcome: Outcome = ended && !timers.escaped ? ended : { state: 'threw', error: timers.escaped?.error };
  if (outcome.state !== 'threw') return { outcome, frames: [] };

  const { error } = outcome;
  const running = throws.framesAt(error);
  const waiting = withoutThoseIn(running, awaits.framesRejectedWith(error));
  const stack = isError(error) ? framesOf(error) : [];
  const frames = finishFrames([...running, ...waiting], Array.isArray(stack) ? stack : []);
  return { outcome, frames: frames.slice(0, frames.findLastIndex((frame) => !isBareInput(frame)) + 1) };
}
