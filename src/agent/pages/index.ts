import { builtIns } from '../../host.js';
import type {
  Arrangement,
  Detail,
  Handle,
  Outline,
  Pages,
  Range,
  Root,
  Search,
  Selection,
  Unfolding,
} from '../../protocol/pages.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { Reader } from '../analysis/reader.js';
import { summariseColumn } from '../analysis/summary.js';
import { typePage } from '../code/doc.js';
import type { Slot } from '../describe/view.js';
import { createReader } from '../signatures/index.js';
import type { Workspace } from '../workspace.js';
import { assign, assignInView, canStoreAs, freeName, runGetter } from './acts.js';
import { detailOf, textDetail } from './detail.js';
import { Items, lineOf } from './items.js';
import { Opened } from './opened.js';
import { slotAt, trailOf } from './part.js';
import { plainSlot } from './sections.js';
import { cellReader } from './table.js';
import { peekAt, type Target, valueTarget, variablesTarget } from './targets.js';

const ROWS_IN_A_STEP = 4_096;

/** The values that the explorer has open. */
export class OpenPages implements Pages {
  readonly #workspace: Workspace;
  readonly #opened = new Map<Handle, Opened>();
  #reader = createReader({ packages: true });
  #items = new Items(this.#reader);
  #details = new WeakMap<Slot, Detail>();
  #nextHandle = 0;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  start(root: Root, arrangement: Arrangement) {
    const workspace = this.#workspace;
    if (root === 'variables') return this.#open(variablesTarget(workspace), arrangement);
    const { name, followed } = root;
    const path = followed === undefined || followed === name ? name : `(${followed})`;
    const names = { name: followed ?? name ?? 'value', path, isFollowed: followed !== undefined };
    return this.#open(valueTarget(workspace, names, workspace.valueOf(root)), arrangement);
  }

  end() {
    this.#opened.clear();
    this.#reader = createReader({ packages: true });
    this.#forget();
  }

  open(selection: Selection, arrangement: Arrangement) {
    return this.#open(this.#targetAt(selection), arrangement);
  }

  close(handle: Handle) {
    this.#opened.delete(handle);
  }

  *arrange({ handle, index }: Selection, arrangement: Arrangement) {
    const found = yield* this.#get(handle).arrange(arrangement, index);
    return { index: found, outline: this.#outline(handle) };
  }

  scan(handle: Handle) {
    this.#get(handle).scan();
    return this.#outline(handle);
  }

  *refresh({ handle, index }: Selection, isWatched: boolean) {
    return { ...(yield* this.#get(handle).refresh(index, isWatched)), outline: this.#outline(handle) };
  }

  *unfold({ handle, index }: Selection, unfolding: Unfolding) {
    return { ...(yield* this.#get(handle).unfold(index, unfolding)), outline: this.#outline(handle) };
  }

  *find({ handle, index }: Selection, search: Search) {
    return { ...(yield* this.#get(handle).find(index, search)), outline: this.#outline(handle) };
  }

  locate({ handle, index }: Selection, number: number) {
    return this.#get(handle).locate(index, number);
  }

  items(handle: Handle, range: Range) {
    return this.#items.list(this.#get(handle), range);
  }

  cells(handle: Handle, range: Range, columns: Range) {
    return this.#items.cells(this.#get(handle), range, columns);
  }

  *summarise(handle: Handle, column: number) {
    const { entries, offsets } = yield* this.#get(handle).shownEntries();
    const reader = new Reader(this.#workspace.preferences);
    const cellAt = cellReader(entries, column, (row, key) => reader.read(row, key));
    const name = entries.view.grid?.columnName(column) ?? '';
    return yield* summariseColumn({ name, length: offsets.length, at: (row) => cellAt(offsets[row] ?? 0) }, reader);
  }

  detail(selection: Selection) {
    const { slot } = this.#select(selection);
    const detail = this.#details.get(slot) ?? this.#describe(selection);
    this.#details.set(slot, detail);
    return detail;
  }

  typePage(name: string) {
    const page = typePage(name, false, this.#reader);
    if (page) return page;
    throw new Refusal(`No type is known as ${name}${this.#reader.isLoading ? ' yet: types are loading' : ''}`);
  }

  run(selection: Selection) {
    runGetter(this.#select(selection).slot);
    this.#forget();
  }

  *edit(selection: Selection, code: string): Steps<void> {
    const { slot, path, viewSource, isVariable } = this.#select(selection);
    for (const opened of this.#opened.values()) opened.isStale = true;
    // Assigning by name keeps a constant constant, and leaves a frame's rules to the frame.
    const { value, hasValue } = yield* this.#workspace.evaluate(isVariable ? `${slot.name} = ${code}` : code);
    if (!hasValue) throw new Refusal('That is not an expression');
    if (viewSource) assignInView(slot, value, viewSource, () => (path ? peekAt(this.#workspace, path) : undefined));
    else if (!isVariable) assign(slot, value);
  }

  store(selection: Selection, name: string, replace: boolean) {
    const { slot } = this.#select(selection);
    const reading = slot.read();
    if (reading.state !== 'value')
      throw new Refusal(`${slot.name} has no value to store${slot.run ? ': r runs it' : ''}`);
    if (!canStoreAs(this.#workspace.scope, name, replace)) return false;
    this.#define(name, reading.value);
    return true;
  }

  *storeRows(handle: Handle, name: string, replace: boolean): Steps<boolean> {
    if (!canStoreAs(this.#workspace.scope, name, replace)) return false;
    const { entries, offsets } = yield* this.#get(handle).shownEntries();
    const rows: unknown[] = [];
    for (const offset of offsets) {
      if (rows.push(entries.storedAt(offset).value) % ROWS_IN_A_STEP === 0) yield { progress: 'Storing' };
    }
    this.#define(name, Object.setPrototypeOf(rows, builtIns.Array.prototype));
    return true;
  }

  suggestName(selection: Selection | 'rows') {
    return freeName(this.#workspace.scope, selection === 'rows' ? selection : this.#select(selection).slot.name);
  }

  isLoadingTypes() {
    return this.#reader.isLoading;
  }

  *awaitTypes(): Steps<void> {
    yield* this.#reader.loaded();
    this.#forget();
  }

  #open(target: Target, arrangement: Arrangement): Outline {
    const handle = this.#nextHandle++;
    this.#opened.set(handle, new Opened(target, arrangement, this.#workspace, this.#reader));
    return this.#outline(handle);
  }

  #get(handle: Handle): Opened {
    const opened = this.#opened.get(handle);
    if (!opened) throw new Refusal('That value is no longer open');
    return opened;
  }

  #outline(handle: Handle): Outline {
    return { ...this.#get(handle).outline(), handle, isLoadingTypes: this.#reader.isLoading };
  }

  #define(name: string, value: unknown): void {
    this.#workspace.scope.define(name, value);
    for (const opened of this.#opened.values()) opened.isStale ||= opened.view.kind === 'workspace';
  }

  #select({ handle, index, column }: Selection) {
    const { rows, target } = this.#get(handle);
    const row = rows.positionAt(index);
    if (!row) throw new Refusal('Nothing is selected');
    const { kind, view } = row.part;
    const position = { ...row, column };
    const cell = column !== undefined && `[${view.grid?.rowName(row.offset)}, ${view.grid?.columnName(column)}]`;
    const slot = slotAt(position) ?? { ...plainSlot(cell || '', undefined), flags: ['not in this row'] };
    const path = trailOf(position).reduce(
      (parent, step) => (parent === undefined ? parent : slotAt(step)?.pathFrom?.(parent)),
      target.path,
    );
    const described = trailOf(position).find(({ part }) => part.kind === 'entries' && part.view.selfView);
    const viewSource = target.viewSource ?? described?.part.view.selfView?.source;
    return { slot, path, viewSource, kind, name: cell || slot.name, isVariable: view.kind === 'workspace' };
  }

  #targetAt(selection: Selection): Target {
    const { slot, path, viewSource, name, kind } = this.#select(selection);
    const reading = slot.read();
    if (reading.state === 'threw') {
      const names = { name: `${name} (threw)`, path: undefined, isFollowed: false };
      return valueTarget(this.#workspace, names, reading.error);
    }
    if (reading.state !== 'value') throw new Refusal(`${name} has no value to open`);
    const { isFollowed } = this.#get(selection.handle).target;
    const names = { name: kind === 'chain' ? `${name}.prototype` : name, path, viewSource, isFollowed };
    return valueTarget(this.#workspace, names, reading.value);
  }

  #describe(selection: Selection): Detail {
    const { slot, path, name, kind, isVariable } = this.#select(selection);
    if (kind === 'text' || kind === 'notes') {
      return { name: kind, text: textDetail(lineOf(slot)), facts: [], canOpen: false, canRun: false, canEdit: false };
    }
    const reading = slot.read();
    const hasMembers = reading.state === 'value' && reading.value !== null && reading.value !== undefined;
    return {
      ...detailOf(slot, this.#reader, { preferences: this.#workspace.preferences }),
      name,
      path,
      canOpen: kind !== 'self' && (hasMembers || reading.state === 'threw'),
      canEdit: isVariable || slot.write !== undefined,
    };
  }

  #forget(): void {
    this.#items = new Items(this.#reader);
    this.#details = new WeakMap();
  }
}
