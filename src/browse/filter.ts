import { bisect, type Listing, type Spot } from './listing.js';
import { testFor } from './matching.js';
import type { Part } from './parts.js';

const BATCH = 50;
/** A list this short is filtered in one go, so that keys typed after the filter act on its whole result. */
const LONGEST_AT_ONCE = 5_000;
const MS_FOR_A_SCAN = 12;
const MOST_MATCHES = 5_000_000;

interface Search {
  part: Part;
  test(position: number): boolean;
  searched: number;
  found: number[];
}

/** The members of a listing that match a text, found a slice of time at a go. With no text, all of them. */
export class Filter {
  readonly text: string;
  readonly #listing: Listing;
  readonly #searches: Search[];

  constructor(listing: Listing, text: string) {
    this.text = text;
    this.#listing = listing;
    const parts = text ? listing.parts.filter(({ kind }) => kind !== 'notes') : [];
    this.#searches = parts.map((part) => ({ part, test: testFor(listing, part, text), searched: 0, found: [] }));
    this.scan();
  }

  /** True when it gave up, for having found more than it can keep. */
  get isCut(): boolean {
    return this.#searches.some(({ found }) => found.length >= MOST_MATCHES);
  }

  /** Undefined once every member has been searched. */
  get progress(): number | undefined {
    if (this.isCut) return undefined;
    const searched = this.#searches.reduce((sum, search) => sum + search.searched, 0);
    const total = this.#searches.reduce((sum, { part }) => sum + part.slots.total, 0);
    return searched < total ? searched / total : undefined;
  }

  scan(): void {
    const deadline = Date.now() + MS_FOR_A_SCAN;
    for (const search of this.#searches) {
      const { part, test, found } = search;
      const { total } = part.slots;
      while (search.searched < total && found.length < MOST_MATCHES) {
        if (test(search.searched)) found.push(search.searched);
        search.searched++;
        if (total > LONGEST_AT_ONCE && search.searched % BATCH === 0 && Date.now() >= deadline) return;
      }
    }
  }

  countIn(part: Part): number {
    return this.text ? this.#foundIn(part).length : part.slots.total;
  }

  spotOf(index: number): Spot | undefined {
    let offset = index;
    for (const part of this.#listing.parts) {
      const count = this.countIn(part);
      if (offset < count) return { title: part.title, position: this.#foundIn(part)[offset] ?? offset };
      offset -= count;
    }
    return undefined;
  }

  /** The index of the item at a spot, or of the nearest in its part. 0 when the part lists nothing. */
  indexOf({ title, position }: Spot): number {
    let start = 0;
    for (const part of this.#listing.parts) {
      const count = this.countIn(part);
      if (part.title === title && count > 0) {
        const found = this.#foundIn(part);
        return start + bisect(count - 1, (offset) => (found[offset] ?? offset) < position);
      }
      start += count;
    }
    return 0;
  }

  #foundIn(part: Part): number[] {
    return this.#searches.find((search) => search.part === part)?.found ?? [];
  }
}
