import type { Arrangement, Change, Differences, Found, Outline, Search, Unfolding } from '../../protocol/pages.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { formatCount } from '../../text/count.js';
import { nameOfFunction } from '../describe/chain.js';
import { withLazyMethods } from '../describe/index.js';
import type { View } from '../describe/view.js';
import type { SignatureReader } from '../signatures/index.js';
import type { Workspace } from '../workspace.js';
import { Filter } from './filter.js';
import { identityOf, type Part, type Position, Rows, slotAt, trailOf, withBranches } from './part.js';
import { addressOf, compareAddresses, findMatches, type Matches } from './search.js';
import { sectionsOf } from './sections.js';
import { Snapshot } from './snapshot.js';
import { type Order, orderOf } from './table.js';
import type { Target } from './targets.js';
import { openBranch, openToDepth, reopenBranches } from './tree.js';

const MOST_COMPARED_MATCHES = 100;
/** How long a change stays marked while the value is watched. */
const MARK_MS = 2_000;
const DATA: Part['kind'][] = ['entries', 'attributes', 'internals'];

/** The summary of an ordinary object would only repeat the list under it. */
function titleOf({ kind, type, size, text, summary, selfView, entries, grid }: View): string {
  const sized = size === undefined ? type : `${type}(${size})${grid?.rowType ? ` of ${grid.rowType}` : ''}`;
  if (selfView && entries)
    return `${sized}${selfView.total ? `, the first ${formatCount(entries.total)}` : ''} from ${selfView.source}`;
  if (size !== undefined) return sized;
  return (kind === 'object' && !text) || kind === 'module' ? 'members' : summary;
}

function entriesIn(sections: Part[]): Part | undefined {
  return sections.find(({ kind }) => kind === 'entries');
}

