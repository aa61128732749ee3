import type { Change, Differences } from '../../protocol/pages.js';
import { formatCount } from '../../text/count.js';
import { isObject } from '../inspector/reflect.js';
import { identityOf, LONGEST_SHORT_PART, type Part, type Position, slotAt } from './part.js';

interface Seen {
  position: Position;
  value: unknown;
  /** Of an object that was on the screen. It tells of a change inside. */
  preview: string | undefined;
}

const MOST_SEEN = 50_000;
const MOST_NAMED_REMOVALS = 20;

function shortPositions(part: Part): Position[] {
  return part.shortOffsets().map((offset) => ({ part, offset }));
}

/** What one reading of a value held, for a later one to be compared with. */
export class Snapshot {
  readonly #parts = new Map<string, Part>();
  readonly #members = new Map<string, Position>();
  readonly #seen = new Map<string, Seen>();

  /** Remembers the parts that it does not have yet. */
  add(parts: Part[]): void {
    for (const part of parts) {
      if (this.#parts.has(part.title)) continue;
      this.#parts.set(part.title, part);
      for (const position of shortPositions(part)) {
        this.#members.set(identityOf(position), position);
        if (!slotAt(position)?.run) this.note(position);
      }
    }
  }

  note(position: Position, isShown = false): void {
    const slot = slotAt(position);
    const reading = slot?.read();
    if (reading?.state !== 'value') return;
    if (this.#seen.size >= MOST_SEEN) this.#seen.clear();
    const identity = identityOf(position);
    if (this.#seen.get(identity)?.preview !== undefined) return;
    const preview = isShown && isObject(reading.value) ? slot?.preview() : undefined;
    this.#seen.set(identity, { position, value: reading.value, preview });
  }

  /** How a member of a later reading differs. */
  changeOf(position: Position): Change | undefined {
    const { part, offset, column } = position;
    const slot = slotAt(position);
    const identity = identityOf(position);
    const seen = this.#seen.get(identity);
    if (!slot || (part.parent && !this.#parts.has(part.title))) return undefined;
    if (!seen) {
      const total = this.#totalOf(part.title);
      const wasListedWhole = total <= LONGEST_SHORT_PART && column === undefined;
      return (wasListedWhole ? !this.#members.has(identity) : offset >= total) ? 'added' : undefined;
    }
    const reading = slot.read();
    if (reading.state !== 'value') return reading.state === 'threw' ? 'changed' : undefined;
    // A getter may make an equal object each time.
    const isReplaced = !Object.is(reading.value, seen.value) && !(slot.run && isObject(reading.value));
    return isReplaced || (seen.preview !== undefined && seen.preview !== slot.preview()) ? 'changed' : undefined;
  }

  /** Counts each row once, however many of its cells changed. Long parts are compared by their lengths. */
  differences(later: Snapshot): Differences {
    const seen = [...this.#seen.values()].flatMap(({ position }) => {
      const part = later.#parts.get(position.part.title);
      return part ? [{ ...position, part }] : [];
    });
    const rows = new Map<string, Change>();
    for (const position of [...seen, ...later.#members.values()]) {
      const change = this.changeOf(position);
      if (change) rows.set(`${position.part.title} ${position.offset}`, change);
    }
    const changed = [...rows.values()].filter((change) => change === 'changed').length;
    let added = rows.size - changed;

    // A branch that is open in only one of the readings has nothing to be compared with.
    const isCompared = ({ parent, title }: Part): boolean =>
      !parent || (this.#parts.has(title) && later.#parts.has(title));
    const isLong = ({ title }: Part): boolean =>
      Math.max(this.#totalOf(title), later.#totalOf(title)) > LONGEST_SHORT_PART;
    const gone = [...this.#members]
      .filter(([identity, { part }]) => !later.#members.has(identity) && isCompared(part) && !isLong(part))
      .map(([, position]) => slotAt(position)?.name ?? '');
    const removed = gone.length > MOST_NAMED_REMOVALS ? [`${gone.length} members`] : gone;
    for (const part of new Map([...this.#parts, ...later.#parts]).values()) {
      const growth = isCompared(part) && isLong(part) ? later.#totalOf(part.title) - this.#totalOf(part.title) : 0;
      if (growth < 0)
        removed.push(`${formatCount(-growth)} of the ${part.parent ? part.kind : part.title.toLowerCase()}`);
      else added += growth;
    }
    return { changed, added, removed };
  }

  #totalOf(title: string): number {
    return this.#parts.get(title)?.slots.total ?? 0;
  }
}
