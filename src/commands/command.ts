import type { Scope } from '../evaluate/scope.js';
import type { Settings } from '../settings/settings.js';
import type { Terminal } from '../terminal/terminal.js';

export type { Settings };

/** A value in a box, since a promise would call its `then`. */
export interface Subject {
  value: unknown;
  /** An expression that gives the value again, such as a variable's name or `_`. */
  name: string | undefined;
}

/** What commands may use of the prompt that runs them. */
export interface Session {
  readonly terminal: Terminal;
  readonly settings: Settings;
  /** The prompt's own variables. */
  readonly topScope: Scope;
  /** Where typed code runs: the top scope, or a frame's. */
  scope: Scope;
  /** What `_` holds. */
  last: Subject | undefined;
  /** What `_error` holds. */
  lastError: { error: unknown } | undefined;
  /** Ends the prompt, as `.exit` does. */
  close(): void;
}

export interface Call {
  readonly session: Session;
  /** What follows the command's name, less its options. */
  readonly text: string;
  readonly options: Record<string, string | boolean | undefined>;
  /** Aborted by Ctrl-C. Long work must let the event loop turn for that to happen. */
  readonly signal: AbortSignal;
  /**
   * Evaluates `code`, by default the command's text, and gives the last value when there is none. When the code throws
   * or is interrupted this rejects, and the prompt reports it: let that pass.
   */
  subject(code?: string): Promise<Subject>;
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
  takes: 'expression' | 'file' | 'words' | 'word-then-expression';
  /** The words that Tab offers after those typed so far. */
  complete?(words: string[]): string[];
  run(call: Call): Promise<void> | void;
}

/** A refusal that is shown as its message alone, and counts as a failed input. */
export class CommandError extends Error {}
