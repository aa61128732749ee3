import { host } from '../../host.js';
import {
  chainEndingAt,
  isDeclaredBefore,
  isDot,
  KEYWORDS,
  startOfChain,
  type Token,
  tokensOf,
} from '../../text/tokens.js';
import { readQuietly } from '../describe/getters.js';
import { inspectionOf } from '../describe/preview.js';
import type { Scope } from '../evaluate/scope.js';
import { isLent } from '../globals.js';
import { isWrittenInNode } from '../inspector/functions.js';
import { attempt } from '../inspector/guard.js';
import { isObject, ownDescriptor } from '../inspector/reflect.js';

/** Node warns when these are loaded. */
const NOISY = new Set(['sys', 'punycode', 'wasi', 'localStorage', 'sessionStorage']);

/** Node loads a built-in module or a web global when its name is first read, which the guard takes for a side effect. */
function loadLazyGlobal(global: object, name: string): boolean {
  const getter = NOISY.has(name) ? undefined : ownDescriptor(global, name)?.get;
  if (!getter || !(isLent(getter) || isWrittenInNode(getter))) return false;
  return attempt(() => Reflect.apply(getter, global, [])).state === 'value';
}

/** Evaluates pieces of what is being typed, under the guard. */
export class Peeker {
  readonly scope: Scope;
  /** True once something took longer than the timeout. Nothing more is evaluated then. */
  ranOutOfTime = false;
  readonly #timeout: number;

  constructor(scope: Scope, timeout: number) {
    this.scope = scope;
    this.#timeout = timeout;
  }

  /** Undefined unless the expression runs clean. */
  read(expression: string | undefined, mayLoad = true): unknown {
    if (expression === undefined || this.ranOutOfTime) return undefined;
    const reading = this.scope.peek(expression, this.#timeout);
    if (reading.state !== 'not-run') return reading.state === 'value' ? reading.value : undefined;
    this.ranOutOfTime = reading.reason === 'takes too long';
    if (reading.reason !== 'may have side effects') return undefined;
    const tokens = tokensOf(expression);
    return mayLoad && this.#loadGlobals(tokens) ? this.read(expression, false) : this.#readByStep(expression, tokens);
  }

  /** The value of the chain that ends at token `last`. It is unknown if it would have one once the code ran. */
  readChain(code: string, tokens: Token[], last: number): { value: unknown; isUnknown: boolean } {
    const start = startOfChain(tokens, last);
    const root = tokens[start];
    if (!root) return { value: undefined, isUnknown: false };
    if (isDeclaredBefore(tokens, start)) return { value: undefined, isUnknown: true };
    const value = this.read(chainEndingAt(code, tokens, last));
    const isMisspelt = (): boolean =>
      root.type === 'IdentifierName' && ![...KEYWORDS, ...this.scope.names()].includes(root.value);
    return { value, isUnknown: value === undefined && !isMisspelt() };
  }

  #loadGlobals(tokens: Token[]): boolean {
    const global = this.scope.context ?? host;
    const names = tokens.filter(({ type }, index) => type === 'IdentifierName' && !isDot(tokens[index - 1]));
    return names.filter(({ value }) => loadLazyGlobal(global, value)).length > 0;
  }

  /** The panel can read some getters that the guard refuses, such as a URL's `searchParams`. */
  #readByStep(expression: string, tokens: Token[]): unknown {
    const [dot, name] = tokens.slice(-2);
    if (!isDot(dot) || name?.type !== 'IdentifierName' || startOfChain(tokens, tokens.length - 1) !== 0)
      return undefined;
    const receiver = this.read(expression.slice(0, dot?.start), false);
    return isObject(receiver)
      ? readQuietly(receiver, name.value, inspectionOf(receiver, { showsPrivate: false }))
      : undefined;
  }
}
