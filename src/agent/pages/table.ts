import { types } from 'node:util';
import { createContext, Script } from 'node:vm';
import type { Arrangement } from '../../protocol/pages.js';
import { Refusal, type Steps } from '../../protocol/steps.js';
import { timeOf, timesOf } from '../analysis/columns.js';
import { targetOf } from '../describe/chain.js';
import { typeOf } from '../describe/index.js';
import type { Key } from '../describe/keys.js';
import { overrides } from '../describe/self-view.js';
import type { Grid } from '../describe/view.js';
import { isVariableName } from '../evaluate/parse.js';
import { isCallable, isObject, ownValue } from '../inspector/reflect.js';
import type { Workspace } from '../workspace.js';
import { searchedText } from './filter.js';
import type { Part } from './part.js';

/** The rows of a table that are shown, in their order. The value itself is never touched. */
export interface Order {
  offsets: number[];
  /** How many rows were left out because the condition threw. */
  threw: number;
}

const ROWS_IN_A_STEP = 4_096;
const MS_IN_A_STEP = 20;
const MOST_MS_FOR_A_ROW = 2_000;

function progressOf(work: string, share: number): { progress: string } {
  return { progress: `${work} ${Math.floor(share * 100)}%` };
}

/** Reads a column's cells by their rows' offsets, with no slots. `read` is never given a proxy. */
export function cellReader(
  entries: Part,
  column: number,
  read: (row: object, key: Key) => unknown,
): (offset: number) => unknown {
  const { grid } = entries.view;
  const key = grid?.keyAt(column);
  return (offset) => {
    const row = entries.storedAt(offset).value;
    if (key === undefined) return row;
    if (!isObject(row)) return key === '0' ? row : undefined;
    const target = targetOf(grid?.dataIn(row));
    return target && read(target, key);
  };
}

/** Wraps `price > 3` in a function where `price` is a constant, so that a mistyped `price = 3` changes no row. */
function conditionSource(code: string, grid: Grid | undefined): string {
  const words = new Set(code.match(/[\p{ID_Continue}$]+/gu));
  const names = Array.from({ length: grid?.totalColumns ?? 0 }, (_, column) => grid?.columnName(column) ?? '');
  const used = names.filter((name) => words.has(name) && name !== 'row' && isVariableName(name));
  return `((row, $cells) => { const { ${used.join()} } = $cells ?? {}; return (${code}\n); })`;
}

/** The rows for which the user's expression holds, or the function that it gives. */
function* rowsWhere(entries: Part, code: string, workspace: Workspace): Steps<Order> {
  const { grid } = entries.view;
  const { value } = yield* workspace.evaluate(conditionSource(code, grid));
  const condition = value as (row: unknown, cells: unknown) => unknown;
  const { total } = entries.slots;
  const order: Order = { offsets: [], threw: 0 };
  let next = 0;
  let failure: { error: unknown } | undefined;

  function testRows(): void {
    for (const deadline = Date.now() + MS_IN_A_STEP; next < total && Date.now() < deadline; next++) {
      const row = entries.storedAt(next).value;
      try {
        const result = condition(row, grid?.dataIn(row));
        if (isCallable(result) ? Reflect.apply(result, undefined, [row]) : result) order.offsets.push(next);
      } catch (error) {
        failure ??= { error };
        order.threw++;
      }
    }
  }

  // Keys are not read while the user's code runs, so only a time limit can end a loop in it.
  const [script, context] = [new Script('testRows()'), createContext({ testRows })];
  while (next < total) {
    try {
      script.runInContext(context, { timeout: MOST_MS_FOR_A_ROW });
    } catch {
      throw new Refusal(`That took more than ${MOST_MS_FOR_A_ROW / 1000} s for one row`);
    }
    // A misspelt name is not worth a million throws.
    const isHopeless = next === total || typeOf(failure?.error) === 'ReferenceError';
    if (failure && order.threw === next && isHopeless) throw failure.error;
    yield progressOf('Filtering', next / total);
  }
  return order;
}

type SortKey = number | bigint | string;

