import { threadId } from 'node:worker_threads';
import { host } from '../../host.js';
import { Refusal } from '../../protocol/steps.js';
import {
  DEBUGGER_HOOK,
  type Link,
  type Notice,
  type Setup,
  type StopReason,
  type Stops,
} from '../../protocol/stops.js';
import { fileOfUrl } from '../../text/path.js';
import { createScope } from '../evaluate/scope.js';
import { errorReport, noStack } from '../frames/errors.js';
import type { Frame } from '../frames/frames.js';
import { scopeAt, selectionOf } from '../frames/selection.js';
import { attempt } from '../inspector/guard.js';
import { onPause, type Pause } from '../inspector/pauses.js';
import { knownScripts, onScript, type Script } from '../inspector/scripts.js';
import { closeInspectorPort, forgetLogged } from '../inspector/session.js';
import { isTyped } from '../inspector/typed-scripts.js';
import { forbidCompiler } from '../loader/compiler.js';
import { enableTypeScriptRequire } from '../loader/require.js';
import { failQuestions } from '../questions.js';
import { serve } from '../serve.js';
import { Workspace } from '../workspace.js';
import { Breakpoints } from './breakpoints.js';
import { Catcher } from './catching.js';
import { LiveFrame, liveFrames } from './live-frames.js';
import { isToolAtTerminal, LoadedModules, lendGlobals, programScope, timedRunner } from './program.js';
import { Changes, type News, shownOf, stopReport } from './report.js';
import { Requests, WHY_NO_AWAIT } from './requests.js';
import { isOwnFile } from './scripts.js';
import { type Arrival, isAtDebuggerStatement, Stepper } from './stepping.js';

// A stop is a call of the listener for V8's pauses that does not return: it answers the UI until told to go on. No other
// session is connected meanwhile, so V8 goes on as soon as it does return, which it also does when the UI is gone.

/** A thread that was too busy to answer stays this many milliseconds for the next request. */
const PATIENCE_WHEN_BUSY = 40;
/** The link's worker may fail to start, and would never say that the UI is gone. */
const LONGEST_WAIT_TO_BEGIN = 60_000;
const WIDEST_SHOWN = 200;

/** A stop that is yet to be made. */
interface Wanted extends Partial<Omit<Arrival, 'kind'>> {
  reason: StopReason;
  /** In place of the frames that are running. */
  frames?: Frame[];
}

