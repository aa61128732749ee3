import { Refusal } from '../../protocol/steps.js';
import type { Step } from '../../protocol/stops.js';
import { isUsersFile } from '../describe/errors/stack.js';
import {
  type CompiledPoint,
  type Move,
  mark,
  move,
  removeBreakpoints,
  type StopPoint,
  skipScripts,
  stopPoints,
} from '../inspector/control.js';
import type { Pause, PausedFrame } from '../inspector/pauses.js';
import type { Script, ScriptPosition } from '../inspector/scripts.js';
import { isInstalled } from '../loader/paths.js';
import { originalLocation } from '../signatures/frames.js';
import { placesOfCalls } from './live-frames.js';
import {
  catchAround,
  compiledPoint,
  fixedNamesAt,
  isGenerated,
  isInAsyncFunction,
  isInGenerator,
  isInOneStatement,
  isOwnFile,
} from './scripts.js';

export interface Returned {
  /** Absent while the function is still the innermost frame. */
  by?: string;
  value: unknown;
}

/** Where a step has ended. */
export interface Arrival {
  kind: 'step' | 'start';
  returned?: Returned;
  /** The innermost frame may be one of Node's. */
  entersAll: boolean;
}

interface Plan {
  kind: Step['kind'] | 'start';
  /** The first move. An async function is left by its marks alone, since a step out would end at its next `await`. */
  move?: Move;
  /** How many of the user's frames lie at and under the one that the step began in. */
  depth: number;
  /** The files that it may end in. */
  isShown(file: string): boolean;
  /** The ids of the breakpoints that end it. */
  marks: string[];
  /** The same in a caller. V8 loses a step at a throw, and at a return through `Promise.all` or a package. */
  callerMarks?: string[];
  /** What tells its call of an async function from the others, which come to the same marks. */
  signs?: Map<string, unknown>;
  /** Where its frame has got to. */
  from?: ScriptPosition;
  returned?: Returned;
}

/** V8 cannot skip the modules of Node's start-up snapshot. These call the user's code, and all others are stepped out of. */
const CALLS_BACK = /^node:(events|async_hooks|diagnostics_channel|internal\/(event_target|async_local_storage))/;
const OURS = '[\\\\/]dist[\\\\/](agent|core|program)\\.bundle\\.js$';
const INSTALLED = '[\\\\/]node_modules[\\\\/]';

const isUsersOrNodes = (file: string): boolean => isUsersFile(file) || file.startsWith('node:');

function depthOf(frames: PausedFrame[]): number {
  return frames.filter((frame) => isUsersFile(frame.file)).length;
}

function markFirstCatch(positions: ScriptPosition[]): string[] {
  for (const position of positions) {
    const point = catchAround(position);
    if (point) return mark(position.script, [point]);
  }
  return [];
}

function markRestOfFunction({ script, line, column }: ScriptPosition): string[] {
  return mark(script, stopPoints(script, { lineNumber: line, columnNumber: column }, 'function'));
}

/** V8 gives a call no identity. Its `this`, and the variables that keep their first value, come closest. */
function signsOf(frame: PausedFrame): Map<string, unknown> {
  const { receiver, variables = [] } = frame.read() ?? {};
  const fixed = (frame.position ? fixedNamesAt(frame.position) : []).flatMap((name) => {
    const named = variables.filter((variable) => variable.name === name && variable.role !== 'closure');
    return named.length === 1 ? named : [];
  });
  // Typed code may have assigned to one.
  frame.reread(fixed);
  const signs = new Map([['this', receiver]]);
  for (const { name, reading } of fixed) if (reading.state === 'value') signs.set(name, reading.value);
  return signs;
}

/** A variable is undefined until its declaration has run, so that tells nothing. */
function isSameCall({ signs = new Map() }: Plan, frame: PausedFrame): boolean {
  return [...signsOf(frame)].every(
    ([name, value]) => value === undefined || signs.get(name) === undefined || Object.is(value, signs.get(name)),
  );
}

