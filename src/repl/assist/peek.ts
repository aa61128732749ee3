import type { Session } from '../../commands/command.js';
import { isNodesOwn, readQuietly } from '../../describe/getters.js';
import { lookAt } from '../../describe/preview.js';
import { attempt } from '../../engine/guard.js';
import { isObject, ownDescriptor } from '../../engine/reflect.js';
import { host } from '../../host.js';
import { isLent } from '../globals.js';
import { isDot, startOfChain, type Token, tokensOf } from './tokens.js';

/** Node warns when these are loaded. */
const NOISY = new Set(['sys', 'punycode', 'wasi', 'localStorage', 'sessionStorage']);

/** Node loads a built-in module or a web global when its name is first read, which the guard takes for a side effect. */
function loadLazyGlobal(global: object, name: string): boolean {
  const getter = NOISY.has(name) ? undefined : ownDescriptor(global, name)?.get;
  if (!getter || !(isLent(getter) || isNodesOwn(getter))) return false;
  return attempt(() => Reflect.apply(getter, global, [])).state === 'value';
}

/** Evaluates pieces of what is being typed, under the guard. */
export class Peeker {
  readonly session: Session;
  /** True once something took longer than the timeout. Nothing more is evaluated then. */
  ranOutOfTime = false;
  readonly #timeout: number;

  constructor(session: Session, timeout: number) {
    this.session = session;
    this.#timeout = timeout;
  }

  /** Undefined unless the expression runs clean. */
  read(expression: string | undefined, mayLoad = true): unknown {
    if (expression === undefined || this.ranOutOfTime) return undefined;
    const reading = this.session.scope.peek(expression, this.#timeout);
    if (reading.state !== 'not-run') return reading.state === 'value' ? reading.value : undefined;
    this.ranOutOfTime = reading.reason === 'takes too long';
    if (reading.reason !== 'may have side effects') return undefined;
    const tokens = tokensOf(expression);
    return mayLoad && this.#loadGlobals(tokens) ? this.read(expression, false) : this.#readByStep(expression, tokens);
  }

  #loadGlobals(tokens: Token[]): boolean {
    const global = this.session.topScope.context ?? host;
    const names = tokens.filter(({ type }, index) => type === 'IdentifierName' && !isDot(tokens[index - 1]));
    return names.filter(({ value }) => loadLazyGlobal(global, value)).length > 0;
  }

  /** The panel can read some getters that the guard refuses, such as a URL's `searchParams`. */
  #readByStep(expression: string, tokens: Token[]): unknown {
    const [dot, name] = tokens.slice(-2);
    if (!isDot(dot) || name?.type !== 'IdentifierName' || startOfChain(tokens, tokens.length - 1) !== 0)
      return undefined;
    const receiver = this.read(expression.slice(0, dot?.start), false);
    return isObject(receiver) ? readQuietly(receiver, name.value, lookAt(receiver, false)) : undefined;
  }
}
