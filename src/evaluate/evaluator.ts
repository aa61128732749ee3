import { types } from 'node:util';
import { type Bridge, bridgeTo } from '../engine/bridge.js';
import { ownValue } from '../engine/reflect.js';
import { classify, endsWithSemicolon, type Input } from './classify.js';
import { helpersFor } from './helpers.js';
import { resultSourceOf } from './result.js';
import { type Rewritten, rewrite } from './rewrite.js';
import type { Outcome } from './scope.js';
import { placeSyntaxError } from './syntax-error.js';
import { Variables } from './variables.js';

/** What code in a stack frame sees before the globals. */
export interface FrameBindings {
  receiver: unknown;
  locals: object;
}

type Completion = { state: 'value'; value: unknown } | Exclude<Outcome, { state: 'value' }>;
type Box = [unknown] | undefined;

/** Awaits in the user's realm, where `await` calls no `then` that the user may have replaced. */
const SETTLE = '(async (body, done, fail) => { try { done(await body()) } catch (error) { fail(error) } })';

let inputCount = 0;

function failure(error: unknown): Completion {
  const isSigint = types.isNativeError(error) && ownValue(error, 'code') === 'ERR_SCRIPT_EXECUTION_INTERRUPTED';
  return isSigint ? { state: 'interrupted' } : { state: 'threw', error };
}

/** Runs typed code in one context. */
export class Evaluator {
  readonly bridge: Bridge;
  readonly variables: Variables;

  constructor(bridge: Bridge) {
    this.bridge = bridge;
    this.variables = new Variables(bridge);
    Object.assign(bridge.slot, helpersFor(this.variables));
  }

  async evaluate(code: string, signal?: AbortSignal, frame?: FrameBindings): Promise<Outcome> {
    const { variables } = this;
    const name = `REPL${++inputCount}`;
    try {
      const input = classify(code, name);
      if (input.state !== 'ok')
        throw placeSyntaxError(variables.error('SyntaxError', input.message), code, input, name);
      const rewritten = rewrite(input, {
        helpers: this.bridge.name,
        isInFrame: frame !== undefined,
        isConstant: (variable) => variables.isConstant(variable) && !(frame && variable in frame.locals),
        isLexical: (variable) => variables.isLexical(variable),
      });
      variables.restoreConstants();
      const endDeclarations = variables.declare(rewritten.declared);
      const completion = await this.#run(rewritten, name, signal, frame);
      endDeclarations(completion.state === 'value');
      if (variables.restoreConstants() && completion.state === 'value') throw variables.constantError();
      if (completion.state !== 'value') return completion;
      const result = this.#resultOf(input, completion.value);
      return { state: 'value', ...result, endsWithSemicolon: endsWithSemicolon(code, input) };
    } catch (error) {
      return { state: 'threw', error };
    }
  }

  #run({ edits, form }: Rewritten, filename: string, signal?: AbortSignal, frame?: FrameBindings): Promise<Completion> {
    const { bridge } = this;
    return new Promise((resolve) => {
      const interrupt = (): void => end({ state: 'interrupted' });
      const end = (completion: Completion): void => {
        signal?.removeEventListener('abort', interrupt);
        resolve(completion);
      };
      const done = (box: Box): void => end({ state: 'value', value: box?.[0] });
      const fail = (error: unknown): void => end(failure(error));
      if (signal?.aborted) return interrupt();
      signal?.addEventListener('abort', interrupt);
      try {
        const result = bridge.run(edits.apply(), { filename, breakOnSigint: true });
        if (form === 'script') return done([result]);
        const body = Reflect.apply(result as () => () => Box, frame ? frame.receiver : undefined, [frame?.locals]);
        const call = form === 'async' ? `${SETTLE}($.body, $.done, $.fail)` : '$.done((0, $.body)())';
        bridge.holding({ body, done, fail }, () =>
          bridge.run(
            call.replaceAll('$', () => bridge.name),
            { filename: 'objscope:evaluate', breakOnSigint: true },
          ),
        );
      } catch (error) {
        fail(error);
      }
    });
  }

  #resultOf(input: Input, value: unknown): { value: unknown; name: string | undefined; hasValue: boolean } {
    const source = resultSourceOf(input);
    if (source.from === 'expression') return { value, name: source.name, hasValue: true };
    if (source.from !== 'variables') {
      return { value, name: undefined, hasValue: source.from === 'statement' && value !== undefined };
    }
    const [first, ...others] = source.names;
    const name = others.length === 0 ? first : undefined;
    return { value: this.bridge.run(name ?? `({ ${source.names} })`), name, hasValue: true };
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
