import type { Program } from 'acorn';
import { type PastInput, RESULT } from '../../protocol/language-service.js';
import { isObject } from '../inspector/reflect.js';
import { declarationsOf } from './declarations.js';
import type { Input } from './parse.js';
import { assignedBy, unparenthesized } from './syntax.js';

/** A longer input is pasted data, whose live value says as much. */
const LONGEST_KEPT = 100_000;
/** The JavaScript that is parsed has lost its types, so their names are picked from the text. */
const TYPE_NAMES = /\b(?:interface|type|namespace)\s+(?:([\w$]+)|\{([^}]*)\})/g;

function typeNamesIn(code: string): string[] {
  return [...code.matchAll(TYPE_NAMES)].flatMap(([, name, list]) => name ?? list?.match(/[\w$]+(?=\s*(,|$))/g) ?? []);
}

function assignedIn({ body }: Program): string[] {
  return body
    .flatMap((node) => (node.type === 'ExpressionStatement' ? [unparenthesized(node.expression)] : []))
    .flatMap((node) => (node.type === 'AssignmentExpression' ? assignedBy(node) : []))
    .map(({ name }) => name);
}

/** The inputs that succeeded, and the objects that each gave. Static types are worked out from them. */
export class PastInputs {
  /** Those that named something, oldest first. */
  readonly #naming: PastInput[] = [];
  readonly #makers = new WeakMap<object, Map<string, PastInput>>();
  readonly #namingBefore = new WeakMap<PastInput, number>();
  readonly #variables = new Set<string>();
  readonly #read: (variable: string) => unknown;

  constructor(read: (variable: string) => unknown) {
    this.#read = read;
  }

  add(name: string, code: string, { program, map }: Input, result: unknown): void {
    if (code.length > LONGEST_KEPT) return;
    const variables = [...declarationsOf(program).keys()];
    const assigned = [...new Set(assignedIn(program))].filter((variable) => !variables.includes(variable));
    const declared = [...new Set([...variables, ...(map ? typeNamesIn(code) : [])])];
    const input = { name, code, isTypeScript: map !== undefined, declared, assigned };
    this.#namingBefore.set(input, this.#naming.length);
    if (declared.length + assigned.length > 0) this.#naming.push(input);
    for (const variable of [...variables, ...assigned]) {
      this.#variables.add(variable);
      this.#bind(this.#read(variable), variable, input);
    }
    if (this.makersOf(result).length === 0) this.#bind(result, RESULT, input);
  }

  /** The inputs that gave this very object, each with the name that it has there. */
  makersOf(value: unknown): [name: string, input: PastInput][] {
    return [...((isObject(value) && this.#makers.get(value)) || [])];
  }

  /** False for the name of a type. */
  wasVariable(name: string): boolean {
    return this.#variables.has(name);
  }

  /** The latest input to declare or assign a name, of those before `reader`. */
  lastToName(name: string, reader?: PastInput): PastInput | undefined {
    const earlier = this.#naming.slice(0, reader && this.#namingBefore.get(reader));
    return earlier.findLast(({ declared, assigned }) => declared.includes(name) || assigned.includes(name));
  }

  #bind(value: unknown, name: string, input: PastInput): void {
    if (isObject(value)) this.#makers.set(value, (this.#makers.get(value) ?? new Map()).set(name, input));
  }
}
