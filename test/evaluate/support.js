import { createContext } from 'node:vm';
import { beforeEach } from 'vitest';
import { errorRows } from '../../src/debug/error-rows.js';
import { createScope } from '../../src/evaluate/index.js';
import { textOf } from '../../src/text/row.js';

// Vitest's own hook would keep every stack from being read.
beforeEach(() => {
  const hook = Error.prepareStackTrace;
  Error.prepareStackTrace = undefined;
  return () => {
    Error.prepareStackTrace = hook;
  };
});

export const errorText = (error) => errorRows(error).map(textOf).join('\n');

/** A scope in a context of its own. `enter` runs inputs in turn, and gives the outcome of the last. */
export function newPrompt(globals = {}, options = {}) {
  const scope = createScope({ context: createContext(globals), ...options });
  async function enter(...inputs) {
    let outcome;
    for (const input of inputs) outcome = await scope.evaluate(input);
    return outcome;
  }
  /** The value of the last input, or the text of its error. */
  async function answer(...inputs) {
    const outcome = await enter(...inputs);
    return outcome.state === 'value' ? outcome.value : errorText(outcome.error);
  }
  return { scope, enter, answer };
}
