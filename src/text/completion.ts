import type { Completion } from '../protocol/assist.js';
import { escapeControls } from './escape.js';

export const NOTHING: Completion = { typed: '', groups: [] };

/** The words that start with `typed`, each once and in order. Those that do so only in another case come last. */
export function offer(typed: string, ...groups: string[][]): Completion {
  const seen = new Set<string>();
  const isNew = (word: string): boolean => word === escapeControls(word) && !seen.has(word) && !!seen.add(word);
  const inCase = groups.map((group) => group.filter((word) => word.startsWith(typed) && isNew(word)));
  const lowered = typed.toLowerCase();
  const others = groups.flat().filter((word) => word.slice(0, typed.length).toLowerCase() === lowered && isNew(word));
  return { typed, groups: [...inCase, others].filter((group) => group.length > 0).map((group) => group.sort()) };
}

/** What all the words start with. */
export function sharedStart(words: string[]): string {
  let shared = words[0] ?? '';
  for (const word of words) while (!word.startsWith(shared)) shared = shared.slice(0, -1);
  return shared;
}
