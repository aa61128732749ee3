import type { REPLServer } from 'node:repl';
import type { InputQueue } from './input-queue.js';

const CONTINUATION = /^\s*(\??\.[a-z_$#]|\?.|[*%,]|&&|\|\||(else|catch|finally)\b)/i;
const LOOK_AHEAD = 1000;

/**
 * A pipe, or a terminal that does not mark pastes, sends lines as if typed very fast. This tells whether the line that
 * is already waiting belongs to `input`, as the next call of a chain does.
 */
export function continuesAhead(input: string, queue: InputQueue, { commands, terminal }: REPLServer): boolean {
  const next = /^\n?([^\r\n]*)/.exec(queue.peek(terminal ? LOOK_AHEAD : 1))?.[1] ?? '';
  const keyword = /^\s*\.(\w+)(\s|$)/.exec(next)?.[1];
  // In a pipe, a line that starts with a stray operator is more likely a mistake, which must not undo the one before.
  if (!terminal && !/^[\sa-z]/.test(next)) return false;
  return input.trim() !== '' && CONTINUATION.test(next) && !(keyword && keyword in commands);
}
