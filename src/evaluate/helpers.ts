import { readPrivate, writePrivate } from '../engine/privates.js';
import { isCallable, isObject } from '../engine/reflect.js';
import { hasInspector } from '../engine/session.js';
import { importModule } from '../modules/import.js';
import type { Keyword } from './declarations.js';
import type { HoistedFunctions } from './hoisted.js';
import type { Access, Variables } from './variables.js';

function privateMember(variables: Variables, holder: unknown, name: string): object {
  const missing = (): Error =>
    variables.error(
      'TypeError',
      hasInspector()
        ? `Cannot reach ${name}: the value has no such member, has two of that name, or its accessor threw`
        : `Cannot reach ${name} from outside its class without the inspector`,
    );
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

/** The functions that rewritten code calls. */
export function helpersFor(variables: Variables, hoisted: HoistedFunctions): object {
  return {
    import: importModule,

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

    /** Called as a method of an object that holds the variable's first value under `key`. Gives that value. */
    declare(this: Record<string, unknown>, key: string, keyword: Keyword, name: string): unknown {
      variables.declare(name, keyword, this[key]);
      variables.fix(name, this[key]);
      return this[key];
    },

    /** The same for a value that is about to be taken apart, which fails when it is null or undefined. */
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

    privateMember: (holder: unknown, name: string, isOptional: boolean) =>
      isOptional && (holder === null || holder === undefined) ? undefined : privateMember(variables, holder, name),
  };
}
