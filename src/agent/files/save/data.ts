import { types } from 'node:util';
import { countOf } from '../../../text/count.js';
import type { Place } from '../../analysis/place.js';
import { dataOf } from '../../describe/contents.js';
import { keysIn, valueIn } from '../../describe/intrinsics.js';
import { hasItems } from '../../describe/self-view.js';
import { isObject } from '../../inspector/reflect.js';
import { ColumnReader, FORMULA } from '../csv/columns.js';
import { layoutOf } from '../csv/layout.js';
import { FileError } from '../job.js';
import { excerpt, PIECE_BYTES } from '../text.js';
import {
  type Container,
  isContainer,
  jsonOf,
  numberText,
  type Plain,
  Simplifier,
  simplifyRoot,
  type Writing,
} from './json.js';
import { kindOf, shortPathOf } from './objects.js';

const INDENTED_LEVELS = 8;
const MOST_COLUMNS_NAMED = 4;

/** A library's container gives its rows as it does for `:table`. Its `toJSON` is often only for reviving it. */
function withRows(root: Place, trusted: string[]): Place {
  const { value } = root;
  if (!isObject(value) || types.isProxy(value) || kindOf(value) !== 'Object') return root;
  const data = dataOf(value, { showsPrivate: false, trusted });
  if (isObject(data) && data !== value) return { ...root, value: data };
  if (!hasItems(value)) return root;
  throw new FileError(
    `reading ${shortPathOf(root)} may have side effects. Give its rows yourself, as in [...x] or x.toArray()`,
  );
}

/** An array gets a line for each element, and an object is indented throughout. */
export function* writeJson(root: Place, trusted: string[] = []): Writing {
  const simplifier = new Simplifier(trusted);
  const plain = simplifyRoot(root, simplifier);
  yield* jsonOf(root, plain, simplifier, isContainer(plain) && plain.isList ? 1 : INDENTED_LEVELS);
  yield '\n';
  return { summary: shortPathOf(root), notes: simplifier.losses.notes };
}

export function* writeJsonLines(given: Place, trusted: string[] = []): Writing {
  const root = withRows(given, trusted);
  const simplifier = new Simplifier(trusted);
  const plain = simplifyRoot(root, simplifier);
  const isList = isContainer(plain) && plain.isList;
  let count = 0;
  for (const place of isList ? plain.members : [root]) {
    yield* jsonOf(place, isList ? simplifier.simplify(place) : plain, simplifier);
    yield '\n';
    count++;
  }
  return { summary: countOf(count, 'line'), notes: simplifier.losses.notes };
}

/** Each cell under its column's name, or for a row that is a list, under its index. */
type Cells = Map<string | number, { place: Place; plain: Plain }>;

function cellsOf(row: Container, simplifier: Simplifier): Cells {
  const cells: Cells = new Map();
  for (const place of row.members)
    cells.set(row.isList ? place.index : (place.key as string), { place, plain: simplifier.simplify(place) });
  return cells;
}

/** The rows of an object: one for each index if all its members are lists, and otherwise itself. */
function* rowsOfColumns(columns: Cells, simplifier: Simplifier): Generator<Cells> {
  if (![...columns.values()].every(({ plain }) => isContainer(plain) && plain.isList)) return yield columns;
  for (;;) {
    const cells: Cells = new Map();
    for (const [name, { plain }] of columns) {
      const { done, value: place } = (plain as Container).members.next();
      if (!done) cells.set(name, { place, plain: simplifier.simplify(place) });
    }
    if (cells.size === 0) return;
    yield cells;
  }
}

function* rowsOf(root: Place, simplifier: Simplifier): Generator<Cells> {
  const { value } = root;
  const records = types.isMap(value) ? [...keysIn(value)].map((key) => ({ key, value: valueIn(value, key) })) : value;
  const table = simplifyRoot({ ...root, value: records }, simplifier);
  if (!isContainer(table))
    throw new FileError(`${shortPathOf(root)} is not a table. Give a list of records, rows or values`);
  if (!table.isList) return yield* rowsOfColumns(cellsOf(table, simplifier), simplifier);
  for (const place of table.members) {
    const plain = simplifier.simplify(place);
    yield isContainer(plain) ? cellsOf(plain, simplifier) : new Map([['value', { place, plain }]]);
  }
}

/** A column as it is written, which is also read as `:load` will read it, to tell what will come back changed. */
class WrittenColumn {
  readonly key: string | number;
  readonly name: string;
  readonly #reader: ColumnReader;
  readonly #types = new Set<string>();

  constructor(key: string | number) {
    this.key = key;
    this.name = typeof key === 'number' ? `column${key + 1}` : key;
    this.#reader = new ColumnReader(this.name, ',', { overrides: {}, note() {} });
  }

  add(text: string, plain: Plain): void {
    this.#reader.read(text, 0);
    this.#types.add(plain === null || plain === undefined ? 'null' : typeof plain);
  }

