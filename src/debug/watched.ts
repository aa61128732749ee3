import { types } from 'node:util';
import { evaluatorFor } from '../evaluate/evaluator.js';
import type { Outcome, Scope } from '../evaluate/scope.js';
import type { Frame } from './frames.js';
import { ThrowRecorder } from './throws.js';

/** Awaiting the promise of an async call is what lets its error escape. */
async function settled(outcome: Outcome, scope: Scope, signal: AbortSignal): Promise<Outcome> {
  if (outcome.state !== 'value' || !types.isPromise(outcome.value)) return outcome;
  const result = await evaluatorFor(scope.context).settle(outcome.value, signal);
  return result.state === 'value' ? { ...outcome, value: result.value, name: undefined } : result;
}

/** Evaluates code, and if it throws or its promise rejects, also gives the frames of that throw. */
export async function evaluateWatched(
  scope: Scope,
  code: string,
  signal: AbortSignal,
): Promise<{ outcome: Outcome; frames: Frame[] }> {
  const recorder = new ThrowRecorder(scope);
  const outcome = await scope
    .evaluate(code, signal)
    .then((first) => settled(first, scope, signal))
    .finally(recorder.stop);
  return { outcome, frames: outcome.state === 'threw' ? recorder.framesAt(outcome.error) : [] };
}
