import type { Grid, Slot, View } from '../describe/view.js';
import { widthOfText } from '../text/width.js';
import { type Part, partsOf } from './parts.js';

/** Where a slot stands in a listing when nothing is filtered out. */
export interface Spot {
  /** The title of its part. */
  title: string;
  position: number;
  column?: number;
}

const MOST_KEPT_SLOTS = 20_000;
const SAMPLED_NAMES = 200;
/** The share of a section's names that are lined up. The longest few stick out, so as not to push the rest away. */
const ALIGNED_SHARE = 0.9;
const ALWAYS_ALIGNED = 16;

function nameWidthOf({ slots, kind }: Part): number {
  if (kind === 'text' || kind === 'notes') return 0;
  const sample = slots.slice(0, SAMPLED_NAMES);
  const widths = sample.map(({ name }) => widthOfText(name)).sort((a, b) => a - b);
  const typical = widths[Math.floor(widths.length * ALIGNED_SHARE)] ?? 0;
  const widest = widths.findLast((width) => width <= Math.max(typical, ALWAYS_ALIGNED)) ?? 0;
  // Indices and numbered keys grow towards the end, which a Map would have to walk to.
  const growth = String(slots.total - 1).length - String(sample.length - 1).length;
  return widest + (/\d'?$/.test(sample.at(-1)?.name ?? '') ? growth : 0);
}

/** One reading of a value, in parts. It keeps the slots it has made, so that a getter is read once. */
export class Listing {
  readonly view: View;
  readonly parts: (Part & { nameWidth: number })[];
  /** Only a grid whose rows are the entries. */
  readonly grid: Grid | undefined;
  readonly #slots = new Map<string, Slot | undefined>();

  constructor(view: View, name: string, width: number) {
    this.view = view;
    this.parts = partsOf(view, name, width).map((part) => ({ ...part, nameWidth: nameWidthOf(part) }));
    this.grid = view.grid?.totalRows === view.entries?.total ? view.grid : undefined;
  }

  part(title: string): Part | undefined {
    return this.parts.find((part) => part.title === title);
  }

  slotAt({ title, position, column }: Spot): Slot | undefined {
    const key = `${title} ${position} ${column}`;
    if (!this.#slots.has(key)) {
      if (this.#slots.size >= MOST_KEPT_SLOTS) this.#slots.clear();
      const slots = this.part(title)?.slots;
      if (!slots || position >= slots.total || (column ?? -1) >= (this.grid?.totalColumns ?? 0)) return undefined;
      this.#slots.set(
        key,
        column === undefined ? slots.slice(position, position + 1)[0] : this.grid?.cell(position, column),
      );
    }
    return this.#slots.get(key);
  }
}

/** The first of `count` positions that is not too low, or `count`. */
export function bisect(count: number, isTooLow: (position: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isTooLow(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
