import { types } from 'node:util';
import { formatCount } from '../../text/count.js';
import { hasOwn, isObject, ownDescriptor, ownValue, prototypesOf } from '../inspector/reflect.js';
import { labelOf, targetOf } from './chain.js';
import { slotOfCopy } from './contents.js';
import type { Inspection } from './inspection.js';
import { lengthOf } from './intrinsics.js';
import { type Key, keyName } from './keys.js';
import { SOURCES, selfViewOf } from './self-view.js';
import { ownLevel, propertySlot, resultOf } from './slots.js';
import type { Grid, SelfView, Slot, SlotList } from './view.js';
import { isList, spread } from './viewers/list.js';
import { objectViewer } from './viewers/object.js';
import { viewerFor } from './viewers/table.js';

const LEADING_ROWS = 100;
const SPREAD_ROWS = 900;
/** Each row that describes itself takes a guarded call. */
const DESCRIBED_ROWS = 10;
const SAMPLED_CELLS = 20;
const MOST_COLUMNS = 2_000;
const NAMED_SYMBOLS = 3;
export const SYMBOLS_LEFT_OUT = 'its rows have symbol keys, which a table leaves out';
/** Records with fewer of their cells filled are too unlike each other for a table. */
const LEAST_FILL = 0.6;

interface Shape {
  kind: Grid['kind'];
  totalColumns: number;
  /** Undefined for the column that holds a row which is a plain value. */
  keyAt(column: number): Key | undefined;
  /** The rows' enumerable symbol keys, which get no column. */
  symbols?: Key[];
}

function isRecord(row: unknown): row is object {
  return isObject(row) && viewerFor(row) === objectViewer;
}

function indexed(kind: Grid['kind'], totalColumns: number): Shape {
  return { kind, totalColumns, keyAt: String };
}

function matrixShape(rows: unknown[]): Shape | undefined {
  const width = isList(rows[0]) ? lengthOf(rows[0]) : 0;
  const columns = spread(width, SAMPLED_CELLS);
  const isNumber = (cell: unknown): boolean => typeof cell === 'number' || typeof cell === 'bigint';
  function isRow(row: unknown, index: number): boolean {
    if (!isList(row) || lengthOf(row) !== width) return false;
    // Beyond the rows that a panel shows, one cell stands for its row.
    const sampled = index < LEADING_ROWS ? columns : [0];
    return types.isTypedArray(row) || sampled.every((column) => isNumber(ownValue(row, column)));
  }
  return width > 0 && rows.every(isRow) ? indexed('matrix', width) : undefined;
}

/** The enumerable keys of the records in the order first met, and how many cells they fill. */
function columnsOf(
  records: object[],
  inspection: Inspection,
): { keys: Key[]; filled: number; symbols: Key[] } | undefined {
  const [keys, symbols] = [new Set<Key>(), new Set<Key>()];
  let filled = 0;
  for (const record of records) {
    const own = inspection.keysOf(record);
    if (own.length > MOST_COLUMNS || keys.size > MOST_COLUMNS) return undefined;
    for (const key of own) {
      if (!keys.has(key) && !ownDescriptor(record, key)?.enumerable) continue;
      (typeof key === 'symbol' ? symbols : keys).add(key);
      if (typeof key === 'string') filled++;
    }
  }
  return { keys: [...keys], filled, symbols: [...symbols] };
}

function recordsShape(rows: unknown[], inspection: Inspection): Shape | undefined {
  const [first] = rows;
  if (!isRecord(first)) return undefined;
  const [prototype] = prototypesOf(first);
  const isAlike = (row: unknown): row is object =>
    typeof row === 'object' && row !== null && !types.isProxy(row) && prototypesOf(row)[0] === prototype;
  const { keys = [], filled = 0, symbols } = (rows.every(isAlike) && columnsOf(rows, inspection)) || {};
  if (keys.length === 0 || filled < LEAST_FILL * keys.length * rows.length) return undefined;
  return { kind: 'records', totalColumns: keys.length, keyAt: (column) => keys[column], symbols };
}

function forcedShape(rows: unknown[], inspection: Inspection): Shape {
  if (rows.length > 0 && rows.every(isList)) return indexed('records', Math.max(...rows.map(lengthOf)));
  const { keys = [], symbols } = columnsOf(rows.filter(isRecord), inspection) ?? {};
  const totalColumns = keys.length + Number(keys.length === 0 || !rows.every(isRecord));
  return { kind: 'records', totalColumns, keyAt: (column) => keys[column], symbols };
}

