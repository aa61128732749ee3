import type { Debugger, Runtime } from 'node:inspector';
import type { Location } from '../../protocol/report.js';
import { Text } from '../../text/source-text.js';
import type { RawSourceMap } from '../loader/compiler.js';
import { hasInspector, post } from './session.js';

// Each input is a script named REPL1, REPL2, and so on.

export interface TypedCode {
  /** As typed. */
  source: string;
  /** As handed to V8. It has the lines of `source` or, with a map, of the compiler's output. */
  compiled: string;
  map?: RawSourceMap | undefined;
  /** Where a column of `compiled` was before the rewriting, if that moved any. */
  columnBefore?: (line: number, column: number) => number;
}

/** Every input by the name of its script, oldest first. */
export const typedCode = new Map<string, TypedCode>();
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

/** A place in an input's script as it was before the rewriting. Any other place stays as it is. */
export function beforeRewriting({ file, line, column }: Location): Location {
  return { file, line, column: typedCode.get(file)?.columnBefore?.(line, column) ?? column };
}

// Asking the debugger for a script's name walks the whole heap, which with a large file loaded would delay the panel of
// every newly typed class by a quarter of a second. Script ids only grow, so the id that is current before an input is
// compiled tells later which input a function belongs to.

interface AnnouncedScript {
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

/** Keeps an input just before it is compiled, so that the comments, types and lines of its functions can be found later. */
export function rememberTypedCode(url: string, code: TypedCode): void {
  typedCode.set(url, code);
  const mayHoldFunction = /\{|=>/.test(code.compiled);
  if (mayHoldFunction && hasInspector()) announced.push({ url, source: code.compiled, earlierId: newScriptId() });
}

/** The announced script that has a function's text at its location. Files that the input loaded have later ids too. */
export function announcedScriptWith(functionText: string, location: Debugger.Location): AnnouncedScript | undefined {
  const script = announced.findLast(({ earlierId }) => earlierId < Number(location.scriptId));
  const point = { line: location.lineNumber, column: location.columnNumber ?? 0 };
  return script && new Text(script.source).startOf(functionText, point) !== undefined ? script : undefined;
}