export function isAtDebuggerStatement({ position, callFrame }: PausedFrame): boolean {
  return (
    position !== undefined &&
    stopPoints(position.script, callFrame.location, 'here').some(({ type }) => type === 'debuggerStatement')
  );
}

/** V8 stops again in a statement once it has been through skipped code, such as the getter that a compiler makes of an import. */
function isFurtherInStatement(from: ScriptPosition | undefined, { position, callFrame }: PausedFrame): boolean {
  if (!from || !position || callFrame.returnValue) return false;
  return (position.line - from.line || position.column - from.column) > 0 && isInOneStatement(from, position);
}

/** Takes one of the user's steps by as many of V8's as it needs. */
export class Stepper {
  #plan: Plan | undefined;
  /** The caller of the function that was stepped last. Once that is at its return, V8 no longer tells who awaits it. */
  #lastCall: { callee: string; caller: ScriptPosition | undefined } | undefined;

  get isMoving(): boolean {
    return this.#plan?.move !== undefined;
  }

  /** Whether a step is under way, and has not left the statement that it began in. */
  isAtStart(frames: PausedFrame[]): boolean {
    const { move, from, depth } = this.#plan ?? {};
    const [top] = frames;
    if (!move || !from || !top?.position || top.callFrame.returnValue) return false;
    return depthOf(frames) === depth && isInOneStatement(from, top.position);
  }

  /** Stops at whichever statement of this script runs first. */
  planStart(script: Script): void {
    const stops = stopPoints(script, { lineNumber: 0 }, 'script').filter((stop) => !isGenerated(script, stop));
    this.#plan = { kind: 'start', depth: 0, isShown: isOwnFile, marks: mark(script, stops) };
  }

  /** A frame that a rejection is about to be thrown into goes on at its `catch`. */
  planCatch(position: ScriptPosition): void {
    const callerMarks = markFirstCatch([position]);
    if (callerMarks.length === 0) throw new Refusal('The error is leaving this frame. :continue lets it go on.');
    this.#plan = { kind: 'next', depth: 0, isShown: isOwnFile, marks: [], callerMarks };
  }

