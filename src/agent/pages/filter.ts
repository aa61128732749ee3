import { types } from 'node:util';
import { previewOf } from '../describe/index.js';
import { lengthOf } from '../describe/intrinsics.js';
import { isList } from '../describe/viewers/list.js';
import { enumerableNames, isObject, ownValue } from '../inspector/reflect.js';
import type { Part, Shown } from './part.js';

export type Matcher = (candidate: string) => boolean;

const BATCH = 50;
/** A list this short is filtered in one go, so that keys typed after the filter act on its whole result. */
const LONGEST_AT_ONCE = 5_000;
const MS_FOR_A_SCAN = 12;
const MOST_MATCHES = 5_000_000;
const MOST_SEARCHED_COLUMNS = 2_000;
const LONGEST_SEARCHED_TEXT = 100_000;
const SEARCHED_PREVIEW = 400;

/** Ignores case unless the text has a capital. */
export function matcherOf(text: string): Matcher {
  if (text !== text.toLowerCase()) return (candidate) => candidate.includes(text);
  return (candidate) => candidate.toLowerCase().includes(text);
}

/** What a text is looked for in. */
export function searchedText(value: unknown): string {
  if (typeof value === 'string') return value.slice(0, LONGEST_SEARCHED_TEXT);
  if (value === undefined) return '';
  return isObject(value) || typeof value === 'bigint' ? previewOf(value, SEARCHED_PREVIEW) : String(value);
}

function rowMatches(row: unknown, matches: Matcher): boolean {
  if (!isObject(row) || types.isProxy(row) || types.isNativeError(row)) return matches(searchedText(row));
  const keys = isList(row) ? undefined : enumerableNames(row);
  const columns = Math.min(keys?.length ?? lengthOf(row), MOST_SEARCHED_COLUMNS);
  for (let column = 0; column < columns; column++) {
    if (matches(searchedText(ownValue(row, keys?.[column] ?? column)))) return true;
  }
  return false;
}

/** A member matches by its name or its primitive value, an entry by its preview, and a table's row by its cells. */
function memberMatches(section: Part, offset: number, matches: Matcher): boolean {
  const { name, value } = section.storedAt(offset);
  if (matches(name)) return true;
  if (section.kind !== 'entries') return !isObject(value) && matches(searchedText(value));
  return section.view.grid ? rowMatches(section.view.grid.dataIn(value), matches) : matches(searchedText(value));
}

interface Scan {
  order: readonly number[] | undefined;
  total: number;
  searched: number;
  found: number[];
}

/** Narrows what sections show to the members that match a text, a slice of time at a go. */
export class Filter {
  readonly text: string;
  readonly #unfiltered: Shown;
  readonly #scans = new Map<Part, Scan>();

  constructor(sections: Part[], unfiltered: Shown, text: string) {
    this.text = text;
    this.#unfiltered = unfiltered;
    for (const section of text ? sections : []) {
      const order = unfiltered(section);
      const total = section.kind === 'notes' ? 0 : (order?.length ?? section.slots.total);
      this.#scans.set(section, { order, total, searched: 0, found: [] });
    }
    this.scan();
  }

  readonly shown: Shown = (section) => this.#scans.get(section)?.found ?? this.#unfiltered(section);

  /** True when it gave up, for having found more than it can keep. */
  get isCut(): boolean {
    return [...this.#scans.values()].some(({ found }) => found.length >= MOST_MATCHES);
  }

  /** Undefined once every member has been searched. */
  get progress(): number | undefined {
    const scans = [...this.#scans.values()];
    const searched = scans.reduce((sum, scan) => sum + scan.searched, 0);
    const total = scans.reduce((sum, scan) => sum + scan.total, 0);
    return searched < total && !this.isCut ? searched / total : undefined;
  }

  scan(): void {
    const matches = matcherOf(this.text);
    const deadline = Date.now() + MS_FOR_A_SCAN;
    for (const [section, scan] of this.#scans) {
      const { order, total, found } = scan;
      while (scan.searched < total && found.length < MOST_MATCHES) {
        const offset = order?.[scan.searched] ?? scan.searched;
        if (memberMatches(section, offset, matches)) found.push(offset);
        scan.searched++;
        if (total > LONGEST_AT_ONCE && scan.searched % BATCH === 0 && Date.now() >= deadline) return;
      }
    }
  }
}
