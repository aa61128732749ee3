import type { Bridge } from '../engine/bridge.js';
import { attempt } from '../engine/guard.js';
import { ownDescriptor } from '../engine/reflect.js';
import type { Keyword } from './declarations.js';

export interface Access {
  get(): unknown;
  set(value: unknown): void;
}

/** An expression that gives an `Access` to whatever the name means where it stands. */
export function accessCode(name: string): string {
  return `({get:()=>${name},set:(${name}$)=>{${name}=${name}$}})`;
}

type ErrorName = 'ReferenceError' | 'SyntaxError' | 'TypeError';

/**
 * The variables declared at the prompts of one context. A `let`, `const` or `class` is a real global `let`, as fast
 * as any and absent from the global object. V8 never lets go of a real `const`, so constants are kept constant here.
 */
export class Variables {
  readonly global: object;
  readonly #bridge: Bridge;
  readonly #errors: Record<ErrorName, ErrorConstructor>;
  readonly #keywords = new Map<string, Keyword>();
  readonly #lexical = new Set<string>();
  readonly #constants = new Map<string, unknown>();
  readonly #access = new Map<string, Access>();

  constructor(bridge: Bridge) {
    this.#bridge = bridge;
    this.global = bridge.run('this') as object;
    this.#errors = bridge.run('({ ReferenceError, SyntaxError, TypeError })') as Record<ErrorName, ErrorConstructor>;
  }

  get names(): string[] {
    return [...this.#keywords.keys()];
  }

  isConstant(name: string): boolean {
    return this.#keywords.get(name) === 'const';
  }

  isLexical(name: string): boolean {
    return this.#lexical.has(name);
  }

  /** An error of the context's own realm. */
  error(name: ErrorName, message: string): Error {
    return new this.#errors[name](message);
  }

  /** Reads and writes a global name as typed code would, constant or not. */
  access(name: string): Access {
    const access = this.#access.get(name) ?? (this.#bridge.run(accessCode(name)) as Access);
    this.#access.set(name, access);
    return access;
  }

  /** Makes a variable for the caller to assign to. One that exists keeps its value until then. */
  declare(name: string, keyword: Keyword, initial?: unknown): void {
    const existing = ownDescriptor(this.global, name);
    if (keyword !== 'var' && existing?.writable === false && !existing.configurable) {
      throw this.error('SyntaxError', `Identifier '${name}' has already been declared`);
    }
    if (!this.isLexical(name)) {
      // This fails when the name is taken for good, by a `var` or by another REPL. That variable then serves.
      const source = keyword === 'var' ? `var ${name}` : `let ${name} = ${this.#bridge.name}.initial`;
      const made = this.#bridge.holding({ initial }, () => attempt(() => this.#bridge.run(source)));
      if (made.state === 'value' && keyword !== 'var') this.#lexical.add(name);
    }
    this.#keywords.set(name, keyword);
    this.#constants.delete(name);
  }

  /** Notes the value that a constant is to keep. */
  fix(name: string, value: unknown): void {
    if (this.isConstant(name)) this.#constants.set(name, value);
  }

  /**
   * Typed assignments to a constant are refused as they happen. This undoes the rest, which come from `eval` or from a
   * function older than the constant, and tells whether there were any.
   */
  restoreConstants(): boolean {
    let wasChanged = false;
    for (const name of this.names.filter((candidate) => this.isConstant(candidate))) {
      const now = attempt(this.access(name).get);
      if (now.state !== 'value') continue;
      if (!this.#constants.has(name)) this.fix(name, now.value);
      if (Object.is(now.value, this.#constants.get(name))) continue;
      this.access(name).set(this.#constants.get(name));
      wasChanged = true;
    }
    return wasChanged;
  }

  constantError(): Error {
    return this.error('TypeError', 'Assignment to constant variable.');
  }
}
