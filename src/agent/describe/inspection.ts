import type { Preferences } from '../../protocol/values.js';
import { innermostTarget } from '../inspector/containers.js';
import { callGuarded, callUnguarded, type Reading, TIMED_OUT } from '../inspector/guard.js';
import { type Callable, isObject, ownKeys, prototypesOf } from '../inspector/reflect.js';
import { fileOf, packageOf } from '../signatures/declarations/packages/locate.js';
import { Budget, MS_FOR_A_VIEW } from './budget.js';
import { typeOf } from './chain.js';
import type { Key } from './keys.js';
import type { SelfView } from './view.js';

/** The guard's first run of a method also prepares each function that it calls, which is slow on a large heap. */
const MS_FOR_THE_ROOTS_METHOD = 200;
/** For a call that the user asked for. */
const MS_ON_REQUEST = 5_000;

/** The user's settings, and what one request adds to them. */
export interface InspectionOptions extends Preferences {
  /** Runs hooks, `toJSON` methods and getters with no guard. */
  isUnguarded?: boolean;
  /** Asks a container that describes itself for more items than a panel needs, and gives it seconds for that. */
  mostItems?: number;
  /** Runs the getters of the values inside the inspected one too. */
  readsNestedGetters?: boolean;
  /** True when a record's attributes stand without a heading. */
  isBare?: boolean;
  // These mean what they mean to util.inspect.
  depth?: number;
  maxArrayLength?: number;
  maxStringLength?: number;
  numericSeparator?: boolean;
  customInspect?: boolean;
}

/** The name of the package that holds a function's code. */
export function packageNameOf(fn: Callable): string | undefined {
  const file = fileOf(fn);
  return file && packageOf(file)?.name;
}

/** Runs under the guard. */
function readEach(getters: Callable[], receiver: unknown, apply: typeof Reflect.apply): Reading[] {
  return getters.map((getter): Reading => {
    try {
      return { state: 'value', value: apply(getter, receiver, []) };
    } catch (error) {
      return { state: 'threw', error };
    }
  });
}

type Readings = Map<Callable, Map<unknown, Reading>>;

function remember(readings: Readings, fn: Callable, key: unknown, reading: Reading): void {
  readings.set(fn, (readings.get(fn) ?? new Map()).set(key, reading));
}

type Previewer = (value: unknown, width: number, inspection: Inspection) => string;

/** One inspection of a value: the notes, and the budgets of processor time, that all parts of its view share. */
export class Inspection {
  readonly notes: string[] = [];
  readonly selfViews = new WeakMap<object, SelfView | undefined>();
  /** The functions that have run with no guard. */
  readonly ranUnguarded = new Set<Callable>();
  /** The root, or what its proxies stand for. */
  readonly target: unknown;
  /** True once a method of the root's has run out of the time that `mostItems` gives it. */
  isRootTooSlow = false;
  /** These are apart, since the getters are what a value is shown by when it takes too long to describe itself. */
  readonly #forGetters = new Budget('getters');
  readonly #forSelfViews = new Budget('methods');
  /** What each function gave for each receiver. */
  readonly #answers: Readings = new Map();
  /** Why an unguarded call was stopped, after which no other starts. */
  #stopped: Reading | undefined;
  /** A method that the guard stopped for one value is not tried on the others of its class, by their prototype. */
  readonly #refusals: Readings = new Map();
  readonly #keys = new WeakMap<object, Key[]>();
  readonly #previewer: Previewer;

  constructor(
    /** The value being viewed. Assignments go to it, so that a proxy sees them. */
    readonly root: unknown,
    readonly options: InspectionOptions,
    previewer: Previewer,
  ) {
    this.#previewer = previewer;
    this.target = isObject(root) ? innermostTarget(root) : root;
  }

  get showsPrivate(): boolean {
    return this.options.showsPrivate;
  }

  preview(value: unknown, width: number): string {
    return this.#previewer(value, width, this);
  }

  note(text: string): void {
    if (!this.notes.includes(text)) this.notes.push(text);
  }

