import type { Debugger } from 'node:inspector';
import { withHandles } from './bridge.js';
import { argumentIn } from './pauses.js';
import type { Callable } from './reflect.js';
import type { Script } from './scripts.js';
import { post } from './session.js';

// V8's breakpoints and steps. The debugger must be on.

/** A place in a script as V8 compiled it, counting from 0. */
export interface CompiledPoint {
  lineNumber: number;
  columnNumber?: number;
}

/** A place where V8 can stop. Its type is `call`, `return` or `debuggerStatement`, if it is one of those. */
export type StopPoint = CompiledPoint & { type?: string };

export type Move = 'stepInto' | 'stepOver' | 'stepOut';

/** Undefined when V8 refuses, as it does a place with no code after it or a script that it has collected. */
function ask<Reply>(method: string, params: object): Reply | undefined {
  try {
    return post<Reply>(`Debugger.${method}`, params);
  } catch {
    return undefined;
  }
}

/** The stop points from `start` to the end of its function or script, or the one just there. */
export function stopPoints(script: Script, start: CompiledPoint, reach: 'function' | 'script' | 'here'): StopPoint[] {
  const { lineNumber, columnNumber = 0 } = start;
  const at = (column: number): object => ({ scriptId: script.id, lineNumber, columnNumber: column });
  const end = reach === 'here' ? at(columnNumber + 1) : undefined;
  const request = { start: at(columnNumber), end, restrictToFunction: reach === 'function' };
  return ask<Debugger.GetPossibleBreakpointsReturnType>('getPossibleBreakpoints', request)?.locations ?? [];
}

/** Binds at the first stop point from `point` on. */
export function breakAt(script: Script, point: CompiledPoint, condition: string | undefined) {
  const request = { location: { scriptId: script.id, ...point }, condition };
  const reply = ask<Debugger.SetBreakpointReturnType>('setBreakpoint', request);
  return reply && { id: reply.breakpointId, point: reply.actualLocation as CompiledPoint };
}

export function breakOnCall(fn: Callable, condition: string | undefined): string | undefined {
  return withHandles((group) => {
    const request = { objectId: argumentIn(undefined, fn, group).objectId, condition };
    return ask<{ breakpointId: string }>('setBreakpointOnFunctionCall', request)?.breakpointId;
  });
}

/** Breakpoints for a step's own use. They are set by the script's hash, so as not to collide with those of `breakAt`. */
export function mark({ hash }: Script, points: CompiledPoint[]): string[] {
  return points.flatMap(({ lineNumber, columnNumber }) => {
    const request = { scriptHash: hash, lineNumber, columnNumber };
    return ask<{ breakpointId: string }>('setBreakpointByUrl', request)?.breakpointId ?? [];
  });
}

export function removeBreakpoints(ids: string[]): void {
  for (const breakpointId of ids) ask('removeBreakpoint', { breakpointId });
}

/** Takes effect when the pause ends. */
export function move(how: Move): void {
  post(`Debugger.${how}`);
}

let skipped = '';

/** Has steps pass over the scripts whose URL matches. That also mutes their throws and `debugger` statements. */
export function skipScripts(patterns: string[]): void {
  if (patterns.join() !== skipped) post('Debugger.setBlackboxPatterns', { patterns });
  skipped = patterns.join();
}
