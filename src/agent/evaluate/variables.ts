import { host } from '../../host.js';
import { defineVariable } from '../globals.js';
import type { Bridge } from '../inspector/bridge.js';
import { attempt } from '../inspector/guard.js';
import { ownDescriptor } from '../inspector/reflect.js';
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
  /** The objects that stand before the realm's globals, outermost first. Typed code runs `with` each. */
  readonly holders: object[] = [];
  readonly #bridge: Bridge;
  readonly #errors: Record<ErrorName, ErrorConstructor>;
  readonly #keywords = new Map<string, Keyword>();
  readonly #lexical = new Set<string>();
  readonly #constants = new Map<string, unknown>();
  readonly #temporaries = new Set<string>();
  /** Variables that have been removed, with the value that each was left with. */
  readonly #removed = new Map<string, unknown>();
  readonly #access = new Map<string, Access>();

  constructor(bridge: Bridge, global = bridge.run('this') as object) {
    this.#bridge = bridge;
    this.global = global;
    this.#errors = bridge.run('({ ReferenceError, SyntaxError, TypeError })') as Record<ErrorName, ErrorConstructor>;
  }

  get names(): string[] {
    const assignedAgain = [...this.#removed.keys()].filter((name) => !this.isRemoved(name));
    return [...this.#keywords.keys(), ...assignedAgain];
  }

  isConstant(name: string): boolean {
    return this.#keywords.get(name) === 'const';
  }

  isLexical(name: string): boolean {
    return this.#lexical.has(name);
  }

  /** True for a variable that TypeScript's compiler made for its own use, such as `__esDecorate`. */
  isTemporary(name: string): boolean {
    return this.#temporaries.has(name);
  }

  setTemporary(name: string, isTemporary: boolean): void {
    this.#temporaries[isTemporary ? 'add' : 'delete'](name);
  }

  /** Whether an assignment to this name must go through `access`. */
  interceptsAssignment(name: string): boolean {
    return this.isConstant(name);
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

  /** Undefined where reading it would throw or run a getter. */
  quietValue(name: string): unknown {
    if (!this.isLexical(name)) return ownDescriptor(this.global, name)?.value;
    const reading = attempt(this.access(name).get);
    return reading.state === 'value' ? reading.value : undefined;
  }

  /** Makes a variable for the caller to assign to. One that exists keeps its value until then. */
  declare(name: string, keyword: Keyword, initial?: unknown): void {
    const existing = ownDescriptor(this.global, name);
    if (keyword !== 'var' && existing?.writable === false && !existing.configurable) {
      throw this.error('SyntaxError', `Identifier '${name}' has already been declared`);
    }
    if (!this.isLexical(name) && this.create(name, keyword, initial) && keyword !== 'var') this.#lexical.add(name);
    this.#keywords.set(name, keyword);
    this.#constants.delete(name);
    this.#removed.delete(name);
  }

  /**
   * Says whether it could. V8 cannot take back a global `let` or `var`, so one stays behind, out of sight, holding
   * undefined or the built-in that it hid. Another REPL's `let` and a library's hidden global are not ours to remove.
   */
  remove(name: string, isBuiltIn: boolean): boolean {
    const property = ownDescriptor(this.global, name);
    const isLexical = this.isLexical(name);
    if (!isLexical && !property?.enumerable) return false;
    const staysGlobal = isLexical && isBuiltIn;
    const isDeleted = !staysGlobal && Reflect.deleteProperty(this.global, name);
    if (!staysGlobal && !isDeleted && !Reflect.defineProperty(this.global, name, { value: undefined })) return false;
    this.#keywords.delete(name);
    this.#constants.delete(name);
    const left: unknown = staysGlobal ? Reflect.get(this.global, name) : undefined;
    if (isLexical) this.access(name).set(left);
    if (isLexical || !isDeleted) this.#removed.set(name, left);
    return true;
  }

  /** True for a variable that was removed, unless it has been declared or assigned again. */
  isRemoved(name: string): boolean {
    return this.#removed.has(name) && Object.is(this.access(name).get(), this.#removed.get(name));
  }

  /** True for a removed variable that hid no built-in, so that its name means nothing now. */
  isMissing(name: string): boolean {
    return this.isRemoved(name) && this.#removed.get(name) === undefined;
  }

  /** False when the name is taken for good, by a `var` or by another REPL. That variable then serves. */
  protected create(name: string, keyword: Keyword, initial: unknown): boolean {
    const source = keyword === 'var' ? `var ${name}` : `let ${name} = ${this.#bridge.name}.initial`;
    return this.#bridge.holding({ initial }, () => attempt(() => this.#bridge.run(source))).state === 'value';
  }

  /** Notes the value that a constant is to keep. */
  keepConstant(name: string, value: unknown): void {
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
      if (!this.#constants.has(name)) this.keepConstant(name, now.value);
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

/** What a REPL gives its context, in place of the program's globals of those names. */
const OF_THE_REPL = ['console', 'global', 'module', 'require'];

/**
 * Makes a context's copies of the globals act as the program's. From Node 26 it has built-ins of its own realm too, and
 * getters such as `crypto` refuse any `this` but the real one.
 */
function adoptGlobals(context: object): void {
  for (const name of Object.getOwnPropertyNames(context).filter((key) => !OF_THE_REPL.includes(key))) {
    const [copy, original] = [ownDescriptor(context, name), ownDescriptor(host, name)];
    const set = (value: unknown): void => defineVariable(context, name, value);
    if (copy?.get && copy.get === original?.get)
      Reflect.defineProperty(context, name, { get: () => Reflect.get(host, name), set });
    else if (copy?.value && original?.value) Reflect.set(context, name, original.value);
  }
}

/**
 * The variables of one console among several. Its code runs in the program's own realm, so that `[]` is the program's
 * Array, and its variables are therefore properties: `var`s of its `server.context`, and the others of a hidden object.
 */
export class ConsoleVariables extends Variables {
  readonly #lexical: Record<string, unknown> = Object.create(null);

  constructor(bridge: Bridge, context: object) {
    super(bridge, context);
    this.holders.push(context, this.#lexical);
    adoptGlobals(context);
  }

  /** Assigning to an undeclared name would make a global of the program's. */
  override interceptsAssignment(name: string): boolean {
    return this.isConstant(name) || !this.holders.some((holder) => name in holder);
  }

  override access(name: string): Access {
    const holder = (): object => (name in this.#lexical ? this.#lexical : this.global);
    return {
      get: () => (name in holder() ? Reflect.get(holder(), name) : super.access(name).get()),
      set: (value) => void Reflect.set(holder(), name, value),
    };
  }

  protected override create(name: string, keyword: Keyword, initial: unknown): boolean {
    if (keyword !== 'var') this.#lexical[name] = initial;
    else if (!Object.hasOwn(this.global, name)) Reflect.set(this.global, name, undefined);
    return true;
  }
}