/** What gives a row its cells: its own data, its proxy's target, or the row. One with a text of its own has none. */
function rowOf(row: unknown, inspection: Inspection): { cells: unknown; self?: SelfView } {
  const target = targetOf(row);
  const self = target && selfViewOf(target, inspection);
  return self && self.source !== SOURCES.toString ? { cells: self.data ?? self.text, self } : { cells: target ?? row };
}

function cellOf(rowSlot: Slot | undefined, key: Key | undefined, inspection: Inspection): Slot | undefined {
  const { cells: row, self } = rowOf(resultOf(rowSlot?.read()), inspection);
  if (!isRecord(row) && !isList(row)) return key === undefined || key === '0' ? rowSlot : undefined;
  if (key === undefined) return isList(row) ? rowSlot : undefined;
  if (!hasOwn(row, key)) return undefined;
  const own = propertySlot(ownLevel(row), key, inspection);
  const slot = self ? slotOfCopy(own, self.pathFrom) : own;
  const [toRow, toCell] = [rowSlot?.pathFrom, slot.pathFrom];
  return { ...slot, pathFrom: toRow && toCell && ((parent) => toCell(toRow(parent))) };
}

function sharedType(rows: unknown[]): string | undefined {
  const first = targetOf(rows[0]);
  const prototype = first && Reflect.getPrototypeOf(first);
  const type = first && labelOf(first);
  if (type === 'Object' || type === 'Array') return undefined;
  return rows.map(targetOf).every((row) => row && Reflect.getPrototypeOf(row) === prototype) ? type : undefined;
}

/** `rows` as a table. Unless forced, undefined when they are ragged or mixed. Given the `array`, it samples with no slots. */
export function gridOf(
  rows: SlotList,
  array: object | undefined,
  inspection: Inspection,
  isForced: boolean,
): Grid | undefined {
  const slotAt = (row: number): Slot | undefined => rows.slice(row, row + 1)[0];
  const valueAt = (row: number): unknown => (array ? ownValue(array, row) : resultOf(slotAt(row)?.read()));
  if (!isForced && !isObject(valueAt(0))) return undefined;
  const isDescribed = rowOf(valueAt(0), inspection).self !== undefined;
  const leading = spread(Math.min(rows.total, isDescribed ? DESCRIBED_ROWS : LEADING_ROWS), LEADING_ROWS);
  const later = isDescribed ? [] : spread(rows.total - leading.length, SPREAD_ROWS).map((row) => row + leading.length);
  const values = [...leading, ...later].map(valueAt);
  // Finding a proxy's target is slow, so it is done once.
  const targets = values.map((value) => targetOf(value) ?? value);
  const sample = targets.map((row, index) =>
    isDescribed || row !== values[index] ? rowOf(row, inspection).cells : row,
  );
  const shape =
    matrixShape(sample) ?? recordsShape(sample, inspection) ?? (isForced ? forcedShape(sample, inspection) : undefined);
  if (!shape) return undefined;
  if (sample.length < rows.total)
    inspection.note(`its columns are those of a sample of ${formatCount(sample.length)} rows`);
  const { symbols = [] } = shape;
  const named = `${symbols.slice(0, NAMED_SYMBOLS).map(keyName).join(' ')}${symbols.length > NAMED_SYMBOLS ? ' …' : ''}`;
  if (named) inspection.note(`${SYMBOLS_LEFT_OUT}: ${named}`);
  return {
    kind: shape.kind,
    totalRows: rows.total,
    totalColumns: shape.totalColumns,
    rowType: sharedType(targets),
    keyAt: shape.keyAt,
    rowName: (row) => slotAt(row)?.name ?? '',
    columnName(column) {
      const key = shape.keyAt(column);
      return key === undefined ? '(value)' : keyName(key);
    },
    dataIn(row) {
      if (!isDescribed) return row;
      // A sort asks every row, and must not leave the later ones out.
      inspection.renewBudget();
      return rowOf(row, inspection).self?.data ?? row;
    },
    cells(row, columns) {
      const slot = slotAt(row);
      return columns.map((column) => cellOf(slot, shape.keyAt(column), inspection));
    },
  };
}
