import type { Debugger, Runtime } from 'node:inspector';
import { type Context, isContext, runInContext, runInThisContext } from 'node:vm';
import { withoutAborting } from '../../compat/abort-flag.js';
import { enableDebugger } from './scripts.js';
import { hasInspector, holdSession, listen, post } from './session.js';

const NAME_PREFIX = '$objscope';

/** True for the one name that objscope adds to the user's scope. */
export function isBridgeName(name: string): boolean {
  return name.startsWith(NAME_PREFIX);
}

const promptRealms = new WeakSet<object>();

/** True for the Object.prototype or Function.prototype of a context that a prompt runs in. */
export function isOfPromptRealm(prototype: object): boolean {
  return promptRealms.has(prototype);
}

let groupCount = 0;

/** Runs `work` with a new object group, and then lets go of every handle made in it. */
export function withHandles<Result>(work: (group: string) => Result): Result {
  const group = `objscope-${++groupCount}`;
  const release = holdSession();
  try {
    return work(group);
  } finally {
    post('Runtime.releaseObjectGroup', { objectGroup: group });
    release();
  }
}

/**
 * Carries live values between this code and expressions that the inspector evaluates in one context.
 * The slot is a global `const`, so the global object does not change.
 */
export class Bridge {
  readonly slot: Record<string, unknown> = Object.create(null);
  readonly name: string;
  readonly #context: Context | undefined;
  #contextId: number | undefined;

  constructor(context?: Context) {
    this.#context = context;
    // Another copy of objscope may be in the process.
    let name = NAME_PREFIX;
    while (this.run(`typeof ${name}`) !== 'undefined') name += '$';
    this.name = name;
    for (const sample of ['({})', '() => {}'])
      promptRealms.add(Reflect.getPrototypeOf(this.run(sample) as object) as object);
    (this.run(`let ${name}; (slot) => { ${name} = slot }`) as (slot: object) => void)(this.slot);
  }

  /** Runs a script in the context without the inspector. */
  run(source: string, options?: { filename?: string; breakOnSigint?: boolean; timeout?: number }): unknown {
    const settings = { displayErrors: false, ...options };
    return withoutAborting(() =>
      this.#context ? runInContext(source, this.#context, settings) : runInThisContext(source, settings),
    );
  }

  /** The inspector's id of the context, or undefined for the main one. */
  get contextId(): number | undefined {
    if (this.#context) this.#contextId ??= this.#findContextId();
    return this.#contextId;
  }

  /** Asking each context in turn is no way: V8 still lists those it has just collected, and crashes on entering one. */
  #findContextId(): number | undefined {
    let id: number | undefined;
    const disable = enableDebugger();
    const stop = listen<Debugger.ScriptParsedEventDataType>('Debugger.scriptParsed', (script) => {
      id ??= script.executionContextId;
    });
    try {
      // The number keeps V8 from reusing a script of another context.
      this.run(`${Math.random()}`, { filename: '' });
      return id;
    } finally {
      stop();
      disable();
    }
  }

  /** Runs `work` with `values` in the slot, and keeps none of them afterwards. */
  holding<Result>(values: Record<string, unknown>, work: () => Result): Result {
    Object.assign(this.slot, values);
    try {
      return work();
    } finally {
      for (const key of Object.keys(values)) this.slot[key] = undefined;
    }
  }

  evaluate(expression: string, options: object): Runtime.EvaluateReturnType {
    return post('Runtime.evaluate', { expression, contextId: this.contextId, silent: true, ...options });
  }

  /** Making a handle can run a value's code: screen it with `isSafeToHandle` first. */
  handleOf(value: object, objectGroup: string): string | undefined {
    return this.holding(
      { subject: value },
      () => this.evaluate(`${this.name}.subject`, { objectGroup }).result.objectId,
    );
  }

  /** The live value behind a reply from this context. */
  valueOf(remote: Runtime.RemoteObject): unknown {
    return this.valuesOf([remote])[0];
  }

  /** The same for several, in one command. */
  valuesOf(remotes: (Runtime.RemoteObject | undefined)[]): unknown[] {
    const isHandle = (remote: Runtime.RemoteObject | undefined): boolean =>
      remote?.objectId !== undefined || remote?.unserializableValue !== undefined;
    if (!remotes.some(isHandle)) return remotes.map((remote) => remote?.value);
    return withHandles((objectGroup) =>
      this.holding({ received: undefined }, () => {
        post('Runtime.callFunctionOn', {
          objectId: this.evaluate(this.name, { objectGroup }).result.objectId,
          functionDeclaration: 'function (...values) { this.received = values }',
          arguments: remotes.map((remote) => ({
            objectId: remote?.objectId,
            unserializableValue: remote?.unserializableValue,
          })),
          silent: true,
        });
        const received = this.slot.received as unknown[];
        return remotes.map((remote, index) => (isHandle(remote) ? received[index] : remote?.value));
      }),
    );
  }
}

let main: Bridge | undefined;
const others = new WeakMap<object, Bridge>();

/** The bridge to a `vm` context, or to the main context for anything else. */
export function bridgeTo(context?: object): Bridge {
  if (context && isContext(context)) {
    const bridge = others.get(context) ?? new Bridge(context);
    others.set(context, bridge);
    return bridge;
  }
  main ??= new Bridge();
  return main;
}

/** A context's global `let`, `const` and `class` names, whoever declared them. Empty without the inspector. */
export function lexicalNames(bridge: Bridge): string[] {
  if (!hasInspector()) return [];
  const request = { executionContextId: bridge.contextId };
  const { names } = post<Runtime.GlobalLexicalScopeNamesReturnType>('Runtime.globalLexicalScopeNames', request);
  return names.filter((name) => !isBridgeName(name));
}

/** From now on, code typed for this `vm` context runs in the main one. */
export function runInMainContext(context: object): void {
  others.set(context, bridgeTo());
}
