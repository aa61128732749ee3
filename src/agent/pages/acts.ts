import { Halt, Refusal } from '../../protocol/steps.js';
import type { Slot } from '../describe/view.js';
import { isVariableName } from '../evaluate/parse.js';
import type { Scope } from '../evaluate/scope.js';
import { attempt, type Reading } from '../inspector/guard.js';
import { runInterruptible } from '../inspector/interrupts.js';
import { isObject } from '../inspector/reflect.js';

// What the user asks for by name. This is the only part of browsing that runs the value's code with no guard.

/** SIGINT stops the task, should it loop. */
function attemptUntilInterrupted(task: () => unknown): Reading {
  const ended = runInterruptible(() => attempt(task));
  if (!ended) throw new Halt('interrupted');
  return ended.result;
}

export function runGetter(slot: Slot): void {
  if (!slot.run) throw new Refusal(`${slot.name || 'This'} is not a getter`);
  attemptUntilInterrupted(() => slot.run?.());
}

export function assign(slot: Slot, value: unknown): void {
  if (!slot.write) throw new Refusal(`${slot.name} cannot be assigned`);
  const result = attemptUntilInterrupted(() => slot.write?.(value));
  if (result.state === 'threw') throw result.error;
}

/** What a value gives of itself may be a copy, so `reread` asks the value whether the assignment has reached it. */
export function assignInView(slot: Slot, value: unknown, source: string, reread: () => Reading | undefined): void {
  const advice = 'Assign to one of the real attributes.';
  const before = reread();
  if (before?.state !== 'value') throw new Refusal(`This is from ${source}, and may be a copy. ${advice}`);
  assign(slot, value);
  const after = reread();
  if (after?.state !== 'value' || Object.is(after.value, value)) return;
  // A setter or a typed array may store something else than it was given.
  if (isObject(after.value) || Object.is(after.value, before.value))
    throw new Refusal(`That changed only a copy, from ${source}. ${advice}`);
}

/** False when the name is taken and `replace` is not set. */
export function canStoreAs(scope: Scope, name: string, replace: boolean): boolean {
  if (!isVariableName(name)) throw new Refusal(`${name} cannot be the name of a variable`);
  return replace || !scope.names().includes(name);
}

/** The member's own name where that is free, and otherwise with a number. */
export function freeName(scope: Scope, member: string): string {
  const word = /[\p{ID_Start}$_][\p{ID_Continue}$]*/u.exec(member)?.[0] ?? 'item';
  const taken = new Set(scope.names());
  let name = word;
  for (let number = 1; taken.has(name) || !isVariableName(name); number++) name = `${word}${number}`;
  return name;
}