/** Undefined for a cell that is missing. Text is compared without its case, and `Decimal 4.5` as that number. */
function sortKeyOf(cell: unknown): SortKey | undefined {
  if (cell === undefined || cell === null) return undefined;
  if (typeof cell === 'bigint') return cell;
  if (typeof cell === 'number' || typeof cell === 'boolean') return Number.isNaN(cell) ? undefined : Number(cell);
  const time = timeOf(cell);
  if (!Number.isNaN(time)) return time;
  if (isObject(cell) && types.isDate(cell)) return undefined;
  const text = searchedText(cell);
  const digits = isObject(cell) ? /^(?:\S+ )?(-?\.?\d\S*)$/.exec(text)?.[1] : undefined;
  if (!isObject(cell) || digits === undefined) return text.toLowerCase();
  if (!Number.isNaN(Number(digits))) return Number(digits);
  // A fraction or an amount starts with its digits, and gives its number from `valueOf`.
  return (overrides(cell, 'valueOf') ? sortKeyOf(timesOf([cell])?.[0]) : undefined) ?? text.toLowerCase();
}

interface Run {
  keys: SortKey[];
  offsets: number[];
}

/** A stable merge sort. The language's own could neither tell its progress nor be stopped. */
function* mergeSort(unsorted: Run, isDescending: boolean): Steps<number[]> {
  const { length } = unsorted.keys;
  let [from, to] = [unsorted, { keys: unsorted.keys.slice(), offsets: unsorted.offsets.slice() }];
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width) {
      merge(from, to, start, width, isDescending);
      if (start % ROWS_IN_A_STEP === 0) yield progressOf('Sorting', Math.log(width) / Math.log(length));
    }
    [from, to] = [to, from];
  }
  return from.offsets;
}

function merge({ keys, offsets }: Run, to: Run, start: number, width: number, isDescending: boolean): void {
  const middle = Math.min(start + width, keys.length);
  const end = Math.min(middle + width, keys.length);
  for (let [left, right, next] = [start, middle, start]; next < end; next++) {
    let takesRight = left === middle;
    if (!takesRight && right < end) {
      const first = keys[left] as SortKey;
      const second = keys[right] as SortKey;
      takesRight = isDescending ? second > first : second < first;
    }
    const taken = takesRight ? right++ : left++;
    to.keys[next] = keys[taken] as SortKey;
    to.offsets[next] = offsets[taken] as number;
  }
}

/** Numbers and dates come first, then texts, and missing cells last, whichever the direction. */
function* sortRows(entries: Part, rows: number[] | undefined, sort: NonNullable<Arrangement['sort']>): Steps<number[]> {
  const cellAt = cellReader(entries, sort.column, ownValue);
  const numbers: Run = { keys: [], offsets: [] };
  const texts: Run = { keys: [], offsets: [] };
  const missing: number[] = [];
  const total = rows?.length ?? entries.slots.total;
  let deadline = 0;
  for (let rank = 0; rank < total; rank++) {
    const offset = rows?.[rank] ?? rank;
    const cell = cellAt(offset);
    const key = sortKeyOf(cell);
    if (key === undefined) missing.push(offset);
    else {
      const run = typeof key === 'string' ? texts : numbers;
      run.keys.push(key);
      run.offsets.push(offset);
    }
    // A row or a cell that describes itself takes a call under the guard, so a count of rows is no measure of time.
    if (Date.now() < deadline) continue;
    yield progressOf('Reading the column', rank / total);
    deadline = Date.now() + MS_IN_A_STEP;
  }
  return (yield* mergeSort(numbers, sort.isDescending)).concat(yield* mergeSort(texts, sort.isDescending), missing);
}

/** Undefined when the arrangement asks for neither a condition nor a sort. */
export function* orderOf(entries: Part, { where, sort }: Arrangement, workspace: Workspace): Steps<Order | undefined> {
  const kept = where ? yield* rowsWhere(entries, where, workspace) : undefined;
  return sort ? { offsets: yield* sortRows(entries, kept?.offsets, sort), threw: kept?.threw ?? 0 } : kept;
}
