import type { Location } from '../../protocol/report.js';
import type { Steps } from '../../protocol/steps.js';
import type { Reading } from '../inspector/guard.js';

/** What came of running typed code. */
export type Outcome =
  | {
      state: 'value';
      value: unknown;
      /** The variable that the code declared or assigned, or the code itself when it is a plain path. */
      name: string | undefined;
      /** False for code with no value to show, such as a loop or an interface. */
      hasValue: boolean;
      endsWithSemicolon: boolean;
    }
  | { state: 'threw'; error: unknown }
  /** Only someone else's `eval` leaves code `unfinished`. */
  | { state: 'interrupted' | 'unfinished' };

export interface Variable {
  name: string;
  reading: Reading;
  /** In a frame: the variable is not the frame's but the prompt's. */
  isOuter?: boolean;
}

/** A set of variables that typed code runs in: a prompt's, or a stack frame's. */
export interface Scope {
  /** Names a frame in the prompt. */
  readonly label?: string;
  /** Where a frame has stopped. */
  readonly location?: Location;
  /** The `vm` context that the code runs in. Undefined for the main one. */
  readonly context?: object;
  /** Never throws, and pauses only for an `await`. SIGINT stops a loop. */
  evaluate(code: string): Steps<Outcome>;
  /** Evaluates an expression under the side-effect guard, for previews, hints and completion. */
  peek(expression: string, timeout: number): Reading;
  /** The user's own variables, `let`, `const` and `class` included. */
  variables(): Variable[];
  /** Every name that code here can use, built-in ones too. */
  names(): string[];
  /** Makes a variable, or replaces one whatever keyword declared it. */
  define(name: string, value: unknown): void;
  /** Removes a variable of the prompt, and says whether it could. */
  remove(name: string): boolean;
}
