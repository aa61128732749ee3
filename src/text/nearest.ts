import { distance } from 'fastest-levenshtein';

/** The word that was most likely meant, if any is close. */
export function nearest(typed: string, words: string[]): string | undefined {
  const wanted = typed.toLowerCase();
  const letters = (word: string): string => [...word].sort().join('');
  // Two swapped letters count as two changes, but are likelier than two wrong ones.
  const changes = (word: string): number => distance(wanted, word) - (letters(word) === letters(wanted) ? 0.25 : 0);
  const gap = (word: string): number => (wanted && word.startsWith(wanted) ? 0.5 : changes(word));
  const [best] = words.toSorted((a, b) => gap(a) - gap(b));
  return best !== undefined && gap(best) <= Math.ceil(best.length / 2) ? best : undefined;
}
