import type { AnyNode, Program } from 'acorn';
import { attempt } from '../inspector/guard.js';
import { isObject } from '../inspector/reflect.js';
import { locate } from '../loader/graph.js';
import { promptFile } from '../loader/import.js';
import type { Replacement } from '../loader/reload.js';
import type { Loader } from '../loader/resolve.js';
import type { Variable } from './scope.js';
import { importedName, textOf, unexported, unparenthesized } from './syntax.js';
import type { Variables } from './variables.js';

/** Where a variable's value comes from. With no `key`, it is all that the module exports. */
interface Origin {
  specifier: string;
  loader: Loader;
  key?: string | undefined;
}

/** The origin of `require('x')`, `await import('x')`, or a member of either. */
function originOf(expression: AnyNode): Origin | undefined {
  const node = unparenthesized(expression);
  const from = (source: AnyNode | undefined, loader: Loader): Origin | undefined =>
    source?.type === 'Literal' ? { specifier: String(source.value), loader } : undefined;
  if (node.type === 'MemberExpression' && !node.computed) return memberOf(originOf(node.object), node.property);
  if (node.type === 'CallExpression' && textOf(node.callee) === 'require') return from(node.arguments[0], 'require');
  const awaited = node.type === 'AwaitExpression' ? node.argument : undefined;
  return awaited?.type === 'ImportExpression' ? from(awaited.source, 'import') : undefined;
}

function memberOf(module: Origin | undefined, key: AnyNode): Origin | undefined {
  return module && module.key === undefined ? { ...module, key: textOf(key) } : undefined;
}

function bindingsOf(target: AnyNode, origin: Origin | undefined): [string, Origin][] {
  if (origin && target.type === 'Identifier') return [[target.name, origin]];
  if (!origin || target.type !== 'ObjectPattern') return [];
  return target.properties.flatMap((one) =>
    one.type === 'Property' && !one.computed ? bindingsOf(one.value, memberOf(origin, one.key)) : [],
  );
}

/** The variables that a statement takes straight from a module. */
function importedBy(node: AnyNode): [string, Origin][] {
  if (node.type === 'VariableDeclaration') {
    return node.declarations.flatMap(({ id, init }) => (init ? bindingsOf(id, originOf(init)) : []));
  }
  if (node.type === 'ExpressionStatement') return importedBy(unparenthesized(node.expression));
  if (node.type === 'AssignmentExpression') return bindingsOf(node.left, originOf(node.right));
  if (node.type !== 'ImportDeclaration') return [];
  const specifier = String(node.source.value);
  return node.specifiers.map((one) => [one.local.name, { specifier, loader: 'import', key: importedName(one) }]);
}

const exportOf = (exports: unknown, key: string): unknown => (Object(exports) as Record<string, unknown>)[key];

/** Each exported object and function, with the one that takes its place. */
function successorsOf(replacements: Replacement[]): Map<unknown, unknown> {
  const pairs = replacements.flatMap(({ before, after }): [unknown, unknown][] => [
    ...Object.keys(isObject(before) ? before : {})
      .filter((key) => key in Object(after))
      .map((key): [unknown, unknown] => [exportOf(before, key), exportOf(after, key)]),
    [before, after],
  ]);
  return new Map(pairs.filter(([before]) => isObject(before)));
}

/**
 * The variables that hold a module's exports. An object is known by its identity, whichever way it came. A number or a
 * string is known only by the statement that imported it.
 */
export class ImportedVariables {
  readonly #variables: Variables;
  readonly #origins = new Map<string, Origin & { file: string | undefined; value: unknown }>();

  constructor(variables: Variables) {
    this.#variables = variables;
  }

  /** To be called once an input has run. */
  note({ body }: Program, declared: Iterable<string>): void {
    for (const name of declared) this.#origins.delete(name);
    for (const [name, origin] of body.map(unexported).flatMap(importedBy)) {
      // The variable, or the working directory, may have been deleted.
      attempt(() => {
        const value = this.#variables.access(name).get();
        this.#origins.set(name, { ...origin, file: locate(origin.specifier, promptFile()), value });
      });
    }
  }

  /** Gives variables the new exports. Returns the names that changed, and those whose export is gone. */
  rebind(all: Variable[], replacements: Replacement[]): { rebound: string[]; orphaned: string[] } {
    const successors = successorsOf(replacements);
    const [rebound, orphaned]: [string[], string[]] = [[], []];
    for (const { name, reading } of all) {
      if (reading.state !== 'value') continue;
      let value = successors.has(reading.value) ? successors.get(reading.value) : reading.value;
      const origin = this.#origins.get(name);
      const module = replacements.find(({ file, loader }) => file === origin?.file && loader === origin.loader);
      if (origin && module && Object.is(origin.value, reading.value)) {
        if (origin.key === undefined) value = module.after;
        else if (origin.key in Object(module.after)) value = exportOf(module.after, origin.key);
        else orphaned.push(name);
        origin.value = value;
      }
      if (Object.is(value, reading.value)) continue;
      this.#variables.access(name).set(value);
      this.#variables.keepConstant(name, value);
      rebound.push(name);
    }
    return { rebound, orphaned };
  }
}
