import { runInNewContext } from 'node:vm';
import { errorRows } from '../debug/error-rows.js';
import type { Slot } from '../describe/view.js';
import { attempt, type Reading } from '../engine/guard.js';
import { isVariableName } from '../evaluate/parse.js';
import type { Scope } from '../evaluate/scope.js';
import { textOf } from '../text/row.js';

// What the user asks for by name. This is the only part of browsing that runs the value's code with no guard.

const INTERRUPTED = 'Interrupted';

/** What the prompt would print for the error, without the indented lines of its stack. */
function refusal(thrown: unknown): Error {
  const lines = errorRows(thrown).map(textOf);
  return new Error(lines.filter((line) => !line.startsWith(' ')).join(' '));
}

/** SIGINT stops the task, should it loop. */
function attemptUntilInterrupted(task: () => unknown): Reading {
  try {
    return runInNewContext('run()', { run: () => attempt(task) }, { breakOnSigint: true });
  } catch {
    throw new Error(INTERRUPTED);
  }
}

export function runGetter(slot: Slot): void {
  if (!slot.run) throw new Error(`${slot.name || 'This'} is not a getter`);
  attemptUntilInterrupted(() => slot.run?.());
}

export async function evaluate(scope: Scope, code: string, signal: AbortSignal): Promise<{ value: unknown }> {
  const outcome = await scope.evaluate(code, signal);
  if (outcome.state === 'interrupted') throw new Error(INTERRUPTED);
  if (outcome.state === 'threw') throw refusal(outcome.error);
  if (!outcome.hasValue) throw new Error('That is not an expression');
  return outcome;
}

export function assign(slot: Slot, value: unknown): void {
  if (!slot.write) throw new Error(`${slot.name} cannot be assigned`);
  const result = attemptUntilInterrupted(() => slot.write?.(value));
  if (result.state === 'threw') throw refusal(result.error);
}

/** False when the name is taken and `replace` is not set. */
export function store(scope: Scope, slot: Slot, name: string, replace: boolean): boolean {
  const reading = slot.read();
  if (reading.state !== 'value') throw new Error(`${slot.name} has no value to store${slot.run ? ': r runs it' : ''}`);
  if (!isVariableName(name)) throw new Error(`${name} cannot be the name of a variable`);
  if (!replace && scope.names().includes(name)) return false;
  const result = attempt(() => scope.define(name, reading.value));
  if (result.state === 'threw') throw refusal(result.error);
  return true;
}

/** The member's own name where that is free, and otherwise with a number. */
export function freeName(scope: Scope, member: string): string {
  const word = /[\p{ID_Start}$_][\p{ID_Continue}$]*/u.exec(member)?.[0] ?? 'item';
  const taken = new Set(scope.names());
  let name = word;
  for (let number = 1; taken.has(name) || !isVariableName(name); number++) name = `${word}${number}`;
  return name;
}
