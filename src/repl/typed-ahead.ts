import type { InputQueue } from './input-queue.js';

const CONTINUATION = /^\s*(\??\.[a-z_$#]|[?*%,]|&&|\|\||(else|catch|finally)\b)/i;
const LOOK_AHEAD = 400;
const LONG_INPUT = 4000;

/**
 * A terminal that does not mark pastes sends their lines as if typed very fast. This tells whether the line that is
 * already waiting belongs to `input`, as the next call of a chain does.
 */
export function continuesAhead(input: string, queue: InputQueue, dotCommands: object): boolean {
  const next = /^[^\r\n]*(?=[\r\n])/.exec(queue.peek(LOOK_AHEAD))?.[0];
  if (next === undefined || input.trim() === '' || (/^\s*\.(\w+)(\s|$)/.exec(next)?.[1] as string) in dotCommands)
    return false;
  // Parsing a long input again for each of its lines would take minutes.
  return CONTINUATION.test(next) || (input.length > LONG_INPUT && input.includes('\n') && /^\s+\S/.test(next));
}
