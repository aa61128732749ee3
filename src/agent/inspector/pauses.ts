import type { Debugger, Runtime } from 'node:inspector';
import type { Location } from '../../protocol/report.js';
import { fileOfUrl } from '../../text/path.js';
import { Text } from '../../text/source-text.js';
import { bridgeTo, withHandles } from './bridge.js';
import { attempt, type Reading } from './guard.js';
import { isObject } from './reflect.js';
import { enableDebugger, positionOf, type Script, type ScriptPosition } from './scripts.js';
import { hasInspector, listen, post } from './session.js';

// The stack, as V8 shows it while it has paused this thread.
//
// A paused frame may be in a `vm` context that no prompt has a bridge to, as each of jest's test files is. The inspector
// passes no handle from one context to another, so each context gets a name for the main bridge's slot.

const reached = new Set<number | undefined>();

/** What code in any context that `reachSlotFrom` has seen calls the slot. */
export function slotName(): string {
  return `${bridgeTo().name}Slot`;
}

/** Declares `slotName()` in a context. */
export function reachSlotFrom(contextId: number | undefined): void {
  if (reached.has(contextId)) return;
  reached.add(contextId);
  // The main context comes both with an id and without, and the second declaration fails harmlessly.
  const expression = `let ${slotName()} = require('node:vm').runInThisContext('${bridgeTo().name}')`;
  post('Runtime.evaluate', { expression, contextId, includeCommandLineAPI: true, silent: true });
}

/** Evaluates `slotName()` in a context, with `member` after it. */
function readSlot(contextId: number | undefined, member: string, objectGroup: string): Runtime.RemoteObject {
  reachSlotFrom(contextId);
  const request = { expression: slotName() + member, contextId, objectGroup, silent: true };
  return post<Runtime.EvaluateReturnType>('Runtime.evaluate', request).result;
}

/** The live values behind replies from a context. */
function valuesIn(contextId: number | undefined, remotes: Runtime.RemoteObject[]): unknown[] {
  const bridge = bridgeTo();
  return bridge.holding({ received: undefined }, () => {
    withHandles((group) =>
      post('Runtime.callFunctionOn', {
        objectId: readSlot(contextId, '', group).objectId,
        functionDeclaration: 'function (...values) { this.received = values }',
        arguments: remotes.map(argumentOf),
        silent: true,
      }),
    );
    const received = bridge.slot.received as unknown[];
    return remotes.map((_, index) => received[index]);
  });
}

function argumentOf({ objectId, unserializableValue, value }: Runtime.RemoteObject): Runtime.CallArgument {
  return { objectId, unserializableValue, value };
}

/** A value as an argument of a command that runs in a context. */
export function argumentIn(contextId: number | undefined, value: unknown, objectGroup: string): Runtime.CallArgument {
  return argumentOf(bridgeTo().holding({ subject: value }, () => readSlot(contextId, '.subject', objectGroup)));
}

export interface FrameVariable {
  name: string;
  reading: Reading;
  /** `caught` is the parameter of a `catch` clause. */
  role: 'local' | 'caught' | 'closure';
  /** Its place in the frame's chain of scopes. */
  scopeNumber: number;
}

export interface Pause {
  /** Innermost first. */
  frames: PausedFrame[];
  /** V8's ids. */
  hitBreakpoints: string[];
  /** For a throw or a rejection. */
  thrown?(): unknown;
}

const SHARED_SCOPES = ['global', 'script', 'with'];

/** V8 copies a scope into a plain object, so its variables need no handles of their own. */
function variablesIn(scope: object, role: FrameVariable['role'], scopeNumber: number): FrameVariable[] {
  return Object.getOwnPropertyNames(scope).map((name) => {
    const reading = attempt(() => (scope as Record<string, unknown>)[name]);
    return { name, role, scopeNumber, reading: reading.state === 'value' ? reading : { state: 'uninitialized' } };
  });
}

/**
 * The code that reads a variable in a frame. A plain read of an export whose declaration has not run lets out V8's hole,
 * which can crash the program. In an array that has holes, it is one more of them, and reads as undefined.
 */
export function safeRead(name: string): string {
  return `[, ${name}][1]`;
}

const asyncStarts = new WeakMap<Script, Set<string>>();

/** V8 places an async arrow function at its `async`, and any other function at its parameters. */
function isAsyncArrow(script: Script, { lineNumber, columnNumber }: Debugger.Location): boolean {
  if (!asyncStarts.has(script)) {
    const text = new Text(script.source() ?? '');
    const points = Array.from(text.content.matchAll(/\basync\b/g), ({ index }) => text.pointAt(index));
    asyncStarts.set(script, new Set(points.map(({ line, column }) => `${line}:${column}`)));
  }
  return asyncStarts.get(script)?.has(`${lineNumber}:${columnNumber}`) === true;
}

/** A frame of a stack that V8 has paused. Its methods work only during the pause. */
export class PausedFrame {
  readonly name: string;
  readonly position: ScriptPosition | undefined;
  readonly callFrame: Debugger.CallFrame;

  constructor(callFrame: Debugger.CallFrame) {
    this.name = callFrame.functionName;
    this.position = positionOf(callFrame.location);
    this.callFrame = callFrame;
  }

  /** Empty for code with no name, as from `eval`. */
  get file(): string {
    return fileOfUrl(this.position?.script.url ?? '');
  }

  /** In the script as V8 compiled it. */
  get location(): Location {
    const { line = 0, column = 0 } = this.position ?? {};
    return { file: this.file, line: line + 1, column: column + 1 };
  }

