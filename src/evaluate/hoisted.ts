import { attempt } from '../engine/guard.js';
import type { Access, Variables } from './variables.js';

interface Twins {
  value: unknown;
  locals: Access[];
}

/**
 * A function declared in an input that awaits is a local of the function around that input, and its neighbours call it
 * there. This keeps such locals equal to the prompt's variable, so that declaring the function again reaches them.
 */
export class HoistedFunctions {
  readonly #variables: Variables;
  readonly #twins = new Map<string, Twins>();

  constructor(variables: Variables) {
    this.#variables = variables;
  }

  add(name: string, local: Access): void {
    const twins = this.#twins.get(name) ?? { value: undefined, locals: [] };
    this.#twins.set(name, twins);
    twins.locals.push(local);
    this.#spread(name, twins, local.get());
  }

  /** Passes on whatever has been assigned to any of them. */
  reconcile(): void {
    for (const [name, twins] of this.#twins) {
      for (const { get } of [this.#variables.access(name), ...twins.locals]) {
        // The user may have deleted the global.
        const now = attempt(get);
        if (now.state === 'value' && !Object.is(now.value, twins.value)) this.#spread(name, twins, now.value);
      }
    }
  }

  #spread(name: string, twins: Twins, value: unknown): void {
    twins.value = value;
    for (const { set } of [this.#variables.access(name), ...twins.locals]) set(value);
  }
}
