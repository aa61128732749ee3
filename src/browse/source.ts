import { viewOf } from '../describe/index.js';
import type { Slot } from '../describe/view.js';
import type { Scope } from '../evaluate/scope.js';
import type { Arrangement, Detail, Handle, Outline, Place, Range, Source } from '../explorer/source.js';
import { createReader } from '../signatures/index.js';
import { assign, evaluate, freeName, runGetter, store } from './acts.js';
import { detailOf, textDetail } from './detail.js';
import { Items, lineOf } from './items.js';
import { Opened, type Target } from './opened.js';
import { plainSlot } from './parts.js';

interface BrowseOptions {
  /** Where edits are evaluated and selections stored. */
  scope: Scope;
  showsPrivate: boolean;
}

export function valueTarget(name: string, path: string | undefined, value: unknown, showsPrivate: boolean): Target {
  const read: Target['read'] = ({ all, forcesTable }) =>
    viewOf(value, { fold: all ? 'none' : 'shared', private: showsPrivate, forceGrid: forcesTable });
  return { name, path, read };
}

/** Serves the explorer from values in this process. It holds them only for as long as it is itself held. */
export class LiveSource implements Source {
  readonly #first: Target;
  readonly #options: BrowseOptions;
  readonly #reader = createReader({ packages: true });
  readonly #items = new Items(this.#reader);
  readonly #opened = new Map<Handle, Opened>();
  #details = new WeakMap<Slot, Detail>();
  #nextHandle = 0;
  #isAwaitingTypes = false;
  #onTypes = (): void => {};

  constructor(first: Target, options: BrowseOptions) {
    this.#first = first;
    this.#options = options;
  }

  async open(place: Place | undefined, arrangement: Arrangement) {
    const handle = this.#nextHandle++;
    this.#opened.set(handle, new Opened(place ? this.#targetAt(place) : this.#first, arrangement, this.#reader));
    return this.#outline(handle);
  }

  async close(handle: Handle) {
    this.#opened.delete(handle);
  }

  async arrange({ handle, index }: Place, arrangement: Arrangement) {
    const found = this.#get(handle).arrange(arrangement, index);
    return { index: found, outline: this.#outline(handle) };
  }

  async scan(handle: Handle) {
    this.#get(handle).filter.scan();
    return this.#outline(handle);
  }

  async refresh({ handle, index }: Place) {
    return { ...this.#get(handle).refresh(index), outline: this.#outline(handle) };
  }

  async locate({ handle, index }: Place, position: number) {
    return this.#get(handle).locate(index, position);
  }

  async items(handle: Handle, range: Range) {
    const items = this.#items.list(this.#get(handle), range);
    this.#watchTypes();
    return items;
  }

  async cells(handle: Handle, range: Range, columns: Range) {
    return this.#items.cells(this.#get(handle), range, columns);
  }

  async detail(place: Place) {
    const { slot } = this.#select(place);
    const detail = this.#details.get(slot) ?? this.#describe(place);
    this.#details.set(slot, detail);
    this.#watchTypes();
    return detail;
  }

  async run(place: Place) {
    runGetter(this.#select(place).slot);
    this.#forget();
  }

  async edit(place: Place, code: string, signal: AbortSignal) {
    const { slot, isVariable } = this.#select(place);
    for (const opened of this.#opened.values()) opened.isStale = true;
    // Assigning by name keeps a constant constant, and leaves a frame's rules to the frame.
    const { value } = await evaluate(this.#options.scope, isVariable ? `${slot.name} = ${code}` : code, signal);
    if (!isVariable) assign(slot, value);
  }

  async store(place: Place, name: string, replace: boolean) {
    for (const opened of this.#opened.values()) opened.isStale ||= opened.listing.view.kind === 'workspace';
    return store(this.#options.scope, this.#select(place).slot, name, replace);
  }

  async suggestName(place: Place) {
    return freeName(this.#options.scope, this.#select(place).slot.name);
  }

  onTypes(listener: () => void): void {
    this.#onTypes = listener;
  }

  #get(handle: Handle): Opened {
    const opened = this.#opened.get(handle);
    if (!opened) throw new Error('That value is no longer open');
    return opened;
  }

  #outline(handle: Handle): Outline {
    return { ...this.#get(handle).outline(), handle, isLoadingTypes: this.#isAwaitingTypes };
  }

  #select({ handle, index, column }: Place) {
    const { listing, filter, target } = this.#get(handle);
    const spot = filter.spotOf(index);
    if (!spot) throw new Error('Nothing is selected');
    const found = listing.slotAt({ ...spot, column });
    const cell =
      column !== undefined && `[${listing.grid?.rowName(spot.position)}, ${listing.grid?.columnName(column)}]`;
    const slot = found ?? { ...plainSlot(cell || '', undefined), flags: ['not in this row'] };
    const path = target.path === undefined ? undefined : slot.pathFrom?.(target.path);
    const { kind } = listing.part(spot.title) ?? {};
    return { slot, path, kind, name: cell || slot.name, isVariable: listing.view.kind === 'workspace' };
  }

  #targetAt(place: Place): Target {
    const { slot, path, name, kind } = this.#select(place);
    const reading = slot.read();
    const { showsPrivate } = this.#options;
    if (reading.state === 'threw') return valueTarget(`${name} (threw)`, undefined, reading.error, showsPrivate);
    if (reading.state !== 'value') throw new Error(`${name} has no value to open`);
    return valueTarget(kind === 'chain' ? `${name}.prototype` : name, path, reading.value, showsPrivate);
  }

  #describe(place: Place): Detail {
    const { slot, path, name, kind, isVariable } = this.#select(place);
    if (kind === 'text' || kind === 'notes') {
      return { name: kind, text: textDetail(lineOf(slot)), facts: [], canOpen: false, canRun: false, canEdit: false };
    }
    const reading = slot.read();
    const hasMembers = reading.state === 'value' && reading.value !== null && reading.value !== undefined;
    return {
      ...detailOf(slot, this.#reader, { private: this.#options.showsPrivate }),
      name,
      path,
      canOpen: kind !== 'self' && (hasMembers || reading.state === 'threw'),
      canEdit: isVariable || slot.write !== undefined,
    };
  }

  #forget(): void {
    this.#items.forget();
    this.#details = new WeakMap();
  }

  #watchTypes(): void {
    if (this.#isAwaitingTypes || !this.#reader.isLoading) return;
    this.#isAwaitingTypes = true;
    this.#onTypes();
    // Declarations can take seconds, and the wait must not keep the values of a closed explorer alive.
    const self = new WeakRef(this);
    void this.#reader.loaded().then(LiveSource.#arrival(self));
  }

  static #arrival(self: WeakRef<LiveSource>): () => void {
    return () => {
      const source = self.deref();
      if (!source) return;
      source.#isAwaitingTypes = false;
      source.#forget();
      source.#onTypes();
    };
  }
}