/** One thread of a program under the debugger. */
class Debuggee {
  readonly #link: Link;
  readonly #workspace = new Workspace(createScope());
  readonly #requests: Requests;
  readonly #breakpoints = new Breakpoints(this.#workspace, (notice) => this.#tell(notice));
  readonly #stepper = new Stepper();
  readonly #catcher = new Catcher({
    mayPause: () => !this.#stop && !this.#stepper.isMoving,
    onRejection: (reason, frames) => this.#stopHere({ reason: this.#reasonFor('throw', reason), frames }),
  });
  readonly #changes = new Changes();
  readonly #undo: (() => void)[] = [];
  #setup: Setup | undefined;
  #modules: LoadedModules | undefined;
  /** The stop that the next pause is to be. */
  #wanted: Wanted | undefined;
  #stop: (News & { pause: Pause }) | undefined;
  #hasOwnCode = false;
  #isHeld = false;
  #hasEnded = false;

  constructor(link: Link) {
    this.#link = link;
    this.#requests = new Requests(link, {
      serve: serve(this.#workspace, { stops: this.#operations() }),
      lendGlobals: () => lendGlobals(this.#workspace, this.#modules),
      isStopped: () => this.#stop !== undefined,
      onEnd: () => this.#end(),
    });
  }

  /** Returns once the UI has said how to begin, or is gone. */
  start(waits: boolean): void {
    this.#tell({ kind: 'hello', pid: process.pid, threadId, nodeVersion: process.version, isTool: isToolAtTerminal() });
    this.#undo.push(onPause((pause) => this.#onPause(pause)));
    if (waits) this.#requests.answer(LONGEST_WAIT_TO_BEGIN, () => !this.#setup && !this.#hasEnded);
    this.#link.onOrders(() => {
      this.#answerWhileRunning(0);
      if (this.#wanted) this.#stopHere(this.#wanted);
    });
  }

  #answerWhileRunning(patience: number): void {
    this.#requests.answer(patience, () => !this.#wanted && !this.#hasEnded);
    this.#requests.answer(Infinity, () => this.#isHeld && !this.#hasEnded);
  }

  #operations(): Stops {
    const workspace = this.#workspace;
    return {
      begin: (setup) => this.#begin(setup),
      addBreakpoint: (breakpoint) => this.#breakpoints.add(breakpoint),
      removeBreakpoint: (id) => this.#breakpoints.remove(id),
      setCatches: (mode) => {
        this.#catcher.mode = mode;
      },
      pause: () => {
        if (!this.#stop) this.#wanted = { reason: { kind: 'pause' } };
      },
      setHeld: (isHeld) => {
        this.#isHeld = isHeld;
      },
      planStep: (step) => {
        const selection = selectionOf(workspace.scope);
        const frame = selection?.frames[selection.index];
        const running = this.#stop?.pause.frames ?? [];
        if (!frame)
          throw new Refusal('None of your code is running, so there is no next step. :break stops when some is.');
        if (frame instanceof LiveFrame) this.#stepper.plan(step, running.slice(running.indexOf(frame.paused)));
        else if (frame.position) this.#stepper.planCatch(frame.position);
        else this.#stepper.plan(step, []);
      },
      resume: () => {
        this.#stop = undefined;
      },
      report: (room) => {
        const selection = selectionOf(workspace.scope);
        return selection && this.#stop && stopReport(selection, this.#stop, room, workspace.preferences);
      },
      *show(expression, width = WIDEST_SHOWN) {
        const outcome = yield* workspace.scope.evaluate(expression);
        const isOver = outcome.state === 'value' || outcome.state === 'threw';
        return shownOf(isOver ? outcome : { state: 'uninitialized' }, width, workspace.preferences);
      },
      closePort: closeInspectorPort,
    };
  }

  #begin(setup: Setup): void {
    const { role } = setup;
    const workspace = this.#workspace;
    this.#setup = setup;
    workspace.topScope = workspace.scope = programScope(setup.builtInNames);
    this.#undo.push(onScript((script) => this.#onScript(script)));
    this.#listen('uncaughtExceptionMonitor', (error) => this.#onUncaught(this.#catcher.thrownFor(error)));
    Object.defineProperty(host, DEBUGGER_HOOK, {
      value: () => this.#stopHere({ reason: { kind: 'call' } }),
      configurable: true,
    });
    this.#undo.push(() => Reflect.deleteProperty(host, DEBUGGER_HOOK));
    if (role === 'prompt') {
      enableTypeScriptRequire();
      lendGlobals(workspace, undefined);
      this.#listen('uncaughtException', (error) => this.#tell({ kind: 'error', error: workspace.keepError(error) }));
    } else if (role !== 'launched') {
      this.#undo.push(forbidCompiler());
      this.#modules = new LoadedModules();
      this.#modules.importAgain(knownScripts());
    }
    this.#catcher.mode = setup.catches;
    for (const breakpoint of setup.breakpoints) {
      const added = attempt(() => [...this.#breakpoints.add(breakpoint)]);
      if (added.state === 'threw')
        this.#tell({ kind: 'refused', id: breakpoint.id, message: (added.error as Error).message });
    }
  }

  #listen(event: string, listener: (error: unknown) => void): void {
    process.on(event, listener);
    this.#undo.push(() => process.removeListener(event, listener));
  }

  #onScript(script: Script): void {
    this.#breakpoints.bindAllIn(script);
    if (this.#hasOwnCode || !isOwnFile(fileOfUrl(script.url)) || isTyped(script.url)) return;
    this.#hasOwnCode = true;
    this.#tell({ kind: 'own-code' });
    if (this.#setup?.pausesAtStart) this.#stepper.planStart(script);
  }

  #onUncaught(error: unknown): void {
    const ours = this.#setup?.role === 'prompt' ? 1 : 0;
    if (process.listenerCount('uncaughtException') > ours || process.hasUncaughtExceptionCaptureCallback()) return;
    const frames = this.#catcher.framesAtThrow(error);
    if (frames.length > 0) this.#stopHere({ reason: this.#reasonFor('uncaught', error), frames });
  }

  #reasonFor(kind: 'throw' | 'uncaught', error: unknown): StopReason {
    this.#workspace.lastError = { error };
    return { kind, error: errorReport(error, this.#workspace.preferences, noStack) };
  }

  #stopHere(wanted: Wanted): void {
    if (this.#stop || this.#hasEnded) return;
    this.#wanted = wanted;
    this.#stepper.skip();
    // biome-ignore lint/suspicious/noDebugger: this is how the thread stops itself
    debugger;
    this.#wanted = undefined;
  }

  #onPause(pause: Pause): void {
    try {
      const wanted = this.#stopWantedAt(pause);
      if (wanted) this.#stayStopped(pause, wanted);
    } finally {
      this.#link.afterPause();
    }
  }

  #stopWantedAt(pause: Pause): Wanted | undefined {
    const { frames, thrown } = pause;
    const [top] = frames;
    if (thrown) {
      const error = this.#catcher.mode === 'all' ? thrown() : undefined;
      return this.#catcher.stopsAt(error, frames) ? { reason: this.#reasonFor('throw', error) } : undefined;
    }
    if (this.#wanted || !top) return this.#wanted;
    // The link breaks into a thread that is too busy to see its requests. Where a step began, that looks like a new stop.
    const hasOrders = this.#link.hasOrders();
    const isEarly = hasOrders && this.#stepper.isAtStart(frames);
    const reason = !isEarly && this.#breakpoints.reasonFor(pause);
    if (reason) return { reason };
    if (!isEarly && isAtDebuggerStatement(top)) return { reason: { kind: 'debugger' } };
    if (hasOrders) {
      top.runInside(() => this.#answerWhileRunning(PATIENCE_WHEN_BUSY));
      if (this.#wanted || this.#hasEnded) return this.#wanted;
    }
    if (isEarly) return void this.#stepper.begin();
    const arrival = this.#stepper.arrival(pause);
    return arrival && { ...arrival, reason: { kind: arrival.kind } };
  }

  #stayStopped(
    pause: Pause,
    { reason, returned, entersAll = false, frames = liveFrames(pause.frames, entersAll) }: Wanted,
  ): void {
    const workspace = this.#workspace;
    const before = workspace.scope;
    this.#wanted = undefined;
    this.#stepper.end();
    // These can happen anywhere, and the user's own frame is the one to show.
    const isInPassing = reason.kind === 'throw' || reason.kind === 'uncaught' || reason.kind === 'pause';
    const firstOwn = isInPassing ? frames.findIndex(({ location }) => isOwnFile(location.file)) : 0;
    const index = Math.max(0, firstOwn);
    const wait = (): void => {
      const frame = frames[index];
      this.#stop = { pause, frame, returned, changed: this.#changes.at(frame, reason.kind === 'step') };
      workspace.scope = scopeAt({ frames, index, top: workspace.topScope, whyNoAwait: WHY_NO_AWAIT });
      this.#tell({ kind: 'stop', reason, runner: timedRunner() });
      this.#requests.answer(Infinity, () => this.#stop !== undefined);
    };
    try {
      pause.frames[0]?.runInside(wait);
    } finally {
      this.#stop = undefined;
      workspace.scope = before;
    }
    if (!this.#hasEnded) this.#stepper.begin();
  }

  #tell(notice: Notice): void {
    if (!this.#hasEnded) this.#link.send(notice);
  }

  /** Leaves the program as it would be without the debugger. */
  #end(): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#stop = this.#wanted = undefined;
    if (this.#setup) {
      this.#stepper.end();
      this.#stepper.skip();
      this.#breakpoints.clear();
      this.#catcher.mode = 'off';
    }
    for (const undo of this.#undo.splice(0).reverse()) undo();
    this.#workspace.release();
    this.#workspace.last = this.#workspace.lastError = undefined;
    this.#changes.forget();
    this.#modules = undefined;
    forgetLogged();
    failQuestions('the prompt has left');
    this.#link.close();
    if (this.#setup?.role === 'prompt') process.exit();
  }
}

/** Puts this thread under the UI at the other end of the link. With `waits`, none of its code runs until that answers. */
export function debugThread(link: Link, waits: boolean): void {
  new Debuggee(link).start(waits);
}
