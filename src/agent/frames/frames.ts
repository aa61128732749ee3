import type { Location } from '../../protocol/report.js';
import { fileOfUrl } from '../../text/path.js';
import { isUsersFile, type StackFrame, typedPart } from '../describe/errors/stack.js';
import type { FrameAccess } from '../evaluate/frame-scope.js';
import type { FrameVariable, PausedFrame } from '../inspector/frames.js';
import { originalFrame } from '../signatures/frames.js';

/** One of the user's frames, with its variables as they were. */
export interface Frame {
  /** Empty for top-level code and anonymous functions. */
  name: string;
  location: Location;
  receiver: unknown;
  /** Each name once, innermost first. */
  variables: FrameVariable[];
  /** Why there are no variables. */
  note?: string;
  /** Absent for a copy. */
  access?: FrameAccess;
}

const MOST_FRAMES = 100;
const MODULE_WRAPPER = ['exports', 'require', 'module', '__filename', '__dirname'];

/** The function's own parameters and variables. */
export function localsOf({ variables }: Frame): FrameVariable[] {
  const locals = variables.filter(({ role }) => role !== 'closure');
  const isModule = locals.some(({ name }) => name === '__dirname');
  return locals.filter(({ name }) => name !== 'arguments' && !(isModule && MODULE_WRAPPER.includes(name)));
}

export function nameOfFrame({ name }: { name: string }): string {
  return name || '(anonymous)';
}

function visible(variables: FrameVariable[]): FrameVariable[] {
  const seen = new Set<string>();
  return variables.filter(({ name }) => !seen.has(name) && seen.add(name));
}

export function fileOfFrame({ position }: PausedFrame): string {
  return fileOfUrl(position?.script.url ?? '');
}

/** Copies the user's frames while V8 is paused. The locations are still V8's: see `finishFrames`. */
export function copyFrames(paused: PausedFrame[], most = MOST_FRAMES): Frame[] {
  const users = typedPart(paused, fileOfFrame).filter((frame) => isUsersFile(fileOfFrame(frame)));
  return users.slice(0, most).map(copyFrame);
}

/** `global` is the global object of its context. */
export type CopiedFrame = Frame & { global: unknown };

export function copyFrame(frame: PausedFrame): CopiedFrame {
  const { line = 0, column = 0 } = frame.position ?? {};
  const contents = frame.read();
  return {
    name: frame.name,
    location: { file: fileOfFrame(frame), line: line + 1, column: column + 1 },
    receiver: contents?.receiver,
    global: contents?.global,
    variables: visible(contents?.variables ?? []),
    note: contents ? undefined : 'V8 does not show its variables.',
  };
}

/** Frames that only the text of a stack tells of. */
export function framesWithoutVariables(stack: StackFrame[], note: string): Frame[] {
  return stack.flatMap(({ name, location }) =>
    location
      ? [
          {
            name: name.replace(/^(async )?(Object\.|Module\.)?/, ''),
            location,
            receiver: undefined,
            variables: [],
            note,
          },
        ]
      : [],
  );
}

/** Those of `others` that `frames` does not hold already. */
export function withoutThoseIn(frames: Frame[], others: Frame[]): Frame[] {
  // The text of a stack says `Till.price [as cost]` where the debugger says `price`.
  const keyOf = ({ name, location }: Frame): string =>
    `${location.file}:${location.line}:${name.replace(/^.*\.|<anonymous>| \[as .*/g, '')}`;
  const unmatched = frames.map(keyOf);
  return others.filter((other) => {
    const index = unmatched.indexOf(keyOf(other));
    if (index >= 0) unmatched.splice(index, 1);
    return index < 0;
  });
}

/** Follows source maps, and adds the callers that wait in an `await` and that only the text of the stack tells of. */
export function finishFrames(copied: Frame[], stack: StackFrame[]): Frame[] {
  const frames = copied.map((frame) => ({ ...frame, ...originalFrame(frame) }));
  const waiting = framesWithoutVariables(
    stack.filter(({ isAwaiting }) => isAwaiting),
    'It is waiting in an await, where V8 does not show its variables.',
  );
  return [...frames, ...withoutThoseIn(frames, waiting)];
}
