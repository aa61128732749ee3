import type { Location } from '../report.js';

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
