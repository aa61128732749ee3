import type { Bridge } from '../engine/bridge.js';
import { attempt } from '../engine/guard.js';
import { findDescriptor, ownDescriptor } from '../engine/reflect.js';
import type { Keyword } from './declarations.js';

interface Access {
  get(): unknown;
  set(value: unknown): void;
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
    const parameter = `${name}$`;
    const source = `({ get: () => ${name}, set: (${parameter}) => { ${name} = ${parameter} } })`;
    const access = this.#access.get(name) ?? (this.#bridge.run(source) as Access);
    this.#access.set(name, access);
    return access;
  }

  /**
   * Prepares for code that declares these names by assigning to them. Call the result when the code has ended:
   * a declaration that it never reached is then forgotten.
   */
  declare(declared: Map<string, Keyword>): (succeeded: boolean) => void {
    for (const [name, keyword] of declared) {
      const existing = ownDescriptor(this.global, name);
      if (keyword !== 'var' && existing?.writable === false && !existing.configurable) {
        throw this.error('SyntaxError', `Identifier '${name}' has already been declared`);
      }
    }
    const endings = [...declared].map(([name, keyword]) => this.#declareOne(name, keyword));
    return (succeeded) => {
      for (const end of endings) end(succeeded);
    };
  }

  #declareOne(name: string, keyword: Keyword): (succeeded: boolean) => void {
    const before = this.#keywords.get(name);
    const isNew = keyword !== 'var' && !before && !this.#exists(name);
    const stopWaiting = isNew ? this.#awaitFirstValue(name) : undefined;
    if (!stopWaiting && !this.isLexical(name)) this.#create(name, keyword);
    const { get } = this.access(name);
    const old = attempt(get);
    this.#setKeyword(name, keyword);
    return (succeeded) => {
      stopWaiting?.();
      const now = attempt(get);
      const isReached = now.state === 'value' && (old.state !== 'value' || !Object.is(old.value, now.value));
      this.#setKeyword(name, succeeded || isReached ? keyword : before);
      if (!this.isConstant(name) || now.state !== 'value') return;
      this.#constants.set(name, now.value);
    };
  }

  #setKeyword(name: string, keyword: Keyword | undefined): void {
    this.#constants.delete(name);
    if (keyword) this.#keywords.set(name, keyword);
    else this.#keywords.delete(name);
  }

  #exists(name: string): boolean {
    return findDescriptor(this.global, name) !== undefined || attempt(this.access(name).get).state === 'value';
  }

  #create(name: string, keyword: Keyword): void {
    // Either fails when the name is taken for good, by a `var` or by another REPL. Assigning to it then does as well.
    if (keyword === 'var') attempt(() => this.#bridge.run(`var ${name}`));
    else {
      // Until its own value arrives, the variable stands for the global that it hides.
      const hidden = attempt(this.access(name).get);
      attempt(() => this.#createLexical(name, hidden.state === 'value' ? hidden.value : undefined));
    }
  }

  #createLexical(name: string, initial: unknown): void {
    this.#bridge.holding({ initial }, () => this.#bridge.run(`let ${name} = ${this.#bridge.name}.initial`));
    this.#lexical.add(name);
  }

  /** A `let` cannot be taken back, so a property of the global object stands in until there is a value for it. */
  #awaitFirstValue(name: string): (() => void) | undefined {
    const get = (): never => {
      throw this.error('ReferenceError', `Cannot access '${name}' before initialization`);
    };
    const set = (value: unknown): void => {
      stop();
      this.#createLexical(name, value);
      if (this.isConstant(name)) this.#constants.set(name, value);
    };
    const stop = (): void => {
      if (ownDescriptor(this.global, name)?.set === set) Reflect.deleteProperty(this.global, name);
    };
    return Reflect.defineProperty(this.global, name, { get, set, configurable: true }) ? stop : undefined;
  }

  /**
   * Typed assignments to a constant are refused as they happen. This undoes the rest, which come from `eval` or from a
   * function older than the constant, and tells whether there were any.
   */
  restoreConstants(): boolean {
    const changed = [...this.#constants].filter(([name, value]) => {
      const now = attempt(this.access(name).get);
      return now.state === 'value' && !Object.is(now.value, value);
    });
    for (const [name, value] of changed) this.access(name).set(value);
    return changed.length > 0;
  }

  constantError(): Error {
    return this.error('TypeError', 'Assignment to constant variable.');
  }
}
