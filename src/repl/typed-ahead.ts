import type { InputQueue } from './input-queue.js';

const CONTINUATION = /^\s*(\??\.[a-z_$#]|\?.|[*%,]|&&|\|\||(else|catch|finally)\b)/i;
const LOOK_AHEAD = 1000;

/**
 * A terminal that does not mark pastes sends their lines as if typed very fast. This tells whether the line that is
 * already waiting belongs to `input`, as the next call of a chain does.
 */
export function continuesAhead(input: string, queue: InputQueue, dotCommands: object): boolean {
  const next = /^\n?([^\r\n]*)/.exec(queue.peek(LOOK_AHEAD))?.[1] ?? '';
  const keyword = /^\s*\.(\w+)(\s|$)/.exec(next)?.[1];
  return input.trim() !== '' && CONTINUATION.test(next) && !(keyword && keyword in dotCommands);
}
