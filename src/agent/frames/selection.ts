import type { FrameRoom, FrameSummary } from '../../protocol/frames.js';
import type { Preferences } from '../../protocol/values.js';
import { escapeControls } from '../../text/escape.js';
import { widthOfText } from '../../text/width.js';
import { isError } from '../describe/errors/facts.js';
import { previewOf } from '../describe/preview.js';
import { type Alias, createFrameScope } from '../evaluate/frame-scope.js';
import type { Scope, Variable } from '../evaluate/scope.js';
import { isObject, ownValue } from '../inspector/reflect.js';
import { linesOfFile } from '../signatures/frames.js';
import { addAdvice, sourceAround } from './errors.js';
import { type Frame, nameOfFrame } from './frames.js';
import { renamedAt } from './renamed.js';

/** A stack that the prompt can move in, and the frame that it is in. */
export interface Selection {
  /** Innermost first. Only a thread that was stopped while idle has none. */
  frames: Frame[];
  index: number;
  top: Scope;
  /** Where `:continue` goes back to. At a breakpoint there is none, and it closes the prompt. */
  returnTo?: Scope;
  /** Set when the whole thread is stopped. */
  whyNoAwait?: string;
}

const LONGEST_LABEL = 24;
export const WIDEST_PREVIEW = 120;
/** The mark and indent before a local's name, and the colon after it. */
const AROUND_A_NAME = 6;

const selections = new WeakMap<Scope, Selection>();

/** Why code typed in a frame did not find a name that the source around the frame shows. */
function adviceOnMissingName(error: unknown, { frames, index }: Selection): string | undefined {
  const message = isError(error) && ownValue(error, 'message');
  const name = typeof message === 'string' ? /^(\S+) is not defined$/.exec(message)?.[1] : undefined;
  if (!name) return undefined;
  const holder = frames.findIndex(({ variables }) => variables.some((variable) => variable.name === name));
  if (holder >= 0) return `:frame ${holder} has a variable of that name.`;
  const lines = linesOfFile(frames[index]?.location.file ?? '') ?? [];
  const isInFile = lines.some((line) => line.split(/[^\p{ID_Continue}$]+/u).includes(name));
  return isInFile ? 'V8 keeps a variable of an outer scope only when some inner function uses it.' : undefined;
}

/** The imports and exports that a compiler renamed, as far as V8 has kept the variables that hold them. */
function aliasesIn({ position, variables }: Frame): Alias[] {
  return (position ? renamedAt(position) : []).flatMap(({ name, holder, key, isConstant }) => {
    const reading = variables.find((variable) => variable.name === holder)?.reading;
    if (reading?.state !== 'value' || !isObject(reading.value)) return [];
    const { value } = reading;
    return key ? { name, isConstant, holder: value, key } : { name, isConstant, holder: { value }, key: 'value' };
  });
}

export function scopeAt(selection: Selection): Scope {
  const { frames, index, top, whyNoAwait } = selection;
  const frame = frames[index];
  const { name = 'paused', location, receiver, variables = [], access } = frame ?? {};
  const aliases = frame ? aliasesIn(frame) : [];
  const label =
    escapeControls(name.replace(/^<.*initializer>$/, 'initializer')).slice(-LONGEST_LABEL) || `frame ${index}`;
  const plain = createFrameScope(top, { label, receiver, variables, aliases, access, whyNoAwait });
  const scope: Scope = {
    ...plain,
    location,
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

/** The width for a preview that stands beside the names of these variables. */
export function widthBeside(variables: Variable[], width = Infinity): number {
  const left = width - AROUND_A_NAME - Math.max(0, ...variables.map(({ name }) => widthOfText(name)));
  return Math.max(10, Math.min(WIDEST_PREVIEW, left));
}

/** A frame's source, and the `shown` ones of its locals. */
export function summaryOf(
  frame: Frame,
  { shown, totalLocals }: { shown: Variable[]; totalLocals: number },
  { margin, width, line = frame.location.line }: FrameRoom,
  preferences: Preferences,
): FrameSummary {
  const { location, note } = frame;
  const room = widthBeside(shown, width);
  const locals = shown.map(({ name, reading }) => ({
    name,
    preview: reading.state === 'value' ? previewOf(reading.value, room, preferences) : undefined,
  }));
  const source = sourceAround({ ...location, line }, margin);
  return { name: nameOfFrame(frame), location, source, locals, totalLocals, note };
}
