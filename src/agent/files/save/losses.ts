import { countOf, formatCount } from '../../../text/count.js';
import { type Place, pathOf } from '../../analysis/place.js';

const MOST_NAMED = 6;
const LONGEST_PATH = 60;

/** A path of any depth, short enough for a message. */
export function shortPathOf(place: Place): string {
  const path = pathOf(place);
  if (path === '_') return 'the value';
  return path.length > LONGEST_PATH ? `${path.slice(0, LONGEST_PATH / 2)}…${path.slice(-LONGEST_PATH / 2)}` : path;
}

/** What a file could not keep as it was. Of each sort the first is named, and the rest are counted. */
export class Losses {
  readonly #byFate = new Map<string, Map<string, { place: Place; what: string; count: number }>>();

  /** `fate` is what became of it, such as "not kept". Losses in different groups are named apart. */
  add(fate: string, what: string, place: Place, group = ''): void {
    const sorts = this.#byFate.get(fate) ?? new Map();
    const sort = sorts.get(`${group} ${what}`) ?? { place, what, count: 0 };
    sort.count++;
    this.#byFate.set(fate, sorts.set(`${group} ${what}`, sort));
  }

  /** Such as "not kept: open (WeakSet), rows[0].run (function, and 9 more)". A whole variable is always named. */
  get notes(): string[] {
    return [...this.#byFate].map(([fate, sorts]) => {
      const named = [...sorts.values()].filter(({ place }, index) => index < MOST_NAMED || !place.parent);
      const items = named.map(
        ({ place, what, count }) =>
          `${shortPathOf(place)} (${what}${count > 1 ? `, and ${formatCount(count - 1)} more` : ''})`,
      );
      if (named.length < sorts.size) items.push(`and ${countOf(sorts.size - named.length, 'other sort')}`);
      return `${fate}: ${items.join(', ')}`;
    });
  }
}