  get change(): string | undefined {
    const has = (...names: string[]): boolean => names.some((name) => this.#types.has(name));
    const type = this.#reader.isNumeric ? 'numbers' : this.#reader.typeWith('.') === 'boolean' ? 'booleans' : 'text';
    if (type !== 'text') return has('string', 'bigint') ? `as ${type}` : undefined;
    if (has('number', 'bigint', 'boolean', 'object')) return 'as text';
    return has('null') ? `with '' for null, unless given --missing ""` : undefined;
  }
}

function changeNotes(columns: WrittenColumn[]): string[] {
  const changes = new Set(columns.flatMap(({ change }) => change ?? []));
  return [...changes].map((change) => {
    const names = columns.filter((column) => column.change === change).map(({ name }) => excerpt(name));
    const others = names.length > MOST_COLUMNS_NAMED ? ` and ${names.length - MOST_COLUMNS_NAMED} more` : '';
    return `:load will read ${names.slice(0, MOST_COLUMNS_NAMED).join(', ')}${others} ${change}`;
  });
}

/** Any delimiter that a reader might guess is put in quotes, and so is any space in a single column. */
function lineOf(cells: string[], delimiter: string): string {
  const special = cells.length === 1 ? /[",;|\s]|^$/ : /[",;|\t\r\n]|^\s|\s$/;
  // Otherwise one quoted cell of several lines could be taken for rows with stray quotes.
  const quotesAll = delimiter === '\t' && cells.some((cell) => cell.includes('\n'));
  return `${cells.map((cell) => (quotesAll || special.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter)}\n`;
}

/** What `:load` must be told, if it would guess wrongly from the file's start: names may be numbers, and cells names. */
function headerNotes(start: string, delimiter: string, hasHeader: boolean): string[] {
  if (!/[^",\s]/.test(start)) return [];
  const readWith = (header?: number) => layoutOf(Buffer.from(start), { overrides: { header }, note() {} }, delimiter);
  return readWith().firstDataLine === readWith(hasHeader ? 1 : 0).firstDataLine
    ? []
    : [`:load will need --header ${hasHeader ? 1 : 'none'}`];
}

/** CSV or TSV. With `isRaw`, text that looks like a formula is written as it is. */
export function* writeTable(given: Place, delimiter: string, isRaw: boolean, trusted: string[] = []): Writing {
  const root = withRows(given, trusted);
  const keys = new Set<string | number>();
  for (const cells of rowsOf(root, new Simplifier(trusted))) {
    for (const key of cells.keys()) keys.add(key);
    yield '';
  }
  if (keys.size === 0) throw new FileError(`${shortPathOf(root)} is empty, so there are no columns to write`);

  const columns = [...keys].map((key) => new WrittenColumn(key));
  const simplifier = new Simplifier(trusted);
  let [rows, formulas, emptyRows, withReturns] = [0, 0, 0, 0];
  function guarded(text: string): string {
    if (text.includes('\r')) withReturns++;
    if (isRaw || !FORMULA.test(text)) return text;
    formulas++;
    return `'${text}`;
  }
  function textOf(place: Place, plain: Plain): string {
    if (isContainer(plain)) return [...jsonOf(place, plain, simplifier)].join('');
    if (typeof plain === 'string') return guarded(plain);
    return typeof plain === 'number' ? numberText(plain) : String(plain ?? '');
  }
  let start = '';
  function written(cells: string[]): string {
    const line = lineOf(cells, delimiter);
    if (start.length < PIECE_BYTES) start += line.slice(0, PIECE_BYTES);
    return line;
  }
  const hasHeader = columns.some(({ key }) => typeof key === 'string');
  if (hasHeader) yield written(columns.map(({ name }) => guarded(name)));
  for (const cells of rowsOf(root, simplifier)) {
    const texts = columns.map((column) => {
      const cell = cells.get(column.key);
      const text = cell ? textOf(cell.place, cell.plain) : '';
      column.add(text, cell?.plain);
      return text;
    });
    rows++;
    if (texts.length > 1 && !texts.some(Boolean)) emptyRows++;
    yield written(texts);
  }

  const notes = [...simplifier.losses.notes, ...headerNotes(start, delimiter, hasHeader), ...changeNotes(columns)];
  if (emptyRows > 0) notes.push(`:load will leave out ${countOf(emptyRows, 'empty row')}`);
  if (withReturns > 0) notes.push(`:load will read CR and CRLF as LF in ${countOf(withReturns, 'cell')}`);
  if (formulas > 0)
    notes.push(
      `' put before ${countOf(formulas, 'cell')} that a spreadsheet would run as a formula (--raw leaves it out)`,
    );
  return { summary: `${countOf(rows, 'row')} of ${countOf(columns.length, 'column')}`, notes };
}
