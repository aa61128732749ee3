import { nameOfFunction } from '../describe/chain.js';
import { withLazyMethods } from '../describe/index.js';
import type { Slot, View } from '../describe/view.js';
import type { Arrangement, Change, Differences, Outline } from '../explorer/source.js';
import type { SignatureReader } from '../signatures/index.js';
import { Filter } from './filter.js';
import { bisect, Listing, type Spot } from './listing.js';
import { identityOf, Snapshot, shortSpots } from './snapshot.js';

/** Something to open: how to read it, and how the user would name it. */
export interface Target {
  name: string;
  /** The expression that gives it. */
  path: string | undefined;
  read(arrangement: Arrangement): View;
}

const MOST_COMPARED_MATCHES = 100;

/** The summary of an ordinary object would only repeat the list under it. */
function titleOf({ kind, type, size, text, summary }: View): string {
  if (size !== undefined) return `${type}(${size})`;
  return (kind === 'object' && !text) || kind === 'module' ? 'members' : summary;
}

/** One opened value, as it is now arranged. */
export class Opened {
  readonly target: Target;
  listing: Listing;
  filter: Filter;
  /** Set when something was edited since the value was read. */
  isStale = false;
  readonly #reader: SignatureReader;
  #arrangement: Arrangement;
  #snapshot: Snapshot;
  /** From before the last refresh. */
  #earlier: Snapshot | undefined;

  constructor(target: Target, arrangement: Arrangement, reader: SignatureReader) {
    this.target = target;
    this.#reader = reader;
    this.#arrangement = arrangement;
    this.listing = this.#list(target.read(arrangement));
    this.filter = new Filter(this.listing, arrangement.filter);
    this.#snapshot = new Snapshot(this.listing);
  }

  outline(): Omit<Outline, 'handle' | 'isLoadingTypes'> {
    const { view, parts, grid } = this.listing;
    const { kind, type, size, callable } = view;
    const chain = view.chain.map(({ name }) => ({ name }));
    return {
      name: this.target.name,
      heading: { kind, type, size, chain, name: callable && nameOfFunction(callable) },
      title: titleOf(view),
      sections: parts
        .map((part) => ({
          kind: part.kind,
          title: part.title,
          total: this.filter.countIn(part),
          nameWidth: part.nameWidth,
        }))
        .filter(({ total }) => total > 0),
      grid: grid && { rows: grid.totalRows, columns: grid.totalColumns },
      folded: view.folded.reduce((sum, { attributes, methods }) => sum + attributes + methods, 0),
      progress: this.filter.progress,
      hasMoreMatches: this.filter.isCut,
    };
  }

  /** Returns where the item at `index` then stands. A new filter starts at its best match. */
  arrange(arrangement: Arrangement, index: number): number {
    const before = this.#arrangement;
    const isNewFilter = arrangement.filter !== before.filter;
    const found = this.#following(index, () => {
      this.#arrangement = arrangement;
      if (arrangement.all !== before.all || arrangement.forcesTable !== before.forcesTable) this.#read(undefined);
      else if (this.isStale) this.#read(this.#snapshot);
      else if (!isNewFilter && this.#hasNewMethods()) this.#start(this.listing.view, undefined);
      else if (arrangement.width !== before.width) this.#relist(this.listing.view);
      else if (isNewFilter) this.filter = new Filter(this.listing, arrangement.filter);
    });
    return isNewFilter && arrangement.filter ? this.#bestMatch() : found;
  }

  refresh(index: number): Differences & { index: number } {
    const earlier = this.#snapshot;
    const found = this.#following(index, () => this.#read(earlier));
    return { ...earlier.differences(this.listing, this.#snapshot), index: found };
  }

  /** Notes that a slot is on the screen, and tells how the last refresh found it. */
  show(spot: Spot, slot: Slot): Change | undefined {
    this.#snapshot.note(spot, slot, true);
    return this.#earlier?.changeOf(spot, slot);
  }

  /** Counts in the entries if there are any, and otherwise in the section of `index`. A negative position counts back. */
  locate(index: number, position: number): number {
    const { parts, view } = this.listing;
    const title = this.filter.spotOf(index)?.title;
    const part = parts.find(({ kind }) => kind === 'entries') ?? parts.find((other) => other.title === title);
    if (!part) return index;
    const { slots } = part;
    const spot = { title: part.title, position: position < 0 ? slots.total + position : position };
    if (view.kind === 'array' && part.kind === 'entries' && position >= 0) {
      // A sparse array lists only its filled places.
      spot.position = bisect(slots.total, (entry) => Number(slots.slice(entry, entry + 1)[0]?.name) < position);
    }
    return this.filter.countIn(part) > 0 ? this.filter.indexOf(spot) : index;
  }

  /** The member with just the filter's name, or else the first. */
  #bestMatch(): number {
    for (let index = 0; index < MOST_COMPARED_MATCHES; index++) {
      const spot = this.filter.spotOf(index);
      if (spot && this.listing.slotAt(spot)?.name === this.filter.text) return index;
    }
    return 0;
  }

  #list(view: View): Listing {
    return new Listing(withLazyMethods(view, this.#reader), this.target.name, this.#arrangement.width);
  }

  #relist(view: View): void {
    this.listing = this.#list(view);
    this.filter = new Filter(this.listing, this.#arrangement.filter);
  }

  /** True when declarations have come that show some of the getters to be methods. */
  #hasNewMethods(): boolean {
    return withLazyMethods(this.listing.view, this.#reader) !== this.listing.view;
  }

  #read(earlier: Snapshot | undefined): void {
    this.#start(this.target.read(this.#arrangement), earlier);
  }

  #start(view: View, earlier: Snapshot | undefined): void {
    this.#relist(view);
    this.#earlier = earlier;
    this.#snapshot = new Snapshot(this.listing);
    this.isStale = false;
  }

  /** Makes a change, and finds the member that was at `index` again. */
  #following(index: number, change: () => void): number {
    const { listing } = this;
    const spot = this.filter.spotOf(index);
    const slot = spot && listing.slotAt(spot);
    change();
    if (!spot || !slot) return 0;
    const identity = identityOf(spot, slot);
    const isSame = (other: Spot): boolean => {
      const candidate = this.listing.slotAt(other);
      return candidate !== undefined && identityOf(other, candidate) === identity;
    };
    return this.filter.indexOf(isSame(spot) ? spot : (shortSpots(this.listing).find(isSame) ?? spot));
  }
}
