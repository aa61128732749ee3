import { attributeOf, methodOf } from '../describe/index.js';
import type { Slot } from '../describe/view.js';
import type { Cells, Item, Range } from '../explorer/source.js';
import type { SignatureReader } from '../signatures/index.js';
import type { Spot } from './listing.js';
import type { Opened } from './opened.js';

const CELL_WIDTH = 40;

function numbersIn({ start, end }: Range): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);
}

export function lineOf(slot: Slot): string {
  const reading = slot.read();
  return reading.state === 'value' ? String(reading.value) : '';
}

/** Turns slots into the items on the screen, each once. */
export class Items {
  readonly #reader: SignatureReader;
  #made = new WeakMap<Slot, Item>();

  constructor(reader: SignatureReader) {
    this.#reader = reader;
  }

  forget(): void {
    this.#made = new WeakMap();
  }

  list(opened: Opened, range: Range): Item[] {
    opened.listing.view.renewBudget();
    return numbersIn(range).flatMap((index) => {
      const spot = opened.filter.spotOf(index);
      return (spot && this.#at(opened, spot)) ?? [];
    });
  }

  cells(opened: Opened, range: Range, columnRange: Range): Cells {
    const { grid, view } = opened.listing;
    if (!grid) return { columns: [], rows: [] };
    view.renewBudget();
    const columns = numbersIn(columnRange);
    const spots = numbersIn(range).flatMap((index) => opened.filter.spotOf(index) ?? []);
    return {
      columns: columns.map((column) => grid.columnName(column)),
      rows: spots.map((spot) => ({
        label: grid.rowName(spot.position),
        cells: columns.map((column) => {
          const item = this.#at(opened, { ...spot, column });
          return item?.kind === 'attribute' ? item : null;
        }),
      })),
    };
  }

  #at(opened: Opened, spot: Spot): Item | undefined {
    const slot = opened.listing.slotAt(spot);
    if (!slot) return undefined;
    const item = this.#made.get(slot) ?? this.#make(opened, spot, slot);
    this.#made.set(slot, item);
    return item;
  }

  #make(opened: Opened, spot: Spot, slot: Slot): Item {
    const { listing } = opened;
    const kind = listing.part(spot.title)?.kind;
    if (kind === 'text' || kind === 'notes') return { kind: 'text', text: lineOf(slot) };
    const change = opened.show(spot, slot);
    if (kind === 'chain') return { kind: 'text', text: slot.name, change };
    const isMethod = kind === 'methods' || (kind === 'self' && listing.view.callable);
    if (isMethod) return { kind: 'method', method: methodOf(slot, this.#reader), change };
    return {
      kind: 'attribute',
      attribute: attributeOf(slot, spot.column === undefined ? undefined : CELL_WIDTH),
      change,
    };
  }
}
