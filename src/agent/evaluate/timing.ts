import { types } from 'node:util';
import type { Steps } from '../../protocol/steps.js';
import type { Timing } from '../../protocol/values.js';
import { bridgeTo } from '../inspector/bridge.js';
import type { Workspace } from '../workspace.js';
import { classify, type Input } from './parse.js';
import { awaitsAtTopLevel, lastStatement } from './rewrite.js';

/** Kept from the start, since fake timers replace it. */
const now = process.hrtime.bigint;

const NS_IN_ALL = 1e9;
/** Quick code runs in batches of about this long, beside which reading the clock costs nothing. */
const NS_FOR_A_BATCH = 2e6;
const FEWEST_SAMPLES = 3;

/** Tells the loop around the code how often to run it, and times each batch. */
class Stopwatch {
  /** The code's last value. Storing it keeps V8 from dropping the code as dead. */
  value: unknown;
  /** Ends a loop that awaits, which would outlive its input. */
  isStopped = false;
  readonly #isOnce: boolean;
  /** The nanoseconds of one run, in each batch after the first. */
  readonly #samples: number[] = [];
  #first: number | undefined;
  #batch = 0;
  #runs = 0;
  #spent = 0;
  #start = 0n;

  constructor(isOnce: boolean) {
    this.#isOnce = isOnce;
  }

  /** Ends a batch, and gives the size of the next, or 0. */
  next(): number {
    const took = Number(now() - this.#start);
    this.#batch = this.#batch === 0 ? 1 : this.#sizeAfter(took);
    this.#start = now();
    return this.#batch;
  }

  #sizeAfter(took: number): number {
    const batch = this.#batch;
    const isShort = took < NS_FOR_A_BATCH / 2;
    if (this.#first === undefined) this.#first = took;
    else if (!isShort) this.#samples.push(took / batch);
    this.#runs += batch;
    this.#spent += took;
    // Repeating a call that nothing waits for would start thousands at once.
    if (this.#isOnce || this.isStopped || types.isPromise(this.value) || this.#first > NS_IN_ALL) return 0;
    if (this.#spent > NS_IN_ALL && this.#samples.length >= FEWEST_SAMPLES) return 0;
    return isShort ? batch * 2 : batch;
  }

  get timing(): Timing {
    const first = this.#first ?? 0;
    const sorted = this.#samples.toSorted((a, b) => a - b);
    const at = (share: number): number => sorted[Math.round((sorted.length - 1) * share)] ?? first;
    const isUnawaited = types.isPromise(this.value);
    return { median: at(0.5), quartiles: [at(0.25), at(0.75)], first, runs: this.#runs, isUnawaited };
  }
}

/** The code in a loop that `watch` drives. Its own declarations stay inside. */
function loopAround({ code, program }: Input, watch: string, isExpression: boolean): string {
  const [async, await_] = awaitsAtTopLevel(program) ? ['async', 'await'] : ['', ''];
  const [statement] = program.body;
  const expression = isExpression && statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  const body = expression ? `$watch.value = (${code.slice(expression.start, expression.end)})` : code;
  const batches = 'for (let $left; ($left = $watch.next()) > 0; )';
  const runs = `for (; $left > 0 ${async && '&& !$watch.isStopped'}; $left--)`;
  return `${await_} (${async} ($watch) => { ${batches} ${runs} { ${body}\n} })(${watch})`;
}

/** Code that imports or ends in a declaration runs once, so that its variables are made as they would be without the timing. */
export function* time(code: string, isOnce: boolean, workspace: Workspace): Steps<Timing> {
  const input = classify(code, 'REPL');
  const last = input.state === 'ok' ? lastStatement(input.program) : undefined;
  const imports = input.state === 'ok' && input.program.body.some(({ type }) => /^(Import|Export)/.test(type));
  const declares = imports || last?.type.endsWith('Declaration') === true;
  const isExpression = input.state === 'ok' && input.program.body.length === 1 && last?.type === 'ExpressionStatement';
  const stopwatch = new Stopwatch(isOnce || declares);
  const { slot, name } = bridgeTo(workspace.scope.context);
  const watch = `${name}.stopwatch`;
  slot.stopwatch = stopwatch;
  try {
    // Running wrong code as it is gives the usual error.
    if (input.state !== 'ok') yield* workspace.evaluate(code);
    else if (declares) yield* workspace.evaluate(`${watch}.next(); ${code}\n;${watch}.next()`);
    else yield* workspace.evaluate(loopAround(input, watch, isExpression));
  } finally {
    stopwatch.isStopped = true;
    delete slot.stopwatch;
  }
  if (isExpression) workspace.keepAsLast(stopwatch.value);
  return stopwatch.timing;
}
