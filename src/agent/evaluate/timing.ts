import { types } from 'node:util';
import type { AnyNode } from 'acorn';
import type { Steps } from '../../protocol/steps.js';
import type { Timing } from '../../protocol/values.js';
import { bridgeTo } from '../inspector/bridge.js';
import { successOf, type Workspace } from '../workspace.js';
import { classify, type Input } from './parse.js';
import { awaitsAtTopLevel, lastStatement } from './syntax.js';

/** Kept from the start, since fake timers replace it. */
const now = process.hrtime.bigint;

const NS_IN_ALL = 1e9;
/** Quick code runs in batches of about this long, beside which reading the clock costs nothing. */
const NS_FOR_A_BATCH = 2e6;
const FEWEST_SAMPLES = 3;
/** A stack is shown only down to a frame of objscope's, so this hides the loop's caller, also after an `await`. */
const START_LOOP = `(loop, watch) => {
  const running = loop(watch);
  return running && (async () => { await running })();
}`;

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

/** The code, between the start and the end of a loop that the stopwatch drives. Its own declarations stay inside. */
function inLoop({ code, program }: Input, helpers: string, expression: AnyNode | undefined): [string, string, string] {
  const [async, await_] = awaitsAtTopLevel(program) ? ['async', 'await'] : ['', ''];
  const batches = 'for (let $left; ($left = $watch.next()) > 0; )';
  const runs = `for (; $left > 0 ${async && '&& !$watch.isStopped'}; $left--)`;
  const opening = `${await_} ${helpers}.startLoop(${async} ($watch) => { ${batches} ${runs} { `;
  const closing = `\n} }, ${helpers}.stopwatch)`;
  return expression
    ? [`${opening}$watch.value = (`, code.slice(0, expression.end), `)${closing}`]
    : [opening, code, closing];
}

/**
 * Code that imports or ends in a declaration runs once, so that its variables are made as they would be without the
 * timing.
 */
export function* time(code: string, isOnce: boolean, workspace: Workspace): Steps<Timing> {
  const input = classify(code, 'REPL');
  // Wrong code gives its usual error this way, and imports would run ahead of any wrapping.
  if (input.state !== 'ok' || input.program.body.some(({ type }) => /^(Import|Export)/.test(type))) {
    const stopwatch = new Stopwatch(true);
    stopwatch.next();
    yield* workspace.evaluate(code);
    stopwatch.next();
    return stopwatch.timing;
  }
  const last = lastStatement(input.program);
  const declares = last?.type.endsWith('Declaration') === true;
  const expression =
    input.program.body.length === 1 && last?.type === 'ExpressionStatement' ? last.expression : undefined;
  const stopwatch = new Stopwatch(isOnce || declares);
  const bridge = bridgeTo(workspace.scope.context);
  const next = `${bridge.name}.stopwatch.next();`;
  const [before, inner, after] = declares ? [next, code, `\n;${next}`] : inLoop(input, bridge.name, expression);
  const typed = { source: code, map: input.map, offset: before.length };
  Object.assign(bridge.slot, { stopwatch, startLoop: bridge.run(START_LOOP, { filename: 'objscope:time' }) });
  try {
    successOf(yield* workspace.scope.evaluate(before + inner + after, typed));
  } finally {
    stopwatch.isStopped = true;
    delete bridge.slot.stopwatch;
  }
  if (expression) workspace.keepAsLast(stopwatch.value);
  return stopwatch.timing;
}
