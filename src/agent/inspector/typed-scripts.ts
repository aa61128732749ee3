import type { Debugger, Runtime } from 'node:inspector';
import type { Location } from '../../protocol/report.js';
import { Text } from '../../text/source-text.js';
import { hasInspector, post } from './session.js';

// Each input is a script named REPL1, REPL2, and so on.

type ColumnBefore = (line: number, column: number) => number;

const movedColumns = new Map<string, ColumnBefore>();
let count = 0;

/** At all the prompts of this process together. */
export function inputsSoFar(): number {
  return count;
}

/** The name of the next input's script. */
export function nextInputName(): string {
  return `REPL${++count}`;
}

/** Undefined for a script that is not typed code. */
export function inputNumber(scriptName: string): number | undefined {
  const digits = /^REPL(\d+)$/.exec(scriptName)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

export function isTyped(scriptName: string): boolean {
  return inputNumber(scriptName) !== undefined;
}

export function rememberMovedColumns(scriptName: string, columnBefore: ColumnBefore): void {
  movedColumns.set(scriptName, columnBefore);
}

/** A place in an input's script as it was before the rewriting. Any other place stays as it is. */
export function beforeRewriting({ file, line, column }: Location): Location {
  return { file, line, column: movedColumns.get(file)?.(line, column) ?? column };
}

// Asking the debugger for a script's name walks the whole heap, which with a large file loaded would delay the panel of
// every newly typed class by a quarter of a second. Script ids only grow, so the id that is current before an input is
// compiled tells later which input a function belongs to.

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
