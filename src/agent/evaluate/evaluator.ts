import { types } from 'node:util';
import type { Steps } from '../../protocol/steps.js';
import { type Bridge, bridgeTo, runInMainContext } from '../inspector/bridge.js';
import { callGuarded, evaluateGuarded, type Reading, valueReading } from '../inspector/guard.js';
import { type Callable, ownDescriptor } from '../inspector/reflect.js';
import { nextInputName, rememberTypedCode } from '../inspector/typed-scripts.js';
import { HoistedFunctions, helpersFor } from './helpers.js';
import { ImportedVariables } from './imported.js';
import { classify, endsWithSemicolon, type Input, isExpression, isVariableName, placeSyntaxError } from './parse.js';
import { PastInputs } from './past-inputs.js';
import { rewrite } from './rewrite.js';
import { type Completion, type Runnable, run } from './run.js';
import type { Outcome, Variable, WrappedInput } from './scope.js';
import { declaredBy, isPlainPath, lastStatement, unparenthesized } from './syntax.js';
import { ConsoleVariables, Variables } from './variables.js';

type Result = Pick<Extract<Outcome, { state: 'value' }>, 'value' | 'name' | 'hasValue'>;

/**
 * What an input has to show, given the value that its script ended with. A declaration gives its variable, and one of
 * several variables gives an object of them.
 */
function resultOf({ code, program }: Input, value: unknown, read: (expression: string) => unknown): Result {
  const last = lastStatement(program);
  const names = declaredBy(last);
  if (names.length > 0) {
    const name = names.length === 1 ? names[0] : undefined;
    return { value: read(name ?? `({ ${names} })`), name, hasValue: true };
  }
  if (last?.type !== 'ExpressionStatement') {
    const isValueless = /^(For|While|DoWhile|Variable|Import)/.test(last?.type ?? '');
    return { value, name: undefined, hasValue: !isValueless && value !== undefined };
  }
  const expression = unparenthesized(last.expression);
  const path = expression.type === 'AssignmentExpression' ? expression.left : expression;
  return { value, name: isPlainPath(path) ? code.slice(path.start, path.end) : undefined, hasValue: true };
}

/** What code in a stack frame sees before the globals. */
interface FrameBindings {
  receiver: unknown;
  locals: object;
  /** Throws the reason why this local cannot be changed. */
  refuse(name: string): never;
  /** Set where nothing can be awaited. */
  whyNoAwait?: string;
}

/** Runs typed code in one context. */
class Evaluator {
  readonly bridge: Bridge;
  readonly variables: Variables;
  readonly imported: ImportedVariables;
  /** Typed code is in strict mode, except in a frame. */
  isStrict = false;
  readonly past: PastInputs;
  readonly #hoisted: HoistedFunctions;
  readonly #helpers: object;

  constructor(bridge: Bridge, variables: Variables) {
    this.bridge = bridge;
    this.variables = variables;
    this.imported = new ImportedVariables(this.variables);
    this.past = new PastInputs((name) => this.variables.quietValue(name));
    this.#hoisted = new HoistedFunctions(this.variables);
    // A console's code is always a function, and gets its helpers as an argument.
    const holder = variables.holders.length > 0 ? Object.create(bridge.slot) : bridge.slot;
    this.#helpers = Object.assign(holder, helpersFor(variables, this.#hoisted));
    // Typed code may put spies on these, and they are kept as they are when first required.
    for (const name of ['child_process', 'crypto', 'v8', 'worker_threads']) require(`node:${name}`);
  }

