import { createFrameScope } from '../evaluate/frame-scope.js';
import type { Scope } from '../evaluate/scope.js';
import { escapeControls } from '../text/escape.js';
import type { Frame } from './frames.js';
import { explainMissingName } from './missing-name.js';

/** A stack that the prompt can move in. */
export interface Stop {
  /** Innermost first, and at least one. */
  frames: Frame[];
  top: Scope;
  /** Where `:continue` goes back to. At a breakpoint there is none, and it closes the prompt. */
  returnTo?: Scope;
}

export interface Place {
  stop: Stop;
  index: number;
}

const LONGEST_LABEL = 24;

const places = new WeakMap<Scope, Place>();

export function scopeAt(place: Place): Scope {
  const { name = '', receiver, variables = [] } = place.stop.frames[place.index] ?? {};
  const label = escapeControls(name).slice(-LONGEST_LABEL) || `frame ${place.index}`;
  const plain = createFrameScope(place.stop.top, { label, receiver, variables });
  const scope: Scope = {
    ...plain,
    async evaluate(code, signal) {
      const outcome = await plain.evaluate(code, signal);
      if (outcome.state === 'threw') explainMissingName(outcome.error, place.stop.frames, place.index);
      return outcome;
    },
  };
  places.set(scope, place);
  return scope;
}

/** Undefined for a scope that is not a frame's. */
export function placeOf(scope: Scope): Place | undefined {
  return places.get(scope);
}
