import type { Slot } from '../describe/view.js';
import { isObject } from '../engine/reflect.js';
import { bisect, type Listing, type Spot } from './listing.js';
import type { Part } from './parts.js';

const BATCH = 200;
/** A list this short is filtered in one go, so that keys typed after the filter act on its whole result. */
const LONGEST_AT_ONCE = 5_000;
const MS_FOR_A_SCAN = 12;
const MOST_SEARCHED_COLUMNS = 200;
const LONGEST_SEARCHED_TEXT = 100_000;
const SEARCHED_PREVIEW = 400;

/** Ignores case unless the text has a capital. */
function matcherOf(text: string): (candidate: string) => boolean {
  if (text !== text.toLowerCase()) return (candidate) => candidate.includes(text);
  return (candidate) => candidate.toLowerCase().includes(text);
}

/** No getter is run for a search. An object is searched by its preview, and only where `isData`. */
function contentOf(slot: Slot | undefined, isData: boolean): string {
  const reading = slot?.run ? undefined : slot?.read();
  if (!slot || reading?.state !== 'value') return '';
  const { value } = reading;
  if (typeof value === 'string') return value.slice(0, LONGEST_SEARCHED_TEXT);
  if (typeof value === 'number') return String(value);
  return isObject(value) && !isData ? '' : slot.preview(SEARCHED_PREVIEW);
}

/** The members of a listing that match a text, found a slice of time at a go. With no text, all of them. */
export class Filter {
  readonly text: string;
  readonly #listing: Listing;
  readonly #matches: (candidate: string) => boolean;
  readonly #searches: { part: Part; searched: number; found: number[] }[];

  constructor(listing: Listing, text: string) {
    this.text = text;
    this.#listing = listing;
    this.#matches = matcherOf(text);
    const parts = text ? listing.parts.filter(({ kind }) => kind !== 'notes') : [];
    this.#searches = parts.map((part) => ({ part, searched: 0, found: [] }));
    this.scan();
  }

  /** Undefined once every member has been searched. */
  get progress(): number | undefined {
    const searched = this.#searches.reduce((sum, search) => sum + search.searched, 0);
    const total = this.#searches.reduce((sum, { part }) => sum + part.slots.total, 0);
    return searched < total ? searched / total : undefined;
  }

  scan(): void {
    const deadline = Date.now() + MS_FOR_A_SCAN;
    this.#listing.view.renewBudget();
    for (const search of this.#searches) {
      const { part, found } = search;
      const { total } = part.slots;
      while (search.searched < total) {
        const start = search.searched;
        search.searched = Math.min(total, start + BATCH);
        for (const [offset, slot] of part.slots.slice(start, search.searched).entries()) {
          if (this.#accepts(part, slot, start + offset)) found.push(start + offset);
        }
        if (total > LONGEST_AT_ONCE && Date.now() >= deadline) return;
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

  #accepts({ kind }: Part, slot: Slot, position: number): boolean {
    const { grid, view } = this.#listing;
    const isEntry = kind === 'entries';
    // An index is not a name: a search for 7 is after the values.
    if ((!isEntry || view.kind === 'map') && this.#matches(slot.name)) return true;
    if (!isEntry || !grid) return this.#matches(contentOf(slot, isEntry));
    for (let column = 0; column < Math.min(grid.totalColumns, MOST_SEARCHED_COLUMNS); column++) {
      if (this.#matches(contentOf(grid.cell(position, column), true))) return true;
    }
    return false;
  }
}