  /** `frames` runs from the selected frame outwards. */
  plan(step: Step, frames: PausedFrame[]): void {
    const [frame] = frames;
    const script = frame?.position?.script;
    if (!frame?.position || !script) throw new Refusal('This frame is not running, so it has no next step.');
    this.end();
    const { file } = frame;
    const entersNode = (step.kind === 'step' && step.entersAll) || !isUsersFile(file);
    const isShown = entersNode ? isUsersOrNodes : isInstalled(file) ? isUsersFile : isOwnFile;
    const plan: Plan = { kind: step.kind, depth: depthOf(frames), isShown, marks: [], from: frame.position };
    if (step.kind === 'step' || step.kind === 'next') plan.move = step.kind === 'step' ? 'stepInto' : 'stepOver';
    else if (frame.callFrame.returnValue) {
      Object.assign(plan, { kind: 'next', move: 'stepOut', returned: { by: frame.name, ...frame.returning() } });
    } else {
      const { functionLocation, location } = frame.callFrame;
      const stops = [location, functionLocation ?? location].flatMap((start) => stopPoints(script, start, 'function'));
      const ends: CompiledPoint[] = stops.filter(({ type }) => type === 'return');
      if (step.kind === 'until') ends.push(this.#lineIn(frame, script, step.line, stops));
      plan.marks = mark(script, ends);
      if (isInAsyncFunction(frame.position)) plan.signs = signsOf(frame);
      else plan.move = 'stepOut';
    }
    // V8 has no stop at the return of an async generator, so that is left at its caller's next statement.
    const endsInCaller = !plan.move && isInGenerator(frame.position);
    plan.callerMarks = this.#markCallers(frame, frames.slice(1), endsInCaller);
    this.#plan = plan;
  }

  /** Call this last in the pause of a stop. */
  begin(): void {
    const plan = this.#plan;
    this.skip(plan);
    if (plan?.move) move(plan.move);
  }

  end(): void {
    const { marks = [], callerMarks = [] } = this.#plan ?? {};
    removeBreakpoints([...marks, ...callerMarks]);
    this.#plan = undefined;
  }

  /** Has V8 pass over the files that a plan does not show, or over none. That mutes their throws, so only a step into calls does it. */
  skip(plan?: Plan): void {
    const patterns = plan?.move ? [OURS] : [];
    if (plan?.kind === 'step' && plan.isShown !== isUsersOrNodes) patterns.push('^node:');
    if (plan?.kind === 'step' && plan.isShown === isOwnFile) patterns.push(INSTALLED);
    skipScripts(patterns);
  }

  /** At a pause that nothing else claims: either the step ends here, or this moves on. */
  arrival({ frames, hitBreakpoints }: Pause): Arrival | undefined {
    const plan = this.#plan;
    const [top] = frames;
    if (!plan || !top) return undefined;
    const { kind, isShown, marks } = plan;
    const entersAll = isShown === isUsersOrNodes;
    const depth = depthOf(frames);
    const isHit = (id: string): boolean => hitBreakpoints.includes(id);
    const isMarked = marks.some(isHit);
    if (kind === 'start') return isMarked ? { kind, entersAll } : undefined;
    const hasCaller = frames.slice(1).some((frame) => isShown(frame.file));
    const { file } = top;
    // A step that has marks ends at one of them, or in a caller.
    const isTooDeep = marks.length > 0 ? depth >= plan.depth : depth > plan.depth;

    if (isMarked && (plan.move ? depth <= plan.depth : isSameCall(plan, top))) {
      // The frame itself, and no other call of its function, has come to a mark. From a return, one more step leaves it.
      if (kind === 'until' || !hasCaller) return { kind: 'step', entersAll };
      this.plan({ kind: 'finish' }, frames);
      this.begin();
    } else if (!plan.move) return plan.callerMarks?.some(isHit) ? { kind: 'step', entersAll } : undefined;
    else if (!isShown(file)) {
      // In Node's code or a package's. With none of the user's beneath it, the program runs on, to a caller that awaits.
      if (hasCaller) move(kind === 'step' && CALLS_BACK.test(file) ? 'stepInto' : 'stepOut');
      else {
        if (plan.callerMarks?.length) plan.move = undefined;
        else this.end();
        this.skip();
      }
    } else if (kind !== 'step' && isTooDeep) move('stepOut');
    else if (top.position && isGenerated(top.position.script, top.callFrame.location)) {
      move(kind === 'step' ? 'stepInto' : 'stepOver');
    } else if (kind === 'step' && depth === plan.depth && isFurtherInStatement(plan.from, top)) {
      plan.from = top.position;
      move('stepInto');
    } else return { kind: 'step', returned: plan.returned, entersAll };
    return undefined;
  }

  #markCallers({ callFrame }: PausedFrame, running: PausedFrame[], endsInCaller: boolean): string[] {
    const callee = JSON.stringify(callFrame.functionLocation);
    const own = placesOfCalls(running).flatMap(({ file, position }) => (position && isOwnFile(file) ? position : []));
    if (!callFrame.returnValue) this.#lastCall = { callee, caller: own[0] };
    if (endsInCaller && own[0]) return markRestOfFunction(own[0]);
    const awaiting = own.length === 0 && this.#lastCall?.callee === callee && this.#lastCall.caller;
    return awaiting ? markRestOfFunction(awaiting) : markFirstCatch(own);
  }

  #lineIn(frame: PausedFrame, script: Script, line: number, stops: StopPoint[]): CompiledPoint {
    const locationOf = ({ lineNumber, columnNumber = 0 }: CompiledPoint) =>
      originalLocation(frame.file, lineNumber + 1, columnNumber + 1);
    const point = compiledPoint(script, locationOf(frame.callFrame.location).file, line);
    const lines = stops.map((stop) => locationOf(stop).line);
    if (point && line >= Math.min(...lines) && line <= Math.max(...lines)) return point;
    throw new Refusal(`Line ${line} is not in this function. :break ${line} stops there.`);
  }
}
