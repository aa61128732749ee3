import { Refusal } from '../../protocol/steps.js';
import type { Subject } from '../../protocol/values.js';
import { nearest } from '../../text/nearest.js';
import type { Debugging } from './debugging/debugger.js';
import type { Display } from './show.js';

/** What a command is given. Its `agent` shows the progress of long work, and drops that at Ctrl-C. */
export interface Call extends Display {
  /** What follows the command's name, less its options. */
  readonly text: string;
  readonly options: Record<string, string | boolean | undefined>;
  /** True when a `;` after the command asks not to show the value that it makes. */
  readonly isQuiet: boolean;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal | undefined;
  /** Evaluates the command's text, or gives the last value when there is none. */
  subject(): Promise<Subject>;
  /** Makes a call that runs the user's code, with the terminal set so that Ctrl-C can stop a loop. */
  runCode<Result>(call: () => Promise<Result>): Promise<Result>;
  /** Runs the inputs that `.save` wrote, without showing their values, until one fails. */
  replay(inputs: string): Promise<void>;
  /** True for a command among those inputs. */
  readonly isReplayed?: boolean;
  /** What was entered before this command, oldest first. */
  earlierInputs(): string[];
  /** Present under `--debug` and `--attach`. */
  readonly debugging?: Debugging;
  /** Ends the prompt, as `.exit` does. */
  close(): void;
}

export interface Option {
  name: string;
  /** The placeholder for the option's value, such as `PATTERN`. A switch has none. */
  value?: string;
  help: string;
}

export interface Command {
  /** Without the colon. */
  name: string;
  aliases?: string[];
  /** What follows the name, such as `[EXPR]`. */
  usage: string;
  /** One line for the list of commands. */
  summary: string;
  /** What `:help NAME` adds. */
  help?: string;
  /** A whole line to type. */
  example: string;
  options?: Option[];
  /** Decides what Tab completes, and whether unfinished code continues on the next line. */
  takes: 'expression' | 'file' | 'words' | 'word-then-expression' | 'file-then-expression';
  /** The words that Tab offers after those typed so far. */
  complete?(words: string[]): string[];
  /** True when a final `;` belongs to its code, as in `while (next());`. */
  takesStatements?: boolean;
  /** True when `.save` must keep it. */
  changesVariables?: boolean;
  /** A Refusal, or an error from the agent, is reported by the prompt: let it pass. */
  run(call: Call): Promise<void> | void;
}

export interface CommandGroup {
  heading: string;
  commands: Command[];
}

export function namesOf({ name, aliases = [] }: Command): string[] {
  return [name, ...aliases];
}

export function commandNamed(name: string, commands: Command[]): Command | undefined {
  return commands.find((command) => namesOf(command).includes(name));
}

/** Refuses an unknown name, and suggests the nearest. */
export function findCommand(name: string, commands: Command[]): Command {
  const command = commandNamed(name, commands);
  if (command) return command;
  const names = commands.map((known) => known.name);
  const meant = nearest(name, names);
  throw new Refusal(`Unknown command :${name}. ${meant ? `Did you mean :${meant}?` : ':help lists them all.'}`);
}
