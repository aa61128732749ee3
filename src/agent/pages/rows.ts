import type { Part, Position } from './part.js';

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
