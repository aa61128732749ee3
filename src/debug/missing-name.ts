import { isError } from '../describe/errors/facts.js';
import { ownValue } from '../engine/reflect.js';
import { linesOfFile } from '../signatures/frames.js';
import { addAdvice } from './advice.js';
import type { Frame } from './frames.js';

function adviceFor(name: string, frames: Frame[], current: Frame | undefined): string | undefined {
  const holder = frames.findIndex(({ variables }) => variables.some((variable) => variable.name === name));
  if (holder >= 0) return `:frame ${holder} has a variable of that name.`;
  const lines = (current && linesOfFile(current.location.file)) ?? [];
  const isInFile = lines.some((line) => line.split(/[^\p{ID_Continue}$]+/u).includes(name));
  return isInFile ? 'V8 keeps a variable of an outer scope only when some inner function uses it.' : undefined;
}

/** Explains a name that the source around a frame shows, and that code typed in the frame did not find. */
export function explainMissingName(error: unknown, frames: Frame[], index: number): void {
  if (!isError(error)) return;
  const message = ownValue(error, 'message');
  const name = typeof message === 'string' ? /^(\S+) is not defined$/.exec(message)?.[1] : undefined;
  const text = name && adviceFor(name, frames, frames[index]);
  if (text) addAdvice(error, text);
}
