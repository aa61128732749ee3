import type { Reading } from '../engine/guard.js';

/** What came of running typed code. Always an object around the value, since a promise would call a value's `then`. */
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
  | { state: 'interrupted' };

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
  /** The `vm` context that the code runs in. Undefined for the main one. */
  readonly context?: object;
  /** Never rejects. SIGINT stops a loop, and the signal stops the wait for an `await`. */
  evaluate(code: string, signal?: AbortSignal): Promise<Outcome>;
  /** Evaluates an expression under the side-effect guard, for previews, hints and completion. */
  peek(expression: string, timeout: number): Reading;
  /** The user's own variables, `let`, `const` and `class` included. */
  variables(): Variable[];
  /** Every name that code here can use, built-in ones too. */
  names(): string[];
  /** Makes a variable, or replaces one whatever keyword declared it. */
  define(name: string, value: unknown): void;
}
