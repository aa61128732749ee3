import { evaluateGuarded, valueReading } from '../engine/guard.js';
import { evaluatorFor } from './evaluator.js';
import { isExpression, isVariableName } from './parse.js';
import type { Scope, Variable } from './scope.js';

interface FrameContents {
  label: string;
  receiver: unknown;
  /** Each name once. */
  variables: Variable[];
}

/** A scope that sees a copy of a frame's variables in front of those of `top`. What it declares goes to `top`. */
export function createFrameScope(top: Scope, { label, receiver, variables }: FrameContents): Scope {
  const evaluator = evaluatorFor(top.context);
  const { bridge, variables: globals } = evaluator;
  const own = variables.filter(({ name }) => isVariableName(name));
  const locals: object = Object.create(null);

  function refuse(name: string): never {
    const reason = 'the prompt has only a copy, so the program would not see it';
    throw globals.error('TypeError', `Cannot assign to '${name}': ${reason}.\nChange a property, or use another name.`);
  }

  for (const { name, reading } of own) {
    const get = (): unknown => {
      if (reading.state === 'value') return reading.value;
      throw globals.error('ReferenceError', `'${name}' has no value at this point of the function`);
    };
    Object.defineProperty(locals, name, { get, set: () => refuse(name) });
  }

  return {
    label,
    context: top.context,
    evaluate: (code, signal) => evaluator.evaluate(code, signal, { receiver, locals, refuse }),

    peek(expression, timeout) {
      if (!isExpression(expression)) return { state: 'not-run', reason: 'not an expression' };
      // The guard refuses `with`, so here the variables are parameters.
      const used = own.filter(({ name }) => expression.includes(name));
      const values = used.map(({ reading }) => (reading.state === 'value' ? reading.value : undefined));
      const slot = bridge.name;
      const reader = `(${used.map(({ name }) => name)}) => function () { 'use strict'; return (${expression}\n) }`;
      const call = `${slot}.apply(${slot}.apply(${reader}, null, ${slot}.values), ${slot}.receiver, [])`;
      return bridge.holding({ apply: Reflect.apply, receiver, values }, () => evaluateGuarded(call, timeout, bridge));
    },

    variables: () => [
      ...(receiver === undefined || receiver === globals.global
        ? []
        : [{ name: 'this', reading: valueReading(receiver) }]),
      ...own,
      ...top.variables().flatMap((variable) => (variable.name in locals ? [] : [{ ...variable, isOuter: true }])),
    ],

    names: () => [...new Set(['this', ...own.map(({ name }) => name), ...top.names()])],

    define: (name, value) => (name in locals ? refuse(name) : top.define(name, value)),
  };
}
