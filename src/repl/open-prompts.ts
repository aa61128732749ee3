import type { Input } from '../terminal/terminal.js';
import type { Prompt } from './prompt.js';

/** Oldest first. */
export const openPrompts = new Set<Prompt>();

/** The innermost prompt on this input. */
export function promptReading(input: Input): Prompt | undefined {
  return [...openPrompts].findLast(({ terminal }) => terminal.input === input);
}