/** The first of `count` offsets that is not too low, or `count`. */
function bisect(count: number, isTooLow: (offset: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isTooLow(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One opened value, as it is now arranged. Methods that change its rows return the selected row's new index. */
export class Opened {
  readonly target: Target;
  view: View;
  rows!: Rows;
  /** Set when something was edited since the value was read. */
  isStale = false;
  readonly #workspace: Workspace;
  readonly #reader: SignatureReader;
  #arrangement: Arrangement;
  #order: Order | undefined;
  #filter!: Filter;
  #snapshot = new Snapshot();
  /** From before the last refresh. */
  #earlier: Snapshot | undefined;
  /** While the value is watched: its recent changes, which outlast the refresh that found them. */
  #marks: Map<string, { change: Change; until: number }> | undefined;
  #search: (Matches & { text: string; current: number; index: number }) | undefined;

  constructor(target: Target, arrangement: Arrangement, workspace: Workspace, reader: SignatureReader) {
    this.target = target;
    this.#workspace = workspace;
    this.#reader = reader;
    this.#arrangement = arrangement;
    this.view = withLazyMethods(target.read(arrangement), reader);
    this.#show(sectionsOf(this.view, target.name, arrangement.width));
  }

  get entries(): Part | undefined {
    return entriesIn(this.rows.sections);
  }

  outline(): Omit<Outline, 'handle' | 'isLoadingTypes'> {
    const { view, rows } = this;
    const { kind, type, size, callable, grid } = view;
    const chain = view.chain.map(({ name }) => ({ name }));
    const isTable = grid && grid.totalRows === view.entries?.total;
    return {
      name: this.target.name,
      heading: { kind, type, size, chain, name: callable && nameOfFunction(callable) },
      title: titleOf(view),
      isSelfDescribed: view.selfView !== undefined,
      sections: rows.sections
        .filter((section) => rows.membersIn(section) > 0)
        .map((section) => ({
          kind: section.kind,
          title: section.title,
          total: rows.rowsIn(section),
          members: rows.membersIn(section),
          nameWidth: section.nameWidth,
        })),
      grid: isTable ? { kind: grid.kind, rows: grid.totalRows, columns: grid.totalColumns } : undefined,
      folded: view.folded.reduce((sum, { attributes, methods }) => sum + attributes + methods, 0),
      progress: this.#filter.progress,
      hasMoreMatches: this.#filter.isCut,
      rowsThatThrew: this.#order?.threw ?? 0,
      isFollowed: this.target.isFollowed,
    };
  }

  /** A new filter starts at its best match, and a new order at its first row. */
  *arrange(arrangement: Arrangement, index: number): Steps<number> {
    const before = this.#arrangement;
    const differs = (...keys: (keyof Arrangement)[]): boolean =>
      keys.some((key) => JSON.stringify(arrangement[key]) !== JSON.stringify(before[key]));
    const hasOtherMembers = differs('all', 'forcesTable');
    const read = hasOtherMembers || this.isStale ? this.target.read(arrangement) : this.view;
    // Declarations may have come that show some of the getters to be methods.
    const view = differs('filter') && read === this.view ? read : withLazyMethods(read, this.#reader);
    if (view === this.view && !differs('width', 'filter', 'sort', 'where')) return index;
    const found = yield* this.#relist(view, arrangement, index, this.isStale && !hasOtherMembers);
    if (differs('filter') && arrangement.filter) return this.#bestMatch();
    const { entries, rows } = this;
    return differs('sort', 'where') && entries
      ? rows.indexOf({ part: entries, offset: rows.offsetAt(entries, 0) })
      : found;
  }

  *refresh(index: number, isWatched: boolean): Steps<Differences & { index: number }> {
    const earlier = this.#snapshot;
    const view = withLazyMethods(this.target.read(this.#arrangement), this.#reader);
    const found = yield* this.#relist(view, this.#arrangement, index, true);
    this.#marks = isWatched
      ? new Map([...(this.#marks ?? [])].filter(([, { until }]) => until > Date.now()))
      : undefined;
    return { ...earlier.differences(this.#snapshot), index: found };
  }

  scan(): void {
    this.#filter.scan();
    this.#renumber(this.rows.sections);
  }

  /** The offsets of the entries that are shown, once the filter has been through them all. */
  *shownEntries(): Steps<{ entries: Part; offsets: readonly number[] }> {
    const { entries } = this;
    if (!entries) throw new Refusal('This value has no rows');
    for (; this.#filter.progress !== undefined; this.scan()) yield { progress: 'Filtering' };
    return {
      entries,
      offsets: this.#filter.shown(entries) ?? Array.from({ length: entries.slots.total }, (_, at) => at),
    };
  }

  /** Notes that a member is on the screen, and tells how the last refresh found it. */
  noteShown(position: Position): Change | undefined {
    this.#snapshot.note(position, true);
    const change = this.#earlier?.changeOf(position);
    if (change) this.#marks?.set(identityOf(position), { change, until: Date.now() + MARK_MS });
    return change ?? this.#marks?.get(identityOf(position))?.change;
  }

  /** Counts in the entries if there are any, and otherwise in the section of `index`. A negative number counts back. */
  locate(index: number, number: number): number {
    const selected = this.rows.positionAt(index);
    const part = this.entries ?? (selected && trailOf(selected)[0]?.part);
    if (!part || this.rows.membersIn(part) === 0) return index;
    const { total } = part.slots;
    // A sparse array lists only its filled places.
    const offset =
      this.view.kind === 'array' && part.kind === 'entries' && number >= 0
        ? bisect(total, (entry) => Number(part.slotAt(entry)?.name) < number)
        : number;
    return this.rows.indexOf({ part, offset: offset < 0 ? total + offset : offset });
  }

  *unfold(index: number, { depth, isWhole }: Unfolding): Steps<{ index: number; isCut: boolean }> {
    const { rows } = this;
    const selected = rows.positionAt(index);
    if (!selected) throw new Refusal('Nothing is selected');
    const { part, offset } = selected;
    let parts = rows.sections.filter(({ kind }) => DATA.includes(kind));
    if (isWhole) for (const section of rows.sections) section.branches.clear();
    else if (!part.branches.delete(offset) && depth === 0) part.parent?.part.branches.delete(part.parent.offset);
    try {
      if (!isWhole && depth > 0) {
        const branch = openBranch(selected, this.#workspace.preferences);
        if (!branch) throw new Refusal(`${slotAt(selected)?.name || 'This'} has no members to open`);
        parts = [branch];
      }
      const isComplete =
        depth === 0 || (yield* openToDepth(parts, isWhole ? depth : depth - 1, rows, this.#workspace.preferences));
      this.#renumber(rows.sections);
      return { index: this.#indexOfSame(selected), isCut: !isComplete };
    } finally {
      // What was opened before Ctrl-C stays open.
      this.#renumber(rows.sections);
    }
  }

  /** Goes to the next match after the selection, or the one before it, and opens the members on the way there. */
  *find(index: number, { text, direction, prefersCell }: Search): Steps<Found> {
    if (this.#search?.text !== text) {
      this.#search = {
        ...(yield* findMatches(this.rows, text, this.#workspace.preferences)),
        text,
        current: 0,
        index: -1,
      };
    }
    const search = this.#search;
    const { found, isCut } = search;
    const selected = this.rows.positionAt(index);
    if (found.length === 0 || !selected) return { index, number: 0, total: 0, isCut };
    const here = addressOf(selected, this.rows);
    const after = found.findIndex(({ address }) => compareAddresses(address, here) >= 0);
    const nearest = (after < 0 ? found.length : after) + Math.min(0, direction);
    search.current = ((search.index === index ? search.current + direction : nearest) + found.length) % found.length;
    const trail = trailOf(found[search.current]?.position as Position);
    const column = prefersCell ? this.#columnOf(trail) : undefined;
    search.index = this.#reveal(column === undefined ? trail : trail.slice(0, 1));
    return { index: search.index, column, number: search.current + 1, total: found.length, isCut };
  }

  /** Changes nothing until the new order is whole, so that Ctrl-C or a condition that throws leaves the old list. */
  *#relist(view: View, arrangement: Arrangement, index: number, marksChanges: boolean): Steps<number> {
    const before = this.#arrangement;
    const selected = this.rows.positionAt(index);
    const isNewView = view !== this.view;
    let { sections } = this.rows;
    if (isNewView || arrangement.width !== before.width) {
      sections = sectionsOf(view, this.target.name, arrangement.width);
      for (const section of sections) {
        const earlier = this.rows.sections.find(({ title }) => title === section.title);
        if (earlier) reopenBranches(section, earlier, this.#workspace.preferences);
      }
    }
    const entries = entriesIn(sections);
    const ordering = ({ sort, where }: Arrangement): string => JSON.stringify([sort, where]);
    if (isNewView || ordering(arrangement) !== ordering(before)) {
      this.#order = entries && (yield* orderOf(entries, arrangement, this.#workspace));
    }
    if (isNewView) {
      this.#earlier = marksChanges ? this.#snapshot : undefined;
      this.#snapshot = new Snapshot();
    }
    [this.view, this.#arrangement, this.isStale] = [view, arrangement, false];
    this.#show(sections);
    return selected ? this.#indexOfSame(selected) : 0;
  }

  #show(sections: Part[]): void {
    const { offsets } = this.#order ?? {};
    this.#filter = new Filter(
      sections,
      ({ kind }) => (kind === 'entries' ? offsets : undefined),
      this.#arrangement.filter,
    );
    this.#search = undefined;
    this.#renumber(sections);
  }

  #renumber(sections: Part[]): void {
    this.rows = new Rows(sections, this.#filter.shown);
    this.#snapshot.add(withBranches(sections));
  }

  /** The row of the member that stood at `earlier`, or of the nearest member around it that is still listed. */
  #indexOfSame(earlier: Position): number {
    const trail = trailOf(earlier);
    let part = this.rows.sections.find(({ title }) => title === trail[0]?.part.title);
    let same: Position | undefined;
    for (const step of trail) {
      if (!part) break;
      same = { part, offset: part.offsetOf(step) ?? step.offset };
      part =
        this.rows.offsetAt(part, this.rows.rankOf(same)) === same.offset ? part.branches.get(same.offset) : undefined;
    }
    return same ? this.rows.indexOf(same) : 0;
  }

  /** The row of the member whose name is exactly the filter, or else the first row. */
  #bestMatch(): number {
    for (let index = 0; index < MOST_COMPARED_MATCHES; index++) {
      const position = this.rows.positionAt(index);
      if (position && slotAt(position)?.name === this.#filter.text) return index;
    }
    return 0;
  }

  /** The table's column that a trail ends in, if it ends in a cell. */
  #columnOf([row, cell, deeper]: Position[]): number | undefined {
    const { grid } = this.view;
    if (!grid || !cell || deeper || row?.part.kind !== 'entries' || row.part.branches.size > 0) return undefined;
    const name = slotAt(cell)?.name;
    return [...Array(grid.totalColumns).keys()].find((column) => grid.columnName(column) === name);
  }

  #reveal(trail: Position[]): number {
    let position = trail[0] as Position;
    for (const { offset } of trail.slice(1)) {
      const part = openBranch(position, this.#workspace.preferences);
      if (!part) break;
      position = { part, offset };
    }
    this.#renumber(this.rows.sections);
    return this.rows.indexOf(position);
  }
}
