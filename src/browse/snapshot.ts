import type { Slot } from '../describe/view.js';
import { isObject } from '../engine/reflect.js';
import type { Change, Differences } from '../explorer/source.js';
import { formatCount } from '../text/count.js';
import type { Listing, Spot } from './listing.js';

interface Seen {
  spot: Spot;
  value: unknown;
  /** Of an object that was on the screen. It tells of a change inside. */
  preview: string | undefined;
}

/** A part up to this long is remembered whole. Of a longer one, only what was on the screen. */
const LONGEST_REMEMBERED = 1_000;
const MOST_SEEN = 20_000;
const MOST_NAMED_REMOVALS = 20;

/** The same for the same member, wherever it has moved to. */
export function identityOf({ title }: Spot, slot: Slot): string {
  return `${title} ${slot.pathFrom?.('') ?? `${slot.owner} ${slot.name}`}`;
}

/** The spots of the members that are remembered whether or not they are shown. */
export function shortSpots({ parts }: Listing): Spot[] {
  return parts
    .filter(({ kind, slots }) => kind !== 'text' && kind !== 'notes' && slots.total <= LONGEST_REMEMBERED)
    .flatMap(({ title, slots }) => Array.from({ length: slots.total }, (_, position) => ({ title, position })));
}

/** What a listing held, for a later one to be compared with. */
export class Snapshot {
  readonly #seen = new Map<string, Seen>();
  readonly #members = new Map<string, { title: string; name: string }>();
  readonly #totals: Map<string, number>;

  constructor(listing: Listing) {
    this.#totals = new Map(listing.parts.map(({ title, slots }) => [title, slots.total]));
    for (const spot of shortSpots(listing)) {
      const slot = listing.slotAt(spot);
      if (!slot) continue;
      this.#members.set(identityOf(spot, slot), { title: spot.title, name: slot.name });
      if (!slot.run) this.note(spot, slot);
    }
  }

  note(spot: Spot, slot: Slot, isShown = false): void {
    const reading = slot.read();
    if (reading.state !== 'value') return;
    if (this.#seen.size >= MOST_SEEN) this.#seen.clear();
    const identity = identityOf(spot, slot);
    if (this.#seen.get(identity)?.preview !== undefined) return;
    const preview = isShown && isObject(reading.value) ? slot.preview() : undefined;
    this.#seen.set(identity, { spot, value: reading.value, preview });
  }

  changeOf(spot: Spot, slot: Slot): Change | undefined {
    const identity = identityOf(spot, slot);
    const seen = this.#seen.get(identity);
    if (!seen) {
      const total = this.#totals.get(spot.title) ?? 0;
      const wasListedWhole = total <= LONGEST_REMEMBERED && spot.column === undefined;
      return (wasListedWhole ? !this.#members.has(identity) : spot.position >= total) ? 'added' : undefined;
    }
    const reading = slot.read();
    if (reading.state !== 'value') return reading.state === 'threw' ? 'changed' : undefined;
    // A getter may make an equal object each time.
    const isReplaced = !Object.is(reading.value, seen.value) && !(slot.run && isObject(reading.value));
    return isReplaced || (seen.preview !== undefined && seen.preview !== slot.preview()) ? 'changed' : undefined;
  }

  /** Counts each row once, however many of its cells changed. Long parts are compared by their lengths. */
  differences(listing: Listing, later: Snapshot): Differences {
    const totalsOf = (title: string): number[] => [this, later].map((snapshot) => snapshot.#totals.get(title) ?? 0);
    const isLong = (title: string): boolean => Math.max(...totalsOf(title)) > LONGEST_REMEMBERED;
    const rows = new Map<string, Change>();
    for (const spot of [...Array.from(this.#seen.values(), (seen) => seen.spot), ...shortSpots(listing)]) {
      const slot = listing.slotAt(spot);
      const change = slot && this.changeOf(spot, slot);
      if (change) rows.set(`${spot.title} ${spot.position}`, change);
    }
    const changed = [...rows.values()].filter((change) => change === 'changed').length;
    let added = rows.size - changed;

    const gone = [...this.#members].filter(([identity, { title }]) => !later.#members.has(identity) && !isLong(title));
    const removed = gone.length > MOST_NAMED_REMOVALS ? [`${gone.length} members`] : gone.map(([, { name }]) => name);
    for (const title of [...new Set([...this.#totals.keys(), ...later.#totals.keys()])].filter(isLong)) {
      const [before = 0, after = 0] = totalsOf(title);
      if (after < before) removed.push(`${formatCount(before - after)} of the ${title.toLowerCase()}`);
      else added += after - before;
    }
    return { changed, added, removed };
  }
}
