import { types } from 'node:util';
import { typeOf } from '../../describe/index.js';
import { isList } from '../../describe/viewers/list.js';
import { innermostTarget } from '../../inspector/containers.js';
import { classNameOf, isObject } from '../../inspector/reflect.js';
import { type Place, rootPlace } from '../place.js';
import { isBuiltInPrototype } from '../prototypes.js';
import { ABSENT, type Reader, UNREAD } from '../reader.js';
import { differAsWholes, haveSameBytes, sortOf } from './contents.js';
import * as pairs from './pairs.js';

export interface Difference {
  /** `unknown`: two objects whose content cannot be read. */
  kind: 'added' | 'removed' | 'changed' | 'unknown';
  before: Place;
  after: Place;
}

const STEPS_TO_TRY_EQUALITY = 1000;

/** Compares two values depth first. It holds no stack of calls, so any depth will do. */
export class Comparison {
  readonly #reader: Reader;
  readonly #isTrial: boolean;
  /** What each object has been compared with. Most have only the one partner. */
  readonly #firstPartners = new Map<object, object>();
  readonly #laterPartners = new Map<object, Set<object>>();
  readonly #pending: Iterator<pairs.Pair>[];

  constructor(pair: pairs.Pair, reader: Reader, isTrial = false) {
    this.#reader = reader;
    this.#isTrial = isTrial;
    this.#pending = [[pair].values()];
  }

  get isDone(): boolean {
    return this.#pending.length === 0;
  }

  get objects(): number {
    return this.#firstPartners.size;
  }

  /** Compares one more place, and gives the difference if it has one. */
  step(): Difference | undefined {
    const next = this.#pending.at(-1)?.next();
    if (!next || next.done) return void this.#pending.pop();
    const kind = this.#compare(next.value);
    return kind && { kind, before: next.value[0], after: next.value[1] };
  }

  #compare(pair: pairs.Pair): Difference['kind'] | undefined {
    const [{ value: before, step }, { value: after }] = pair;
    if (before === ABSENT || after === ABSENT)
      return before === after ? undefined : before === ABSENT ? 'added' : 'removed';
    if (before === UNREAD || after === UNREAD) return pairs.shareGetter(pair) ? undefined : 'changed';
    if (Object.is(before, after)) return undefined;
    if (!isObject(before) || !isObject(after)) return 'changed';
    const [a, b] = [innermostTarget(before), innermostTarget(after)];
    if (!a || !b) return 'unknown';
    if (step === 'prototype' && classNameOf(a) !== classNameOf(b)) return 'changed';
    // The same built-in of two realms.
    if (step === 'prototype' && isBuiltInPrototype(a) && isBuiltInPrototype(b)) return undefined;
    if (a === b || !this.#isNew(a, b)) return undefined;
    const sort = sortOf(a);
    // Objects of different sorts are one change, not a list of unrelated members.
    if (sort !== sortOf(b) || differAsWholes(sort, a, b)) return 'changed';
    if (sort === 'opaque') return 'unknown';
    this.#pending.push(this.#inside(pair, a, b));
    return undefined;
  }

  #isNew(a: object, b: object): boolean {
    const first = this.#firstPartners.get(a);
    if (first === b || this.#laterPartners.get(a)?.has(b)) return false;
    if (first) this.#laterPartners.set(a, (this.#laterPartners.get(a) ?? new Set()).add(b));
    else this.#firstPartners.set(a, b);
    return true;
  }

  *#inside(pair: pairs.Pair, a: object, b: object): Generator<pairs.Pair> {
    yield pairs.prototypePair(pair, a, b);
    const areSameNumbers = types.isTypedArray(a) && typeOf(a) === typeOf(b) && haveSameBytes(a, b);
    if (isList(a) && !areSameNumbers) yield* pairs.elementPairs(pair, a, b, this.#reader, this.#areEqual);
    if (types.isMap(a) || types.isSet(a)) yield* pairs.entryPairs(pair, a, b);
    yield* pairs.memberPairs(pair, a, b, this.#reader);
  }

  /** True only when a short comparison proves it. */
  readonly #areEqual: pairs.Equality = (a, b) => {
    if (this.#isTrial || a === UNREAD) return false;
    if (Object.is(a, b) || !isObject(a)) return Object.is(a, b);
    const trial = new Comparison([rootPlace('', a), rootPlace('', b)], this.#reader, true);
    for (let steps = 0; steps < STEPS_TO_TRY_EQUALITY && !trial.isDone; steps++) if (trial.step()) return false;
    return trial.isDone;
  };
}
