import type { StaticType } from './language-service.js';
import type { Signature } from './report.js';
import type { Steps } from './steps.js';

/** What could stand in place of `typed`, the end of the input. The groups go from the nearest to the furthest. */
export interface Completion {
  typed: string;
  groups: string[][];
  /** When it can be only one key of an object: its declaration, and its doc as Markdown. */
  key?: { text: string; doc: string };
}

/** The call whose arguments are being typed. */
export interface OpenCall {
  signature: Signature;
  /** How many arguments are done. */
  argument: number;
  otherOverloads: number;
  /** True when declarations that are still being read could make it better. */
  isLoadingTypes: boolean;
}

export interface Patience {
  /** Milliseconds for each piece of the user's code. */
  timeout: number;
  /** True for Tab, which may take longer than a hint. */
  isAsked?: boolean;
  /** Whether the language service may be started. Once it runs, it is asked anyway. */
  startsTypes?: boolean;
}

/** Static types could add to an answer, but the language service was not to be started, or is still at work. */
export type TypesState = 'wanted' | 'loading';

export interface Assisted<Found> {
  found: Found;
  /** True when more patience might find more. */
  ranOutOfTime: boolean;
  types?: TypesState;
}

/** Help with code that is being typed. It runs the user's code only under the guard. */
export interface Assist {
  complete(code: string, patience: Patience): Steps<Assisted<Completion>>;
  /** The paths in the folder that `typed` leads into. */
  paths(typed: string): string[];
  /** With `isAsked`, it waits for declarations. */
  openCall(code: string, patience: Patience): Steps<Assisted<OpenCall | undefined>>;
  /** Undefined unless the code runs clean, and gives something other than itself. */
  preview(code: string, width: number, patience: Patience): Assisted<string | undefined>;
  /** Pauses until the language service has finished what it was loading. */
  awaitTypes(): Steps<void>;
  /** Runs nothing. */
  typeOf(code: string, width?: number): Steps<StaticType>;
}
