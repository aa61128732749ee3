import { attempt } from '../inspector/guard.js';
import { readPrivate, writePrivate } from '../inspector/privates.js';
import { isCallable, isObject } from '../inspector/reflect.js';
import { hasInspector } from '../inspector/session.js';
import { importMeta, importModule } from '../loader/import.js';
import type { Keyword } from './declarations.js';
import type { Access, Variables } from './variables.js';

function privateMember(variables: Variables, holder: unknown, name: string): object {
  const cause = hasInspector()
    ? ': the value has no such member, has two of that name, or its accessor threw'
    : ' from outside its class without the inspector';
  const missing = (): Error => variables.error('TypeError', `Cannot reach ${name}${cause}`);
  const read = (): unknown => {
    const member = isObject(holder) ? readPrivate(holder, name) : undefined;
    if (!member) throw missing();
    return member.value;
  };
  return {
    get value() {
      return read();
    },
    set value(value) {
      if (!isObject(holder) || !writePrivate(holder, name, value)) throw missing();
    },
    get method() {
      const method = read();
      return isCallable(method) ? (...args: unknown[]) => Reflect.apply(method, holder, args) : method;
    },
  };
}

interface Copies {
  value: unknown;
  locals: Access[];
}

/**
 * In `await 0; function f() {} function g() { f() }`, `f` is a local of the wrapper around the input, and `g` calls that
 * local. This keeps it equal to the prompt's `f`, so that `g` calls the new one once `f` is declared again.
 */
export class HoistedFunctions {
  readonly #variables: Variables;
  readonly #copies = new Map<string, Copies>();

  constructor(variables: Variables) {
    this.#variables = variables;
  }

  add(name: string, local: Access): void {
    const copies = this.#copies.get(name) ?? { value: undefined, locals: [] };
    this.#copies.set(name, copies);
    copies.locals.push(local);
    this.#assignAll(name, copies, local.get());
  }

  /** If the variable or one of its copies has been assigned to, gives the others the same value. */
  reconcile(): void {
    for (const [name, copies] of this.#copies) {
      for (const { get } of [this.#variables.access(name), ...copies.locals]) {
        // The user may have deleted the global.
        const now = attempt(get);
        if (now.state === 'value' && !Object.is(now.value, copies.value)) this.#assignAll(name, copies, now.value);
      }
    }
  }

  #assignAll(name: string, copies: Copies, value: unknown): void {
    copies.value = value;
    for (const { set } of [this.#variables.access(name), ...copies.locals]) set(value);
  }
}

/** The functions that rewritten code calls. */
export function helpersFor(variables: Variables, hoisted: HoistedFunctions): object {
  return {
    import: importModule,
    importMeta,

    /** The exports that an import statement names, in order. Null stands for the whole module. */
    async importNames(specifier: string, options: object, ...names: (string | null)[]): Promise<unknown[]> {
      const module = (await importModule(specifier, options)) as Record<string, unknown>;
      return names.map((name) => {
        if (name === null) return module;
        if (name in module) return module[name];
        const message = `The requested module '${specifier}' does not provide an export named '${name}'`;
        throw variables.error('SyntaxError', message);
      });
    },

    /** Called as `{0:value,1:declare}[1]('0',…)`, so the initial value is `this[key]`. Returns it. */
    declare(this: Record<string, unknown>, key: string, keyword: Keyword, name: string): unknown {
      variables.declare(name, keyword, this[key]);
      variables.keepConstant(name, this[key]);
      return this[key];
    },

    /** The same for a pattern. `const { a } = null` is about to throw, so it declares nothing. */
    declareAll(this: { 0: unknown }, keyword: Keyword, ...names: string[]): unknown {
      if (this[0] !== null && this[0] !== undefined) for (const name of names) variables.declare(name, keyword);
      return this[0];
    },

    hoist: (name: string, local: Access) => hoisted.add(name, local),

    /** The name may have been declared again with `let` by the time that this runs. */
    constant: (name: string) => ({
      get value() {
        return variables.access(name).get();
      },
      set value(value) {
        if (variables.isConstant(name)) throw variables.constantError();
        variables.access(name).set(value);
      },
    }),

    /** The variable may have been assigned again by the time that this runs. */
    missing({ 0: name }: [string]): unknown {
      if (variables.isMissing(name)) throw variables.error('ReferenceError', `${name} is not defined`);
      return variables.access(name).get();
    },

    privateMember: (holder: unknown, name: string, isOptional: boolean) =>
      isOptional && (holder === null || holder === undefined) ? undefined : privateMember(variables, holder, name),
  };
}
