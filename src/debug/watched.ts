import { types } from 'node:util';
import { framesOf, isError } from '../describe/errors/facts.js';
import { bridgeTo } from '../engine/bridge.js';
import { isTyped } from '../engine/typed-scripts.js';
import { evaluatorFor } from '../evaluate/evaluator.js';
import type { Outcome, Scope } from '../evaluate/scope.js';
import { AwaitRecorder } from './awaits.js';
import { type Frame, finishFrames, withoutThoseIn } from './frames.js';
import { ThrowRecorder } from './throws.js';

/** Awaiting the promise of an async call is what lets its error escape. */
async function settled(outcome: Outcome, scope: Scope, signal: AbortSignal): Promise<Outcome> {
  if (outcome.state !== 'value' || !types.isPromise(outcome.value)) return outcome;
  const result = await evaluatorFor(scope.context).settle(outcome.value, signal);
  return result.state === 'value' ? { ...outcome, value: result.value, name: undefined } : result;
}

/** The typed expression itself has nothing to show. */
function isBareInput({ name, location, variables }: Frame): boolean {
  return name === '' && isTyped(location.file) && variables.every(({ role }) => role === 'closure');
}

/** Evaluates code, and if it throws or its promise rejects, also gives the frames of that throw. */
export async function evaluateWatched(
  scope: Scope,
  code: string,
  signal: AbortSignal,
): Promise<{ outcome: Outcome; frames: Frame[] }> {
  const bridge = bridgeTo(scope.context);
  const [throws, awaits] = [new ThrowRecorder(bridge), new AwaitRecorder(bridge)];
  const outcome = await scope
    .evaluate(code, signal)
    .then((first) => settled(first, scope, signal))
    .finally(() => {
      awaits.stop();
      throws.stop();
    });
  if (outcome.state !== 'threw') return { outcome, frames: [] };

  const { error } = outcome;
  const running = throws.framesAt(error);
  const waiting = withoutThoseIn(running, awaits.framesRejectedWith(error));
  const stack = isError(error) ? framesOf(error) : [];
  const frames = finishFrames([...running, ...waiting], Array.isArray(stack) ? stack : []);
  return { outcome, frames: frames.slice(0, frames.findLastIndex((frame) => !isBareInput(frame)) + 1) };
}
