import { host } from '../../host.js';
import { callGuarded, valueReading } from '../inspector/guard.js';
import { ownDescriptor } from '../inspector/reflect.js';
import { evaluatorFor } from './evaluator.js';
import { isVariableName } from './parse.js';
import type { Scope, Variable } from './scope.js';

/** What can be done with a frame that is still on the stack of a stopped thread. */
export interface FrameAccess {
  /** The global object of its context, if that is not the prompt's. */
  readonly globals: object | undefined;
  /** Returns why it could not be done. */
  assign(name: string, value: unknown): string | undefined;
  /** Reads the variables again, since typed code may have changed them. */
  refresh(): void;
}

const GETTER_TIMEOUT = 20;

/** A name that the frame's code can use, and that is really a property of an object. */
export interface Alias {
  name: string;
  holder: object;
  key: string;
  isConstant?: boolean;
}

function globalsOf(global: object): Alias[] {
  const names = Object.getOwnPropertyNames(global).filter((name) => name !== 'eval');
  return names.map((name) => ({ name, holder: global, key: name }));
}

/** It is read when wanted, and under the guard. */
function variableOf({ name, holder, key }: Alias): Variable {
  return {
    name,
    get reading() {
      const { get, value } = ownDescriptor(holder, key) ?? {};
      return get ? callGuarded(get, holder, [], GETTER_TIMEOUT) : valueReading(value);
    },
  };
}

interface FrameContents {
  label: string;
  receiver: unknown;
  /** Each name once. */
  variables: Variable[];
  /** A variable of the same name hides one. */
  aliases: Alias[];
  access?: FrameAccess;
  whyNoAwait?: string;
}

/** A scope that sees a frame's variables in front of those of `top`. What it declares goes to `top`. */
export function createFrameScope(top: Scope, frame: FrameContents): Scope {
  const { label, receiver, variables, access, whyNoAwait } = frame;
  const evaluator = evaluatorFor(top.context);
  const { variables: globals } = evaluator;
  const own = variables.filter(({ name }) => isVariableName(name));
  const foreign = access?.globals;
  const locals: object = Object.create(null);
  const taken = new Set(own.map(({ name }) => name));
  const aliases = [...frame.aliases, ...(foreign ? globalsOf(foreign) : [])].filter(
    ({ name }) => isVariableName(name) && !taken.has(name) && taken.add(name),
  );
  const others = aliases.map(variableOf);

  function refuse(name: string, reason?: string): never {
    if (access && !reason) throw globals.error('SyntaxError', `'${name}' is already declared in this frame`);
    const why = reason ?? 'the prompt has only a copy, so the program would not see it';
    throw globals.error('TypeError', `Cannot assign to '${name}': ${why}.\nChange a property, or use another name.`);
  }

  for (const { name, holder, key, isConstant } of aliases) {
    const set = (value: unknown): void => {
      if (isConstant) refuse(name, 'it is a constant');
      Reflect.set(holder, key, value);
    };
    Object.defineProperty(locals, name, { get: () => Reflect.get(holder, key), set });
  }

  for (const variable of own) {
    const { name } = variable;
    const set = (value: unknown): void => {
      const reason = access?.assign(name, value);
      if (reason || !access) refuse(name, reason);
    };
    const get = (): unknown => {
      const { reading } = variable;
      if (reading.state === 'value') return reading.value;
      throw globals.error('ReferenceError', `'${name}' has no value at this point of the function`);
    };
    Object.defineProperty(locals, name, { get, set });
  }

  return {
    label,
    context: top.context,

    *evaluate(code, wrapped) {
      const outcome = yield* evaluator.evaluate(code, wrapped, { receiver, locals, refuse, whyNoAwait });
      access?.refresh();
      return outcome;
    },

    peek: (expression, timeout) => evaluator.peek(expression, timeout, { receiver, variables: [...own, ...others] }),

    variables: () => [
      ...(receiver === undefined || receiver === globals.global || receiver === host
        ? []
        : [{ name: 'this', reading: valueReading(receiver) }]),
      ...own,
      ...top.variables().flatMap((variable) => (variable.name in locals ? [] : [{ ...variable, isOuter: true }])),
    ],

    names: () => [...new Set(['this', ...[...own, ...others].map(({ name }) => name), ...top.names()])],

    define: (name, value) => (name in locals ? refuse(name) : top.define(name, value)),

    remove: (name) => !(name in locals) && top.remove(name),
  };
}
