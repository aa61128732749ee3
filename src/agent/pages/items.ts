import type { Cells, Item, Range } from '../../protocol/pages.js';
import { attributeOf, methodOf } from '../describe/index.js';
import { resultOf } from '../describe/slots.js';
import type { Slot } from '../describe/view.js';
import type { SignatureReader } from '../signatures/index.js';
import type { Opened } from './opened.js';
import { type Position, slotAt, trailOf } from './part.js';
import { isContainer } from './tree.js';

const CELL_WIDTH = 40;

function numbersIn({ start, end }: Range): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);
}

function positionsIn({ rows }: Opened, range: Range): Position[] {
  return numbersIn(range).flatMap((index) => rows.positionAt(index) ?? []);
}

export function lineOf(slot: Slot): string {
  return String(resultOf(slot.read()) ?? '');
}

/** Turns slots into the items on the screen, each once. */
export class Items {
  readonly #reader: SignatureReader;
  readonly #made = new WeakMap<Slot, Item>();

  constructor(reader: SignatureReader) {
    this.#reader = reader;
  }

  list(opened: Opened, range: Range): Item[] {
    const positions = positionsIn(opened, range);
    for (const view of new Set(positions.map(({ part }) => part.view))) view.renewBudget();
    return positions.flatMap((position) => this.#at(opened, position) ?? []);
  }

  cells(opened: Opened, range: Range, columnRange: Range): Cells {
    const { view } = opened;
    const { grid } = view;
    if (!grid) return { columns: [], rows: [] };
    view.renewBudget();
    const columns = numbersIn(columnRange);
    return {
      columns: columns.map((column) => grid.columnName(column)),
      rows: positionsIn(opened, range).map((position) => ({
        label: grid.rowName(position.offset),
        cells: columns.map((column) => {
          const item = this.#at(opened, { ...position, column });
          return item?.kind === 'attribute' ? item : null;
        }),
      })),
    };
  }

  #at(opened: Opened, position: Position): Item | undefined {
    const slot = slotAt(position);
    if (!slot) return undefined;
    const item = this.#made.get(slot) ?? this.#make(opened, position, slot);
    this.#made.set(slot, item);
    const branch = position.part.branches.get(position.offset);
    if (!branch || item.kind !== 'attribute' || !isContainer(branch.view)) return item;
    // The members stand below it, so its preview need not list them.
    const { type, size } = branch.view;
    return { ...item, attribute: { ...item.attribute, preview: size === undefined ? type : `${type}(${size})` } };
  }

  #make(opened: Opened, position: Position, slot: Slot): Item {
    const { part, column } = position;
    const depth = trailOf(position).length - 1;
    if (part.isText) return { kind: 'text', text: lineOf(slot), depth };
    const common = { depth, change: opened.noteShown(position) };
    if (part.kind === 'chain') return { kind: 'text', text: slot.name, ...common };
    const isMethod = part.kind === 'methods' || (part.kind === 'self' && part.view.callable);
    if (isMethod) return { kind: 'method', method: methodOf(slot, this.#reader), ...common };
    return {
      kind: 'attribute',
      attribute: attributeOf(slot, column === undefined ? undefined : CELL_WIDTH),
      ...common,
    };
  }
}
