import { types } from 'node:util';
import { isObject, ownDescriptor, ownValue, prototypesOf } from '../engine/reflect.js';
import { formatCount } from '../text/count.js';
import { lengthOf } from './intrinsics.js';
import { type Key, keyName } from './keys.js';
import type { Look } from './look.js';
import { ownPlace, propertySlot } from './property-slot.js';
import type { Grid, Slot, SlotList } from './view.js';
import { isList, spread } from './viewers/list.js';
import { objectViewer } from './viewers/object.js';
import { viewerFor } from './viewers/table.js';

const LEADING_ROWS = 100;
const SPREAD_ROWS = 900;
const SAMPLED_CELLS = 20;
const MOST_COLUMNS = 2_000;
/** Records with fewer of their cells filled are too unlike each other for a table. */
const LEAST_FILL = 0.6;

interface Shape {
  kind: Grid['kind'];
  totalColumns: number;
  /** Undefined for the column that holds a row which is a plain value. */
  keyAt(column: number): Key | undefined;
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
  const holdsNumbers = (row: object): boolean =>
    types.isTypedArray(row) || columns.every((column) => /^(number|bigint)$/.test(typeof ownValue(row, column)));
  const isMatrix = width > 0 && rows.every((row) => isList(row) && lengthOf(row) === width && holdsNumbers(row));
  return isMatrix ? indexed('matrix', width) : undefined;
}

/** The enumerable keys of the records in the order first met, and how many cells they fill. */
function columnsOf(records: object[], look: Look): { keys: Key[]; filled: number } | undefined {
  const keys = new Set<Key>();
  let filled = 0;
  for (const record of records) {
    const own = look.keysOf(record);
    if (own.length > MOST_COLUMNS || keys.size > MOST_COLUMNS) return undefined;
    for (const key of own) {
      if (!keys.has(key) && (typeof key === 'symbol' || !ownDescriptor(record, key)?.enumerable)) continue;
      keys.add(key);
      filled++;
    }
  }
  return { keys: [...keys], filled };
}

function recordsShape(rows: unknown[], look: Look): Shape | undefined {
  const [first] = rows;
  if (!isRecord(first)) return undefined;
  const [prototype] = prototypesOf(first);
  const isAlike = (row: unknown): row is object =>
    typeof row === 'object' && row !== null && !types.isProxy(row) && prototypesOf(row)[0] === prototype;
  const { keys = [], filled = 0 } = (rows.every(isAlike) && columnsOf(rows, look)) || {};
  if (keys.length === 0 || filled < LEAST_FILL * keys.length * rows.length) return undefined;
  return { kind: 'records', totalColumns: keys.length, keyAt: (column) => keys[column] };
}

function forcedShape(rows: unknown[], look: Look): Shape {
  if (rows.length > 0 && rows.every(isList)) return indexed('records', Math.max(...rows.map(lengthOf)));
  const keys: (Key | undefined)[] = columnsOf(rows.filter(isRecord), look)?.keys ?? [];
  if (keys.length === 0 || !rows.every(isRecord)) keys.push(undefined);
  return { kind: 'records', totalColumns: keys.length, keyAt: (column) => keys[column] };
}

function contentOf(slot: Slot | undefined): unknown {
  const reading = slot?.read();
  return reading?.state === 'value' ? reading.value : undefined;
}

function cellOf(rowSlot: Slot | undefined, key: Key | undefined, look: Look): Slot | undefined {
  const row = contentOf(rowSlot);
  if (!isRecord(row) && !isList(row)) return key === undefined || key === '0' ? rowSlot : undefined;
  if (key === undefined) return isList(row) ? rowSlot : undefined;
  if (!Object.hasOwn(row, key)) return undefined;
  const slot = propertySlot(ownPlace(row), key, look);
  const [toRow, toCell] = [rowSlot?.pathFrom, slot.pathFrom];
  return { ...slot, pathFrom: toRow && toCell && ((parent) => toCell(toRow(parent))) };
}

/** `rows` as a table. Unless forced, undefined when they are ragged or mixed. Given the `array`, it samples with no slots. */
export function gridOf(rows: SlotList, array: object | undefined, look: Look, isForced: boolean): Grid | undefined {
  const slotAt = (row: number): Slot | undefined => rows.slice(row, row + 1)[0];
  const valueAt = (row: number): unknown => (array ? ownValue(array, row) : contentOf(slotAt(row)));
  if (!isForced && !isObject(valueAt(0))) return undefined;
  const leading = spread(Math.min(rows.total, LEADING_ROWS), LEADING_ROWS);
  const later = spread(rows.total - leading.length, SPREAD_ROWS).map((row) => row + leading.length);
  const sample = [...leading, ...later].map(valueAt);
  const shape = matrixShape(sample) ?? recordsShape(sample, look) ?? (isForced ? forcedShape(sample, look) : undefined);
  if (!shape) return undefined;
  if (sample.length < rows.total) look.note(`its columns are those of a sample of ${formatCount(sample.length)} rows`);
  return {
    kind: shape.kind,
    totalRows: rows.total,
    totalColumns: shape.totalColumns,
    rowName: (row) => slotAt(row)?.name ?? '',
    columnName(column) {
      const key = shape.keyAt(column);
      return key === undefined ? '(value)' : keyName(key);
    },
    cell: (row, column) => cellOf(slotAt(row), shape.keyAt(column), look),
  };
}