  *evaluate(code: string, wrapped?: WrappedInput, frame?: FrameBindings): Steps<Outcome> {
    const { bridge, variables } = this;
    const name = nextInputName();
    const isLocal = (variable: string): boolean => frame !== undefined && variable in frame.locals;
    const holders = [...variables.holders, ...(frame ? [frame.locals] : [])];
    try {
      const input = this.#read(code, name);
      const { edits, form, declared } = rewrite(input, {
        helpers: bridge.name,
        isInFrame: frame !== undefined,
        isStrict: this.isStrict && !frame,
        isMissing: (variable) => variables.isMissing(variable) && !isLocal(variable),
        holders: holders.length,
        interceptsAssignment: (variable) => variables.interceptsAssignment(variable) && !isLocal(variable),
        isLexical: (variable) => variables.isLexical(variable),
      });
      if (form === 'async' && frame?.whyNoAwait) throw variables.error('SyntaxError', frame.whyNoAwait);
      for (const variable of declared.keys()) if (isLocal(variable)) frame?.refuse(variable);
      const script = edits.apply();
      const { source, map, offset } = wrapped ?? { source: code, map: input.map, offset: 0 };
      const columnBefore = (line: number, column: number): number =>
        edits.columnBefore(line, column) - (line === 1 ? offset : 0);
      rememberTypedCode(name, {
        source,
        compiled: script,
        map: map && { ...map, sources: [name] },
        columnBefore: edits.movesColumns || wrapped ? columnBefore : undefined,
      });

      variables.restoreConstants();
      for (const [variable, keyword] of declared) if (keyword === 'var') variables.declare(variable, keyword);
      for (const variable of declared.keys()) variables.setTemporary(variable, !!input.map && !code.includes(variable));
      const completion = yield* this.#run({ name, script, form, args: [this.#helpers, frame?.receiver, ...holders] });
      if (variables.restoreConstants() && completion.state === 'value') throw variables.constantError();
      if (completion.state !== 'value') return completion;
      this.imported.note(input.program, declared.keys());

      const result = resultOf(input, completion.value, (expression) => this.#valueOf(expression));
      this.past.add(name, code, input, result.value);
      return { state: 'value', ...result, endsWithSemicolon: endsWithSemicolon(code, input) };
    } catch (error) {
      return { state: 'threw', error };
    }
  }

  /** Evaluates an expression under the guard. That refuses `with`, so the variables that it names are parameters. */
  peek(expression: string, timeout: number, frame?: { receiver: unknown; variables: Variable[] }): Reading {
    if (!isExpression(expression)) return { state: 'not-run', reason: 'not an expression' };
    const { bridge } = this;
    if (!frame && this.variables.holders.length === 0) return evaluateGuarded(expression, timeout, bridge);
    const values = new Map<string, unknown>();
    for (const [name] of expression.matchAll(/(?<![\p{ID_Continue}$]|[^.]\.)[\p{ID_Start}$_][\p{ID_Continue}$]*/gu)) {
      const local = frame?.variables.find((variable) => variable.name === name)?.reading;
      const reading = local ?? this.#readHeld(name, timeout);
      if (reading?.state === 'not-run' && !local) return reading;
      if (reading && isVariableName(name)) values.set(name, reading.state === 'value' ? reading.value : undefined);
    }
    const reader = `(${[...values.keys()]}) => function () { 'use strict'; return (${expression}\n) }`;
    const slot = bridge.name;
    const call = `${slot}.apply(${slot}.apply(${reader}, null, ${slot}.values), ${slot}.receiver, [])`;
    const held = { apply: Reflect.apply, receiver: frame?.receiver, values: [...values.values()] };
    return bridge.holding(held, () => evaluateGuarded(call, timeout, bridge));
  }

  #readHeld(name: string, timeout: number): Reading | undefined {
    const holder = this.variables.holders.findLast((candidate) => Object.hasOwn(candidate, name));
    const descriptor = holder && ownDescriptor(holder, name);
    return descriptor?.get
      ? callGuarded(descriptor.get, holder, [], timeout)
      : descriptor && valueReading(descriptor.value);
  }

  #valueOf(expression: string): unknown {
    const { holders } = this.variables;
    const withs = holders.map((_, index) => `with (this[${index}])`).join('');
    return Reflect.apply(this.bridge.run(`(function () { ${withs} return ${expression} })`) as Callable, holders, []);
  }

  /** Waits for a promise or a thenable as a typed `await` would. */
  settle(promise: object): Steps<Completion> {
    // At a terminal the wait begins a turn later, by when a rejection would have been reported as unhandled.
    if (types.isPromise(promise)) Promise.prototype.then.call(promise, undefined, () => {});
    const script = '(promise) => async () => ({ __proto__: null, 0: await promise })';
    return run(this.bridge, { name: 'objscope:evaluate', script, form: 'async', args: [promise] });
  }

  *#run(runnable: Runnable): Steps<Completion> {
    try {
      return yield* run(this.bridge, runnable);
    } finally {
      this.#hoisted.reconcile();
    }
  }

  #read(code: string, name: string): Input {
    const input = classify(code, name);
    if (input.state === 'ok') return input;
    throw placeSyntaxError(this.variables.error('SyntaxError', input.message), code, input, name);
  }
}

const evaluators = new WeakMap<object, Evaluator>();

/** Prompts in one context share its variables, and so its evaluator. */
export function evaluatorFor(context?: object): Evaluator {
  const bridge = bridgeTo(context);
  const key = context && evaluators.has(context) ? context : bridge;
  if (!evaluators.has(key)) evaluators.set(key, new Evaluator(bridge, new Variables(bridge)));
  return evaluators.get(key) as Evaluator;
}

/** Makes a REPL's `vm` context a mere holder of variables, for code that runs in the program's own realm. */
export function shareRealmWith(context: object): void {
  runInMainContext(context);
  evaluators.set(context, new Evaluator(bridgeTo(), new ConsoleVariables(bridgeTo(), context)));
}
