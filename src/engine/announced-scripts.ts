import type { Debugger, Runtime } from 'node:inspector';
import { Text } from '../text/source-text.js';
import { hasInspector, post } from './session.js';

// Learning a script's name from the debugger walks the whole heap. Typed code is therefore announced before it is
// compiled, and recognised later: script ids only grow, so a function can be in just the input announced last before it.

export interface AnnouncedScript {
  url: string;
  source: string;
  /** An id given out before this script's, and after those of all earlier inputs. */
  earlierId: number;
}

const announced: AnnouncedScript[] = [];

function newScriptId(): number {
  // The number keeps V8 from reusing an earlier script.
  const expression = `throw ${announced.length}`;
  const { exceptionDetails } = post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression, silent: true });
  return Number(exceptionDetails?.scriptId);
}

/** Call this just before the script is compiled. */
export function announceScript(url: string, source: string): void {
  const mayHoldFunction = /\{|=>/.test(source);
  if (mayHoldFunction && hasInspector()) announced.push({ url, source, earlierId: newScriptId() });
}

/** The announced script that has a function's text at its location. Files that the input loaded have later ids too. */
export function announcedScriptWith(functionText: string, location: Debugger.Location): AnnouncedScript | undefined {
  const script = announced.findLast(({ earlierId }) => earlierId < Number(location.scriptId));
  const point = { line: location.lineNumber, column: location.columnNumber ?? 0 };
  return script && new Text(script.source).startOf(functionText, point) !== undefined ? script : undefined;
}
