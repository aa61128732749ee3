import type { Debugger, Runtime } from 'node:inspector';
import { type Bridge, bridgeTo } from './bridge.js';
import { attempt, type Reading } from './guard.js';
import { isObject } from './reflect.js';
import { enableDebugger, positionOf, type ScriptPosition } from './scripts.js';
import { hasInspector, listen, post } from './session.js';

export interface FrameVariable {
  name: string;
  reading: Reading;
  /** `caught` is the parameter of a `catch` clause. */
  role: 'local' | 'caught' | 'closure';
}

/** A frame of a stack that V8 has paused. */
export interface PausedFrame {
  name: string;
  position: ScriptPosition | undefined;
  /** Copies the variables, innermost first. Works only during the pause. Undefined in a context that has no bridge. */
  read(): { receiver: unknown; variables: FrameVariable[] } | undefined;
}

const SHARED_SCOPES = ['global', 'script', 'with'];

/** A handle can only be opened in the context that it was made in. */
function liveValue(remote: Runtime.RemoteObject, bridges: Bridge[]): { value: unknown } | undefined {
  for (const bridge of bridges) {
    try {
      return { value: bridge.valueOf(remote) };
    } catch {}
  }
  return undefined;
}

/** V8 copies a scope into a plain object, so its variables need no handles of their own. */
function variablesIn(scope: object, role: FrameVariable['role']): FrameVariable[] {
  return Object.getOwnPropertyNames(scope).map((name) => {
    const reading = attempt(() => (scope as Record<string, unknown>)[name]);
    return { name, role, reading: reading.state === 'value' ? reading : { state: 'uninitialized' } };
  });
}

function readFrame(frame: Debugger.CallFrame, bridges: Bridge[]): ReturnType<PausedFrame['read']> {
  const scopes = frame.scopeChain.filter(({ type }) => !SHARED_SCOPES.includes(type));
  const functionScope = scopes.findIndex(({ type }) => type === 'local');
  const variables: FrameVariable[] = [];
  for (const [index, { type, object }] of scopes.entries()) {
    const scope = liveValue(object, bridges)?.value;
    if (!isObject(scope)) return undefined;
    const isOuter = type === 'closure' || (functionScope >= 0 && index > functionScope);
    variables.push(...variablesIn(scope, isOuter ? 'closure' : type === 'catch' ? 'caught' : 'local'));
  }
  return { receiver: liveValue(frame.this, bridges)?.value, variables };
}

function onPause(bridges: Bridge[], listener: (frames: PausedFrame[], event: Debugger.PausedEventDataType) => void) {
  const disable = enableDebugger();
  const stop = listen<Debugger.PausedEventDataType>('Debugger.paused', (event) => {
    const frames = event.callFrames.map((frame) => ({
      name: frame.functionName,
      position: positionOf(frame.location),
      read: () => readFrame(frame, bridges),
    }));
    listener(frames, event);
  });
  return (): void => {
    stop();
    disable();
  };
}

/** Pauses for an instant, and lets `copy` take what it needs from the stack. Undefined without the inspector. */
export function withCurrentFrames<Copy>(copy: (frames: PausedFrame[]) => Copy, bridge = bridgeTo()): Copy | undefined {
  if (!hasInspector()) return undefined;
  let copied: Copy | undefined;
  const stop = onPause([bridge, bridgeTo()], (frames) => {
    copied ??= copy(frames);
  });
  try {
    post('Debugger.pause');
  } finally {
    stop();
  }
  return copied;
}

/** Pauses at every throw and rejection, which makes each cost about a millisecond, until the result is called. */
export function watchThrows(bridge: Bridge, listener: (thrown: unknown, frames: PausedFrame[]) => void): () => void {
  const bridges = [bridge, bridgeTo()];
  const stop = onPause(bridges, (frames, { reason, data }) => {
    const isThrow = reason === 'exception' || reason === 'promiseRejection';
    const thrown = isThrow && data ? liveValue(data as Runtime.RemoteObject, bridges) : undefined;
    if (thrown) listener(thrown.value, frames);
  });
  post('Debugger.setPauseOnExceptions', { state: 'all' });
  return () => {
    post('Debugger.setPauseOnExceptions', { state: 'none' });
    stop();
  };
}
