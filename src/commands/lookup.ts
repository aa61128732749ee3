import { distance } from 'fastest-levenshtein';
import { type Command, CommandError } from './command.js';
import { COMMAND_GROUPS } from './table.js';

export function allCommands(): Command[] {
  return COMMAND_GROUPS.flatMap(({ commands }) => commands);
}

export function namesOf({ name, aliases = [] }: Command): string[] {
  return [name, ...aliases];
}

export function commandNamed(name: string): Command | undefined {
  return allCommands().find((command) => namesOf(command).includes(name));
}

/** The word that was most likely meant, if any is close. */
export function nearest(typed: string, words: string[]): string | undefined {
  const wanted = typed.toLowerCase();
  const gap = (word: string): number => (wanted && word.startsWith(wanted) ? 0.5 : distance(wanted, word));
  const [best] = words.toSorted((a, b) => gap(a) - gap(b));
  return best !== undefined && gap(best) <= Math.ceil(best.length / 2) ? best : undefined;
}

/** Refuses an unknown name, and suggests the nearest. */
export function findCommand(name: string): Command {
  const command = commandNamed(name);
  if (command) return command;
  const meant = nearest(
    name,
    allCommands().map((known) => known.name),
  );
  throw new CommandError(`Unknown command :${name}. ${meant ? `Did you mean :${meant}?` : ':help lists them all.'}`);
}
