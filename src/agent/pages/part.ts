import type { Section } from '../../protocol/pages.js';
import { widthOfText } from '../../text/width.js';
import { lengthOf } from '../describe/intrinsics.js';
import { resultOf } from '../describe/slots.js';
import type { Slot, SlotList, View } from '../describe/view.js';
import { isList } from '../describe/viewers/list.js';
import { ownValue } from '../inspector/reflect.js';

/** Where a slot stands when nothing is filtered or sorted. With `column` it is one cell of a table's row. */
export interface Position {
  part: Part;
  offset: number;
  column?: number;
}

/** A part up to this long is remembered and searched whole. Of a longer one, only what has been on the screen. */
export const LONGEST_SHORT_PART = 1_000;

const MOST_KEPT_SLOTS = 20_000;
const SAMPLED_NAMES = 200;
/** The share of a section's names that are lined up. The longest few stick out, so as not to push the rest away. */
const ALIGNED_SHARE = 0.9;
const ALWAYS_ALIGNED = 16;

/** A run of slots: a section of the list, or the members of a member that is open in place, which is a branch. */
export class Part {
  readonly kind: Section['kind'];
  /** A section's heading. It names the same part in a later reading of the value. */
  readonly title: string;
  readonly slots: SlotList;
  readonly view: View;
  /** The member that a branch grows from. */
  readonly parent: Position | undefined;
  /** By the offset of their member. */
  readonly branches = new Map<number, Part>();
  /** The array whose elements are the first slots. */
  readonly #array: { list: object; length: number } | undefined;
  readonly #kept = new Map<string, Slot | undefined>();
  #nameWidth: number | undefined;

  constructor(view: View, { kind, title, slots }: Pick<Part, 'kind' | 'title' | 'slots'>, parent?: Position) {
    this.kind = kind;
    this.title = title;
    this.slots = slots;
    this.view = view;
    this.parent = parent;
    const { value: list, entries } = view;
    const isArray = kind === 'entries' && isList(list) && lengthOf(list) === entries?.total;
    this.#array = isArray ? { list, length: lengthOf(list) } : undefined;
  }

  get isText(): boolean {
    return this.kind === 'text' || this.kind === 'notes';
  }

  get nameWidth(): number {
    this.#nameWidth ??= this.isText ? 0 : nameWidthOf(this.slots);
    return this.#nameWidth;
  }

