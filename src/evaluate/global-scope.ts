import { types } from 'node:util';
import { isContext } from 'node:vm';
import { attempt, evaluateGuarded, type Reading, valueReading } from '../engine/guard.js';
import { lexicalNames } from '../engine/lexical-names.js';
import { isAccessor, ownDescriptor, prototypesOf } from '../engine/reflect.js';
import { isIdentifierName } from '../text/escape.js';
import { evaluatorFor } from './evaluator.js';
import { isExpression, isVariableName } from './parse.js';
import type { Scope } from './scope.js';

interface ScopeOptions {
  /** A `vm` context. By default, the main one. */
  context?: object;
  /** True for a global that the prompt itself provides, which is therefore not one of the user's variables. */
  isOwnName?(name: string): boolean;
}

const GETTER_TIMEOUT = 20;

function ownKeys(holder: object): string[] {
  return types.isProxy(holder) ? [] : Object.getOwnPropertyNames(holder);
}

/** The scope of a prompt: a context's globals. */
export function createScope({ context, isOwnName }: ScopeOptions = {}): Scope {
  const evaluator = evaluatorFor(context);
  const { bridge, variables } = evaluator;
  const { global } = variables;
  const builtIn = new Set(ownKeys(global));
  /** Those of another REPL in the same context. */
  const foreignNames = (): string[] => lexicalNames(bridge).filter((name) => !variables.isLexical(name));

  function read(name: string, isLexical: boolean): Reading {
    if (isLexical) {
      const reading = attempt(variables.access(name).get);
      return reading.state === 'value' ? reading : { state: 'uninitialized' };
    }
    const descriptor = ownDescriptor(global, name);
    return isAccessor(descriptor) ? evaluateGuarded(name, GETTER_TIMEOUT, bridge) : valueReading(descriptor?.value);
  }

  return {
    context: context && isContext(context) ? context : undefined,
    evaluate: (code, signal) => evaluator.evaluate(code, signal),

    peek(expression, timeout) {
      if (!isExpression(expression)) return { state: 'not-run', reason: 'not an expression' };
      return evaluateGuarded(expression, timeout, bridge);
    },

    variables() {
      const foreign = new Set(foreignNames());
      const added = ownKeys(global).filter(
        (name) => !builtIn.has(name) && isIdentifierName(name) && !isOwnName?.(name),
      );
      const declared = variables.names.filter((name) => variables.isLexical(name) || ownDescriptor(global, name));
      return [...new Set([...declared, ...foreign, ...added])].map((name) => ({
        name,
        reading: read(name, variables.isLexical(name) || foreign.has(name)),
      }));
    },

    names: () => [
      ...new Set([
        ...variables.names,
        ...foreignNames(),
        ...[global, ...prototypesOf(global)].flatMap(ownKeys).filter(isIdentifierName),
      ]),
    ],

    define(name, value) {
      if (!isVariableName(name)) throw variables.error('SyntaxError', `'${name}' cannot be the name of a variable`);
      variables.declare(name, 'let');
      variables.access(name).set(value);
    },
  };
}
