import { isContext } from 'node:vm';
import { host } from '../../host.js';
import type { Location } from '../../protocol/report.js';
import type { Steps } from '../../protocol/steps.js';
import { isIdentifierName } from '../../text/escape.js';
import { lexicalNames } from '../inspector/bridge.js';
import { attempt, type Reading, valueReading } from '../inspector/guard.js';
import { isAccessor, ownDescriptor, ownKeys, prototypesOf } from '../inspector/reflect.js';
import type { TypedCode } from '../inspector/typed-scripts.js';
import { evaluatorFor, shareRealmWith } from './evaluator.js';
import { isVariableName } from './parse.js';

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

/** What the user typed, where a command has put code of its own around it. Frames and traces show only this. */
export interface WrappedInput extends Pick<TypedCode, 'source' | 'map'> {
  /** The length of the command's code at the start of the first line. */
  offset: number;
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
  evaluate(code: string, wrapped?: WrappedInput): Steps<Outcome>;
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

interface ScopeOptions {
  /** A `vm` context. By default, the main one. */
  context?: object;
  /** The context only holds the variables, and the code runs in the main one. */
  isConsole?: boolean;
  /** True for a global that the prompt itself provides, which is therefore not one of the user's variables. */
  isOwnName?(name: string): boolean;
  /** The globals that are nobody's variables. By default, all that there are so far. */
  builtInNames?: string[];
  isStrict?: boolean;
}

const GETTER_TIMEOUT = 20;

function ownNames(holder: object): string[] {
  return (ownKeys(holder) ?? []).filter((key) => typeof key === 'string');
}

/** The scope of a prompt: a context's globals. */
export function createScope(options: ScopeOptions = {}): Scope {
  const { context, isConsole, isOwnName, builtInNames, isStrict = false } = options;
  if (context && isConsole) shareRealmWith(context);
  const evaluator = evaluatorFor(context);
  evaluator.isStrict ||= isStrict;
  const { bridge, variables } = evaluator;
  const { global } = variables;
  const builtIn = new Set(builtInNames ?? ownNames(global));
  /** Those of another REPL in the same context. */
  const foreignNames = (): string[] =>
    (isConsole ? [] : lexicalNames(bridge)).filter((name) => !variables.isLexical(name));

  function read(name: string, isLexical: boolean): Reading {
    if (isLexical) {
      const reading = attempt(variables.access(name).get);
      return reading.state === 'value' ? reading : { state: 'uninitialized' };
    }
    const descriptor = ownDescriptor(global, name);
    return isAccessor(descriptor) ? evaluator.peek(name, GETTER_TIMEOUT) : valueReading(descriptor?.value);
  }

  return {
    context: context && isContext(context) ? context : undefined,
    evaluate: (code, wrapped) => evaluator.evaluate(code, wrapped),

    peek: (expression, timeout) => evaluator.peek(expression, timeout),

    variables() {
      const foreign = new Set(foreignNames());
      const added = ownNames(global).filter(
        (name) => !builtIn.has(name) && isIdentifierName(name) && !isOwnName?.(name),
      );
      const declared = variables.names.filter((name) => variables.isLexical(name) || ownDescriptor(global, name));
      return [...new Set([...declared, ...foreign, ...added])]
        .filter((name) => !variables.isTemporary(name) && !variables.isRemoved(name))
        .map((name) => ({ name, reading: read(name, variables.isLexical(name) || foreign.has(name)) }));
    },

    names() {
      const holders = [global, ...prototypesOf(global), ...(isConsole ? [host] : [])];
      const all = new Set([
        ...variables.names,
        ...foreignNames(),
        ...holders.flatMap(ownNames).filter(isIdentifierName),
      ]);
      return [...all].filter((name) => !variables.isMissing(name));
    },

    define(name, value) {
      if (!isVariableName(name)) throw variables.error('SyntaxError', `'${name}' cannot be the name of a variable`);
      variables.declare(name, 'let');
      variables.access(name).set(value);
    },

    remove: (name) => variables.remove(name, builtIn.has(name)),
  };
}
