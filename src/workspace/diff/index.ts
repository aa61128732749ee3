import { limitReached, type Outcome, type Walking } from '../limits.js';
import type { Place } from '../place.js';
import { Reader } from '../reader.js';
import { Comparison, type Difference } from './comparison.js';

const STEPS_AT_ONCE = 100;

/** What was added, removed or changed from one value to another, in the order of their members. */
export async function diff(before: Place, after: Place, walking: Walking): Promise<Outcome<Difference>> {
  const { mostResults } = walking;
  const reader = new Reader(walking.showsPrivate);
  const comparison = new Comparison([before, after], reader);
  const results: Difference[] = [];
  let limit: Outcome<Difference>['limit'];
  for (let steps = 1; !comparison.isDone && !limit; steps++) {
    const difference = comparison.step();
    if (difference) results.push(difference);
    limit = limitReached(results.length, comparison.objects, steps, mostResults);
    if (steps % STEPS_AT_ONCE === 0) await walking.pause(comparison.objects);
  }
  return { results: results.slice(0, mostResults), objects: comparison.objects, unread: reader.unread, limit };
}
