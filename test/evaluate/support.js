import { createContext } from 'node:vm';
import { beforeEach } from 'vitest';
import { createScope } from '../../src/agent/evaluate/scope.js';
import { errorReport } from '../../src/agent/frames/errors.js';
import { textOf } from '../../src/text/row.js';
import { errorRows } from '../../src/ui/panel/errors.js';
import { finish } from '../support/agent.js';

// Vitest's own hook would keep every stack from being read.
beforeEach(() => {
  const hook = Error.prepareStackTrace;
  Error.prepareStackTrace = undefined;
  return () => {
    Error.prepareStackTrace = hook;
  };
});

export const errorText = (error) =>
  errorRows(errorReport(error, { showsPrivate: true }))
    .map(textOf)
    .join('\n');

/** A scope in a context of its own. `enter` runs inputs in turn, and gives the outcome of the last. */
export function newPrompt(globals = {}, options = {}) {
  const scope = createScope({ context: createContext(globals), ...options });
  async function enter(...inputs) {
    let outcome;
    for (const input of inputs) outcome = await finish(scope.evaluate(input));
    return outcome;
  }
  /** The value of the last input, or the text of its error. */
  async function answer(...inputs) {
    const outcome = await enter(...inputs);
    return outcome.state === 'value' ? outcome.value : errorText(outcome.error);
  }
  return { scope, enter, answer };
}