  /** The slot is kept, so that a getter is read once. */
  slotAt(offset: number, column?: number): Slot | undefined {
    const key = `${offset} ${column}`;
    if (!this.#kept.has(key)) {
      const { grid } = this.view;
      if (offset >= this.slots.total || (column ?? -1) >= (grid?.totalColumns ?? 0)) return undefined;
      if (this.#kept.size >= MOST_KEPT_SLOTS) this.#kept.clear();
      const slots = column === undefined ? this.slots.slice(offset, offset + 1) : grid?.cells(offset, [column]);
      this.#kept.set(key, slots?.[0]);
    }
    return this.#kept.get(key);
  }

  /** A member's name and value, for work that goes through millions. It runs no getter, and an index is no name. */
  storedAt(offset: number): { name: string; value: unknown } {
    if (this.#array && offset < this.#array.length) return { name: '', value: ownValue(this.#array.list, offset) };
    const [slot] = this.slots.slice(offset, offset + 1);
    const isIndexed = this.kind === 'entries' && slot?.name === String(offset) && this.view.kind !== 'map';
    return { name: isIndexed ? '' : (slot?.name ?? ''), value: slot?.run ? undefined : resultOf(slot?.read()) };
  }

  /** Where the member that stood at `earlier`, in another reading of the value, stands in this part. */
  offsetOf(earlier: Position): number | undefined {
    const identity = identityOf(earlier);
    const isSame = (offset: number): boolean => identityOf({ part: this, offset }) === identity;
    return isSame(earlier.offset) ? earlier.offset : this.shortOffsets().find(isSame);
  }

  /** Every offset of a short part, and none of a long one. */
  shortOffsets(): number[] {
    return this.isText || this.slots.total > LONGEST_SHORT_PART ? [] : [...Array(this.slots.total).keys()];
  }
}

function nameWidthOf(slots: SlotList): number {
  const sample = slots.slice(0, SAMPLED_NAMES);
  const widths = sample.map(({ name }) => widthOfText(name)).sort((a, b) => a - b);
  const typical = widths[Math.floor(widths.length * ALIGNED_SHARE)] ?? 0;
  const widest = widths.findLast((width) => width <= Math.max(typical, ALWAYS_ALIGNED)) ?? 0;
  // Indices and numbered keys grow towards the end, which a Map would have to walk to.
  const growth = String(slots.total - 1).length - String(sample.length - 1).length;
  return widest + (/\d'?$/.test(sample.at(-1)?.name ?? '') ? growth : 0);
}

export function slotAt({ part, offset, column }: Position): Slot | undefined {
  return part.slotAt(offset, column);
}

/** The same for the same member, wherever it has moved to. */
export function identityOf(position: Position): string {
  const slot = slotAt(position);
  return `${position.part.title} ${slot?.pathFrom?.('') ?? `${slot?.owner} ${slot?.name}`}`;
}

/** The members that lead to a position, from a section down to the position itself. */
export function trailOf(position: Position): Position[] {
  const { parent } = position.part;
  return parent ? [...trailOf(parent), position] : [position];
}

/** These parts, and all the branches that are open below them. */
export function withBranches(parts: Part[]): Part[] {
  return parts.flatMap((part) => [part, ...withBranches([...part.branches.values()])]);
}

/** The offsets that a section shows, in their order. Undefined for all of them, as they are. */
export type Shown = (section: Part) => readonly number[] | undefined;

interface OpenMember {
  /** Its place among the members that its part shows. */
  rank: number;
  branch: Part;
  rows: number;
}

/** Numbers the rows of a list through its sections and branches. It holds until one of them changes. */
export class Rows {
  readonly sections: Part[];
  readonly #shown: Shown;
  readonly #open = new Map<Part, OpenMember[]>();

  constructor(sections: Part[], shown: Shown) {
    this.sections = sections;
    this.#shown = shown;
  }

  /** How many members a part shows, those of its branches aside. */
  membersIn(part: Part): number {
    return this.#orderOf(part)?.length ?? part.slots.total;
  }

  rowsIn(part: Part): number {
    return this.#openIn(part).reduce((sum, { rows }) => sum + rows, this.membersIn(part));
  }

  offsetAt(part: Part, rank: number): number {
    return this.#orderOf(part)?.[rank] ?? rank;
  }

  /** The place of a member among those that its part shows, or else of the nearest. */
  rankOf({ part, offset }: Position): number {
    const order = this.#orderOf(part);
    const exact = order ? order.indexOf(offset) : Math.max(0, offset);
    const rank = exact < 0 && order ? order.findIndex((other) => other > offset) : exact;
    const last = this.membersIn(part) - 1;
    return rank < 0 ? last : Math.min(rank, last);
  }

  positionAt(index: number): Position | undefined {
    let row = index;
    for (const section of this.sections) {
      const rows = this.rowsIn(section);
      if (row < rows) return this.#positionIn(section, row);
      row -= rows;
    }
    return undefined;
  }

  /** 0 when the position's part shows nothing. */
  indexOf(position: Position): number {
    const { part } = position;
    if (this.membersIn(part) === 0) return 0;
    const rank = this.rankOf(position);
    const start = part.parent
      ? this.indexOf(part.parent) + 1
      : this.sections.slice(0, this.sections.indexOf(part)).reduce((sum, section) => sum + this.rowsIn(section), 0);
    return this.#openIn(part).reduce((sum, open) => (open.rank < rank ? sum + open.rows : sum), start + rank);
  }

  #positionIn(part: Part, row: number): Position {
    let rank = row;
    for (const open of this.#openIn(part)) {
      if (rank <= open.rank) break;
      if (rank <= open.rank + open.rows) return this.#positionIn(open.branch, rank - open.rank - 1);
      rank -= open.rows;
    }
    return { part, offset: this.offsetAt(part, rank) };
  }

  #orderOf(part: Part): readonly number[] | undefined {
    return part.parent ? undefined : this.#shown(part);
  }

  #openIn(part: Part): OpenMember[] {
    let open = this.#open.get(part);
    if (!open) {
      const { branches } = part;
      const order = branches.size > 0 ? this.#orderOf(part) : undefined;
      const ranks = order ? [] : [...branches.keys()].sort((a, b) => a - b);
      order?.forEach((offset, rank) => void (branches.has(offset) && ranks.push(rank)));
      open = ranks.map((rank) => {
        const branch = branches.get(this.offsetAt(part, rank)) as Part;
        return { rank, branch, rows: this.rowsIn(branch) };
      });
      this.#open.set(part, open);
    }
    return open;
  }
}
