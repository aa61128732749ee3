import { escapeControls } from '../../text/escape.js';
import { isError } from '../describe/errors/facts.js';
import { createFrameScope } from '../evaluate/frame-scope.js';
import type { Scope } from '../evaluate/scope.js';
import { ownValue } from '../inspector/reflect.js';
import { linesOfFile } from '../signatures/frames.js';
import { addAdvice } from './errors.js';
import type { Frame } from './frames.js';

/** A stack that the prompt can move in. */
export interface Stop {
  /** Innermost first. Only a thread that was stopped while idle has none. */
  frames: Frame[];
  top: Scope;
  /** Where `:continue` goes back to. At a breakpoint there is none, and it closes the prompt. */
  returnTo?: Scope;
  /** Set when the whole thread is stopped. */
  whyNoAwait?: string;
}

export interface Selection {
  stop: Stop;
  index: number;
}

const LONGEST_LABEL = 24;

const selections = new WeakMap<Scope, Selection>();

/** Why code typed in a frame did not find a name that the source around the frame shows. */
function adviceOnMissingName(error: unknown, { stop: { frames }, index }: Selection): string | undefined {
  const message = isError(error) && ownValue(error, 'message');
  const name = typeof message === 'string' ? /^(\S+) is not defined$/.exec(message)?.[1] : undefined;
  if (!name) return undefined;
  const holder = frames.findIndex(({ variables }) => variables.some((variable) => variable.name === name));
  if (holder >= 0) return `:frame ${holder} has a variable of that name.`;
  const lines = linesOfFile(frames[index]?.location.file ?? '') ?? [];
  const isInFile = lines.some((line) => line.split(/[^\p{ID_Continue}$]+/u).includes(name));
  return isInFile ? 'V8 keeps a variable of an outer scope only when some inner function uses it.' : undefined;
}

export function scopeAt(selection: Selection): Scope {
  const { stop, index } = selection;
  const { name = 'paused', receiver, variables = [], access } = stop.frames[index] ?? {};
  const label =
    escapeControls(name.replace(/^<.*initializer>$/, 'initializer')).slice(-LONGEST_LABEL) || `frame ${index}`;
  const plain = createFrameScope(stop.top, { label, receiver, variables, access, whyNoAwait: stop.whyNoAwait });
  const scope: Scope = {
    ...plain,
    location: stop.frames[index]?.location,
    *evaluate(...input) {
      const outcome = yield* plain.evaluate(...input);
      const advice = outcome.state === 'threw' && adviceOnMissingName(outcome.error, selection);
      if (advice) addAdvice(outcome.error, advice);
      return outcome;
    },
  };
  selections.set(scope, selection);
  return scope;
}

/** Undefined for a scope that is not a frame's. */
export function selectionOf(scope: Scope): Selection | undefined {
  return selections.get(scope);
}
