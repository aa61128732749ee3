import type { Location } from '../../protocol/report.js';
import { fileOfUrl } from '../../text/path.js';
import { isUsersFile } from '../describe/errors/stack.js';
import { evaluatorFor } from '../evaluate/evaluator.js';
import type { FrameAccess } from '../evaluate/frame-scope.js';
import { isVariableName } from '../evaluate/parse.js';
import {
  type CopiedFrame,
  copyFrame,
  type Frame,
  framesWithoutVariables,
  IS_AWAITING,
  usersPart,
} from '../frames/frames.js';
import type { FrameVariable, PausedFrame } from '../inspector/pauses.js';
import { isObject } from '../inspector/reflect.js';
import { callSites, type ScriptPosition, scriptAt } from '../inspector/scripts.js';
import { originalFrame } from '../signatures/frames.js';
import { isConstantAt } from './scripts.js';

/** The running calls come first among them. */
const MOST_CALLS = 200;

/** A frame of a thread that is stopped. Its variables are read when first wanted, and can be assigned to. */
export class LiveFrame implements Frame, FrameAccess {
  readonly paused: PausedFrame;
  readonly position: ScriptPosition | undefined;
  readonly access: FrameAccess = this;
  #copy: CopiedFrame | undefined;
  #place: { name: string; location: Location } | undefined;

  constructor(paused: PausedFrame) {
    this.paused = paused;
    this.position = paused.position;
  }

  get name(): string {
    return this.#original.name;
  }

  get location(): Location {
    return this.#original.location;
  }

  get receiver(): unknown {
    return this.#contents.receiver;
  }

  get variables(): FrameVariable[] {
    return this.#contents.variables;
  }

  get note(): string | undefined {
    return this.#contents.note;
  }

  get globals(): object | undefined {
    const { global } = this.#contents;
    return isObject(global) && global !== evaluatorFor().variables.global ? global : undefined;
  }

  refresh(): void {
    if (this.#copy) this.paused.reread(this.variables.filter(({ name }) => isVariableName(name)));
  }

  assign(name: string, value: unknown): string | undefined {
    const variable = this.variables.find((candidate) => candidate.name === name);
    const { position } = this;
    // V8 would overwrite a constant, and the code that has already folded it in would not see that.
    const isConstant = position && isConstantAt(position, name);
    if (!variable || isConstant === undefined) return 'its script cannot be read, so it may be a constant';
    if (isConstant) return 'it is a constant';
    if (variable.reading.state !== 'value') return 'its declaration has not run, or V8 has optimised it away';
    this.paused.assign(variable, value);
    this.paused.reread([variable]);
    return Object.is(variable.reading.value, value)
      ? undefined
      : 'V8 runs this call optimised, and drops the value. A step within it ends that';
  }

  get #contents(): CopiedFrame {
    this.#copy ??= copyFrame(this.paused);
    return this.#copy;
  }

  get #original(): { name: string; location: Location } {
    this.#place ??= originalFrame({ name: this.paused.name, location: this.paused.location });
    return this.#place;
  }
}

export function callAt(site: NodeJS.CallSite): { name: string; location: Location } {
  const file = fileOfUrl(site.getFileName() ?? '');
  const location = { file, line: site.getLineNumber() ?? 1, column: site.getColumnNumber() ?? 1 };
  return { name: site.getFunctionName() ?? '', location };
}

/** The calls that wait in an `await` for the running code, innermost first. V8's debugger would charge for them. */
function awaitingCalls(): { name: string; location: Location }[] {
  return callSites(awaitingCalls, MOST_CALLS)
    .filter((site) => site.isAsync() && site.getFileName())
    .map(callAt);
}

export function positionAt({ file, line, column }: Location): ScriptPosition | undefined {
  const script = scriptAt(file);
  return script && { script, line: line - 1, column: column - 1 };
}

/** Where each running call has got to, and then each that awaits them. */
export function placesOfCalls(running: PausedFrame[]): Pick<PausedFrame, 'file' | 'position'>[] {
  const waiting = awaitingCalls().map(({ location }) => ({ file: location.file, position: positionAt(location) }));
  return [...running, ...waiting];
}

/** The user's frames, and then their awaiting callers. With `keepsTop`, the innermost stays even if it is Node's. */
export function liveFrames(paused: PausedFrame[], keepsTop: boolean): Frame[] {
  const running = usersPart(paused, undefined, keepsTop).map((frame) => new LiveFrame(frame));
  const waiting = awaitingCalls().flatMap((call) => (isUsersFile(call.location.file) ? originalFrame(call) : []));
  return [...running, ...framesWithoutVariables(waiting, IS_AWAITING)];
}