  /** Says that a value's way to describe itself was not run, once for each class. */
  noteUnrun(value: object, method: string, reason: string): void {
    const whose = value === this.target ? 'its' : `${typeOf(value)}'s`;
    const why = reason === 'may have side effects' ? '' : ` (${reason})`;
    this.note(`${whose} ${method} was not run${why} · :show runs it`);
  }

  /** Listing a million keys takes half a second, so a long list is kept. */
  keysOf(holder: object): Key[] {
    const keys = this.#keys.get(holder) ?? ownKeys(holder);
    if (!keys) {
      this.note('its members cannot be listed without running code');
      return [];
    }
    if (keys.length > 1000) this.#keys.set(holder, keys);
    return keys;
  }

  renewBudget(): void {
    this.#forGetters.renew();
    this.#forSelfViews.renew();
  }

  /** Does work that the view can go without, while there is time for it. */
  whileTimeLasts<Result>(work: () => Result): Result | undefined {
    return this.#forGetters.spend(work);
  }

  /** Runs getters in one guarded call. If that fails, each is still tried by itself later. */
  callTogether(getters: Callable[], receiver: unknown): void {
    const args = [getters, receiver, Reflect.apply];
    const read = (timeout: number): Reading => callGuarded(readEach as Callable, undefined, args, timeout);
    const all = this.#forGetters.spend(read, MS_FOR_A_VIEW);
    if (all?.state !== 'value') return;
    for (const [index, reading] of (all.value as Reading[]).entries())
      remember(this.#answers, getters[index] as Callable, receiver, reading);
  }

  /** Runs a getter: under the guard, unless the user has asked for it or trusts its package. */
  call(fn: Callable, receiver: unknown, ...args: unknown[]): Reading {
    return this.#callWith(() => this.#forGetters.callGuarded(fn, receiver, args), fn, receiver, args);
  }

  /** The same for a hook or a `toJSON`. */
  ask(fn: Callable, receiver: object, ...args: unknown[]): Reading {
    return this.#callWith(() => this.callGuarded(fn, receiver, ...args), fn, receiver, args);
  }

  /** Runs a method under the guard, whoever wrote it. */
  callGuarded(fn: Callable, receiver: unknown, ...args: unknown[]): Reading {
    const isRoots = receiver === this.target || args[0] === this.target;
    if (isRoots && this.options.mostItems !== undefined) {
      const reading = this.isRootTooSlow ? TIMED_OUT : callGuarded(fn, receiver, args, MS_ON_REQUEST);
      this.isRootTooSlow = reading === TIMED_OUT;
      return reading;
    }
    const most = isRoots ? MS_FOR_THE_ROOTS_METHOD : undefined;
    const [prototype] = isObject(receiver) ? prototypesOf(receiver) : [];
    const reading = this.#refusals.get(fn)?.get(prototype) ?? this.#forSelfViews.callGuarded(fn, receiver, args, most);
    if (reading.state === 'not-run' && prototype) remember(this.#refusals, fn, prototype, reading);
    return reading;
  }

  callUnguarded(fn: Callable, receiver: unknown, ...args: unknown[]): Reading {
    const reading = this.#stopped ?? callUnguarded(fn, receiver, args, MS_ON_REQUEST);
    if (reading.state === 'not-run') this.#stopped = reading;
    return reading;
  }

  mayRunUnguarded(fn: Callable): boolean {
    const { isUnguarded = false, trusted = [] } = this.options;
    return isUnguarded || (trusted.length > 0 && trusted.includes(packageNameOf(fn) ?? ''));
  }

  #callWith(guarded: () => Reading, fn: Callable, receiver: unknown, args: unknown[]): Reading {
    const isUnguarded = this.mayRunUnguarded(fn);
    if (isUnguarded) this.ranUnguarded.add(fn);
    const known = this.#answers.get(fn)?.get(receiver);
    const reading = known ?? (isUnguarded ? this.callUnguarded(fn, receiver, ...args) : guarded());
    // Nested getters are asked for again with each width that is tried.
    if (receiver !== undefined && (isUnguarded || this.options.readsNestedGetters))
      remember(this.#answers, fn, receiver, reading);
    return reading;
  }
}
