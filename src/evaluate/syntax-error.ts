import { splitLines } from '../text/row.js';
import type { Fault } from './classify.js';

/** The typed line that a syntax error is in. The column counts from 0. */
interface Excerpt {
  text: string;
  column: number;
}

const excerpts = new WeakMap<object, Excerpt>();

/** Ties an error to its place in typed code. It has no frames, since nothing ran. */
export function placeSyntaxError(error: Error, code: string, { message, offset }: Fault, name: string): Error {
  const before = splitLines(code.slice(0, offset));
  const column = before.at(-1)?.length ?? 0;
  excerpts.set(error, { text: splitLines(code)[before.length - 1] ?? '', column });
  error.stack = `SyntaxError: ${message}\n    at ${name}:${before.length}:${column + 1}`;
  return error;
}

export function excerptOf(error: object): Excerpt | undefined {
  return excerpts.get(error);
}
