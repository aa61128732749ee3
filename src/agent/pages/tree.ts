import type { Steps } from '../../protocol/steps.js';
import type { Preferences } from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import { viewOf } from '../describe/index.js';
import { joinLists, listOf, resultOf } from '../describe/slots.js';
import type { View } from '../describe/view.js';
import { isCallable, isObject } from '../inspector/reflect.js';
import { identityOf, LONGEST_SHORT_PART, Part, type Position, type Rows, trailOf } from './part.js';

/** One key opens no more than this. A long list counts as its first thousand. */
const MOST_OPENED_ROWS = 10_000;
const MOST_OWN_METHODS = 200;

/** False for a value such as a date or an error, whose one line says more than its members do. */
export function isContainer(view: View): boolean {
  return view.selfView ? view.entries !== undefined : view.kind !== 'error' && /[\]}]$/.test(view.summary);
}

/** The data in a member's value, as a branch that is not yet in the tree. What it says of itself hides its attributes. */
export function partOfMember(parent: Position, value: object, preferences: Preferences): Part {
  const view = viewOf(value, { fold: 'builtin', preferences });
  const { entries, attributes, methods, callable, selfView } = view;
  const ownMethods = listOf(methods.slice(0, MOST_OWN_METHODS).filter(({ owner }) => owner === null));
  const members =
    selfView?.data && !selfView.total ? [] : [attributes, ownMethods, callable ? listOf([]) : view.internals()];
  const slots = joinLists([entries ?? listOf([]), ...members]);
  return new Part(view, { kind: entries ? 'entries' : 'attributes', title: identityOf(parent), slots }, parent);
}

/** Opens a member in place. Undefined when it has no members. */
export function openBranch({ part, offset }: Position, preferences: Preferences): Part | undefined {
  const value = part.branches.has(offset) ? undefined : resultOf(part.slotAt(offset)?.read());
  const branch = isObject(value) ? partOfMember({ part, offset }, value, preferences) : undefined;
  if (branch?.slots.total) part.branches.set(offset, branch);
  return part.branches.get(offset);
}

/** Opens in `part` the members that were open in an earlier reading of it. */
export function reopenBranches(part: Part, earlier: Part, preferences: Preferences): void {
  for (const [before, earlierBranch] of earlier.branches) {
    const offset = part.offsetOf({ part: earlier, offset: before });
    const branch = offset === undefined ? undefined : openBranch({ part, offset }, preferences);
    if (branch) reopenBranches(branch, earlierBranch, preferences);
  }
}

/**
 * Opens the members of `parts` in place, `depth` levels down and the nearest first. It passes over what is no
 * container, and over a value inside itself. Returns false when it stopped at its limit.
 */
export function* openToDepth(parts: Part[], depth: number, rows: Rows, preferences: Preferences): Steps<boolean> {
  const queue = parts.map((part) => ({ part, depth }));
  let opened = 0;
  for (const { part, depth } of queue) {
    const members = depth > 0 ? rows.membersIn(part) : 0;
    for (let rank = 0; rank < members; rank++) {
      if (opened >= MOST_OPENED_ROWS) return false;
      yield { progress: `Opening: ${countOf(opened, 'row')}` };
      const position = { part, offset: rows.offsetAt(part, rank) };
      const { value } = part.storedAt(position.offset);
      if (!isObject(value) || isCallable(value)) continue;
      if (trailOf(position).some((outer) => outer.part.view.value === value)) continue;
      const branch = openBranch(position, preferences);
      if (branch && isContainer(branch.view)) queue.push({ part: branch, depth: depth - 1 });
      else part.branches.delete(position.offset);
      opened += Math.min(branch?.slots.total || 1, LONGEST_SHORT_PART);
    }
  }
  return true;
}