  /** Copies the variables, innermost first. Undefined when V8 does not show them. */
  read(): { receiver: unknown; global: unknown; variables: FrameVariable[] } | undefined {
    const { scopeChain } = this.callFrame;
    const functionScope = scopeChain.findIndex(({ type }) => type === 'local');
    const [receiver, ...scopes] = this.#valuesOf([this.callFrame.this, ...scopeChain.map(({ object }) => object)]);
    const variables: FrameVariable[] = [];
    for (const [index, { type }] of scopeChain.entries()) {
      const scope = scopes[index];
      if (SHARED_SCOPES.includes(type)) continue;
      if (!isObject(scope)) return undefined;
      const isOuter = type === 'closure' || (functionScope >= 0 && index > functionScope);
      variables.push(...variablesIn(scope, isOuter ? 'closure' : type === 'catch' ? 'caught' : 'local', index));
    }
    return { receiver: this.#trueReceiver(receiver), global: scopes.at(-1), variables };
  }

  /** What the function is about to return, if V8 has paused at its end. */
  returning(): { value: unknown } | undefined {
    const { returnValue } = this.callFrame;
    return returnValue && { value: this.valueOf(returnValue) };
  }

  /** The live value behind one of the frame's handles. */
  valueOf(remote: Runtime.RemoteObject | undefined): unknown {
    return remote && this.#valuesOf([remote])[0];
  }

  /** Runs a statement among the frame's variables, in which `slotName()` holds `values`. It assigns to none of them. */
  run(statement: string, values: Record<string, unknown>): void {
    reachSlotFrom(this.#contextId);
    // After an evaluation that ends well, V8 writes its copy of each local back, over any newer value.
    const request = { callFrameId: this.callFrame.callFrameId, expression: `${statement}; throw 0`, silent: true };
    bridgeTo().holding(values, () => post('Debugger.evaluateOnCallFrame', request));
  }

  /** Runs `work` beneath an evaluation in this frame. Anywhere else in a pause, no timeout or SIGINT could stop it. */
  runInside(work: () => void): void {
    let outcome: Reading | undefined;
    const stoppable = (): void => {
      outcome = attempt(work);
    };
    attempt(() => this.run(`${slotName()}.stoppable()`, { stoppable }));
    // V8 evaluates nothing in some frames, such as WebAssembly's.
    if (!outcome) work();
    else if (outcome.state === 'threw') throw outcome.error;
  }

  /** Brings the variables up to date. */
  reread(variables: FrameVariable[]): void {
    const found = (index: number, value: unknown): void => {
      Object.assign(variables[index] ?? {}, { reading: { state: 'value', value } });
    };
    const reads = variables.map(({ name, reading }, index) =>
      reading.state === 'value' ? `try { ${slotName()}.found(${index}, ${safeRead(name)}) } catch {}` : '',
    );
    this.run(reads.join(''), { found });
  }

  /** V8 may refuse, or lose the value without a word: read it back. */
  assign({ name, scopeNumber }: FrameVariable, value: unknown): void {
    withHandles((group) => {
      const newValue = argumentIn(this.#contextId, value, group);
      const { callFrameId } = this.callFrame;
      attempt(() => post('Debugger.setVariableValue', { scopeNumber, variableName: name, newValue, callFrameId }));
    });
  }

  /** For an async arrow function, V8 gives what it was called on, in place of the `this` around it. */
  #trueReceiver(given: unknown): unknown {
    const { functionLocation } = this.callFrame;
    if (!this.position || !functionLocation || !isAsyncArrow(this.position.script, functionLocation)) return given;
    const found: unknown[] = [];
    attempt(() => this.run(`${slotName()}.receivers.push(this)`, { receivers: found }));
    return found[0];
  }

  #valuesOf(remotes: Runtime.RemoteObject[]): unknown[] {
    const reading = attempt(() => valuesIn(this.#contextId, remotes));
    return reading.state === 'value' ? (reading.value as unknown[]) : [];
  }

  get #contextId(): number | undefined {
    return this.position?.script.contextId;
  }
}

/** Turns the debugger on and calls `listener` during each pause, until the result is called. */
export function onPause(listener: (pause: Pause) => void): () => void {
  const disable = enableDebugger();
  const stop = listen<Debugger.PausedEventDataType>('Debugger.paused', (event) => {
    const { callFrames, reason, data, hitBreakpoints = [] } = event;
    const frames = callFrames.map((frame) => new PausedFrame(frame));
    const isThrow = reason === 'exception' || reason === 'promiseRejection';
    const thrown = (): unknown => {
      // The handle belongs to the context that threw, which a frame of Node's own does not tell.
      for (const frame of frames) {
        const value = frame.valueOf(data as Runtime.RemoteObject);
        if (value !== undefined) return value;
      }
      return undefined;
    };
    listener({ frames, hitBreakpoints, thrown: isThrow ? thrown : undefined });
  });
  return () => {
    stop();
    disable();
  };
}

/** Pauses for an instant, and lets `copy` take what it needs from the stack. Undefined without the inspector. */
export function withCurrentFrames<Copy>(copy: (frames: PausedFrame[]) => Copy): Copy | undefined {
  if (!hasInspector()) return undefined;
  let copied: Copy | undefined;
  const stop = onPause(({ frames }) => {
    copied ??= copy(frames);
  });
  try {
    post('Debugger.pause');
  } finally {
    stop();
  }
  return copied;
}

let throwWatchers = 0;

/** Pauses at every throw and rejection, which makes each cost about a millisecond, until the result is called. */
export function watchThrows(listener: (thrown: unknown, frames: PausedFrame[]) => void): () => void {
  const stop = onPause(({ frames, thrown }) => thrown && listener(thrown(), frames));
  if (throwWatchers++ === 0) post('Debugger.setPauseOnExceptions', { state: 'all' });
  return () => {
    if (--throwWatchers === 0) post('Debugger.setPauseOnExceptions', { state: 'none' });
    stop();
  };
}
