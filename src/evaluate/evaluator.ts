import { type Bridge, bridgeTo } from '../engine/bridge.js';
import { nextInputName, rememberMovedColumns } from '../engine/typed-scripts.js';
import { rememberTypedCode } from '../signatures/typed-code.js';
import { classify, endsWithSemicolon, type Input, plainInput } from './classify.js';
import { helpersFor } from './helpers.js';
import { HoistedFunctions } from './hoisted.js';
import { resultOf } from './result.js';
import { rewrite } from './rewrite.js';
import { type Completion, run } from './run.js';
import type { Outcome } from './scope.js';
import { placeSyntaxError } from './syntax-error.js';
import { Variables } from './variables.js';

/** What code in a stack frame sees before the globals. */
interface FrameBindings {
  receiver: unknown;
  locals: object;
  /** Throws the reason why this local cannot be changed. */
  refuse(name: string): never;
}

/** Runs typed code in one context. */
class Evaluator {
  readonly bridge: Bridge;
  readonly variables: Variables;
  readonly #hoisted: HoistedFunctions;

  constructor(bridge: Bridge) {
    this.bridge = bridge;
    this.variables = new Variables(bridge);
    this.#hoisted = new HoistedFunctions(this.variables);
    Object.assign(bridge.slot, helpersFor(this.variables, this.#hoisted));
  }

  async evaluate(code: string, signal?: AbortSignal, frame?: FrameBindings): Promise<Outcome> {
    const { bridge, variables } = this;
    const name = nextInputName();
    const isLocal = (variable: string): boolean => frame !== undefined && variable in frame.locals;
    try {
      const input = (frame ? undefined : plainInput(code)) ?? this.#read(code, name);
      const { edits, form, declared } = rewrite(input, {
        helpers: bridge.name,
        isInFrame: frame !== undefined,
        isConstant: (variable) => variables.isConstant(variable) && !isLocal(variable),
        isLexical: (variable) => variables.isLexical(variable),
      });
      for (const variable of declared.keys()) if (isLocal(variable)) frame?.refuse(variable);
      const script = edits.apply();
      if (edits.movesColumns) rememberMovedColumns(name, (line, column) => edits.columnBefore(line, column));
      rememberTypedCode(name, { source: code, compiled: script, map: input.map });

      variables.restoreConstants();
      for (const [variable, keyword] of declared) if (keyword === 'var') variables.declare(variable, keyword);
      const completion = await run(bridge, { name, script, form, args: [frame?.locals, frame?.receiver] }, signal);
      this.#hoisted.reconcile();
      if (variables.restoreConstants() && completion.state === 'value') throw variables.constantError();
      if (completion.state !== 'value') return completion;

      const result = resultOf(input, completion.value, (expression) => bridge.run(expression));
      return { state: 'value', ...result, endsWithSemicolon: endsWithSemicolon(code, input) };
    } catch (error) {
      return { state: 'threw', error };
    }
  }

  /** Waits for a promise as a typed `await` would. */
  settle(promise: Promise<unknown>, signal: AbortSignal): Promise<Completion> {
    // At a terminal the wait begins a turn later, by when a rejection would have been reported as unhandled.
    Promise.prototype.then.call(promise, undefined, () => {});
    const script = '(promise) => async () => ({ __proto__: null, 0: await promise })';
    return run(this.bridge, { name: 'objscope:evaluate', script, form: 'async', args: [promise] }, signal);
  }

  #read(code: string, name: string): Input {
    const input = classify(code, name);
    if (input.state === 'ok') return input;
    throw placeSyntaxError(this.variables.error('SyntaxError', input.message), code, input, name);
  }
}

const evaluators = new WeakMap<Bridge, Evaluator>();

/** Prompts in one context share its variables, and so its evaluator. */
export function evaluatorFor(context?: object): Evaluator {
  const bridge = bridgeTo(context);
  const evaluator = evaluators.get(bridge) ?? new Evaluator(bridge);
  evaluators.set(bridge, evaluator);
  return evaluator;
}
