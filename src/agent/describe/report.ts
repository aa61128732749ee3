import type { Attribute, Method, Omission, Report, Signature, Table } from '../../protocol/report.js';
import { WIDEST_ALIGNED_NAME } from '../../text/columns.js';
import { escapeControls } from '../../text/escape.js';
import { innermostTarget } from '../inspector/containers.js';
import { type Callable, functionName, isCallable, unboundName } from '../inspector/reflect.js';
import { isInstalled } from '../loader/paths.js';
import type { FunctionInfo, SignatureReader } from '../signatures/index.js';
import { isClass, locationOfLink, nameOfFunction, typeOf } from './chain.js';
import { PREVIEW_WIDTH, resultOf } from './slots.js';
import type { Grid, Slot, SlotList, View } from './view.js';

/** How much of each part a report lists. The rest is counted. */
export interface Limits {
  attributes: number;
  methods: number;
  internals: number;
  entries: number;
  columns: number;
  text: number;
  /** The width of the rows that the report is for, so that previews can end with a count and not be cut. */
  width: number;
}

export const FULL_LIMITS: Limits = {
  attributes: 1000,
  methods: 1000,
  internals: 100,
  entries: 100,
  columns: 30,
  text: 100,
  width: Infinity,
};

function attributesOf(slots: Slot[], width: number): Attribute[] {
  const names = Math.min(WIDEST_ALIGNED_NAME, Math.max(0, ...slots.map(({ name }) => name.length)));
  return slots.map((slot) => {
    const flags = slot.flags.length > 0 ? Math.min(slot.flags.join().length, width / 5) + 2 : 0;
    const room = Math.floor(width - Math.max(names, slot.name.length) - 4 - flags);
    return attributeOf(slot, width === Infinity ? PREVIEW_WIDTH : Math.max(20, room));
  });
}

function tableOf(grid: Grid, limits: Limits): Table {
  const upTo = (total: number, limit: number): number[] => Array.from({ length: Math.min(total, limit) }, (_, i) => i);
  const [rows, columns] = [upTo(grid.totalRows, limits.entries), upTo(grid.totalColumns, limits.columns)];
  const cells = rows.map((row) => grid.cells(row, columns));
  const isNumeric = (column: number): boolean => {
    const values = cells.map((row) => resultOf(row[column]?.read()));
    const present = values.filter((value) => value !== null && value !== undefined && value !== '');
    return present.length > 0 && present.every((value) => typeof value === 'number' || typeof value === 'bigint');
  };
  return {
    kind: grid.kind,
    totalRows: grid.totalRows,
    totalColumns: grid.totalColumns,
    columns: columns.map((column) => ({ name: grid.columnName(column), numeric: isNumeric(column) })),
    rowNames: rows.map(grid.rowName),
    rows: cells.map((row) => row.map((cell) => cell?.preview(Math.min(limits.width, PREVIEW_WIDTH)) ?? '')),
  };
}

function callablePart({ callable, kind }: View, reader: SignatureReader): Partial<Report> {
  if (!callable) return {};
  const info = reader.functionInfo(callable);
  const { signatures, inheritedFrom, isDeprecated } = info;
  const name = nameOfFunction(callable);
  const doc = descriptionOf(info);
  const isTelling = signatures.some(({ text }) => !text.endsWith('()'));
  const notes = [
    isTelling && inheritedFrom && `its constructor is inherited from ${inheritedFrom}`,
    isDeprecated && 'deprecated',
  ];
  return {
    name,
    signatures: kind === 'class' ? signatures.map(asConstructor) : signatures,
    doc,
    location: info.locate(),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

function omissionsOf(view: View, cut: [Omission['section'], number][]): Omission[] {
  const folded = view.folded.flatMap(({ owner, attributes, methods }): Omission[] => [
    { section: 'attributes', owner, count: attributes, reason: 'folded' },
    { section: 'methods', owner, count: methods, reason: 'folded' },
  ]);
  const limited = cut.map(([section, count]): Omission => ({ section, owner: null, count, reason: 'limit' }));
  return [...limited, ...folded].filter(({ count }) => count > 0);
}

function withoutUndefined<Record extends object>(record: Record): Record {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as Record;
}

/** A view as plain JSON. Asking again with the same view runs no getter twice. */
export function reportOf(view: View, reader: SignatureReader, limits: Limits = FULL_LIMITS): Report {
  const { kind, type, size, entries, grid, text, file, selfView } = view;
  const total = selfView?.total === Infinity ? undefined : selfView?.total;
  const listed = (list: SlotList, limit: number): Attribute[] => attributesOf(list.slice(0, limit), limits.width);
  const internals = limits.internals > 0 ? view.internals() : undefined;
  const attributes = listed(view.attributes, limits.attributes);
  const methods = view.methods.slice(0, limits.methods).map((slot) => methodOf(slot, reader));
  const chain = view.chain.map((link) => withoutUndefined({ name: link.name, location: locationOfLink(link) }));
  const omitted = omissionsOf(view, [
    ['attributes', view.attributes.total - attributes.length],
    ['methods', view.methods.total - methods.length],
    ['internals', (internals?.total ?? 0) - limits.internals],
    ['text', (text?.total ?? 0) - limits.text],
  ]);
  const report: Report = {
    version: 1,
    kind,
    type,
    summary: escapeControls(view.summary),
    size,
    describedBy: selfView?.source,
    chain,
    attributes,
    methods,
    internals: internals ? listed(internals, limits.internals) : [],
    entries: entries && { total: total ?? entries.total, items: listed(entries, limits.entries) },
    table: grid && { ...tableOf(grid, limits), totalRows: total ?? grid.totalRows },
    text: text?.slice(0, limits.text),
    location: file ? { file, line: 1, column: 1 } : chain[0]?.location,
    omitted: omitted.length > 0 ? omitted : undefined,
    notes: [],
    ...callablePart(view, reader),
  };
  return withoutUndefined({ ...report, notes: [...report.notes, ...view.notes, ...reader.notes] });
}

// Live slots as the plain records of a report.

export function attributeOf(slot: Slot, width?: number): Attribute {
  const reading = slot.read();
  const type = reading.state === 'value' ? typeOf(reading.value) : 'unknown';
  const { name, owner, flags } = slot;
  return { name, owner, flags: [...flags], type, preview: slot.preview(width), state: reading.state };
}

/** What minifiers and bundlers leave of a name. */
function isMangled(own: string, key: string): boolean {
  return own.length <= 2 || own.replace(/^_+|\$?\d+$/g, '') === key;
}

/** Says so when a function is stored under another name than its own. */
function aliasFlags(fn: Callable, { name, property }: Slot, info: FunctionInfo | undefined): string[] {
  const own = functionName(fn);
  if (own === name) return [];
  const bare = unboundName(own);
  const key = typeof property?.key === 'symbol' ? `[${property.key.description}]` : (property?.key ?? name);
  const isTelling = bare && bare !== key && !(isMangled(bare, key) && isInstalled(info?.locate()?.file ?? ''));
  const named = isTelling ? [`named ${unboundName(nameOfFunction(fn))}`] : [];
  return [...(bare === own ? [] : ['bound']), ...named];
}

/** The source of an ES5 constructor does not say that it is one. */
function asConstructor(signature: Signature): Signature {
  const { from, text } = signature;
  return from === 'declaration' || text.startsWith('new ') ? signature : { ...signature, text: `new ${text}` };
}

/** The first description among a function's overloads. */
function descriptionOf(info: FunctionInfo | undefined): string | undefined {
  return info?.docs.find((doc) => doc?.description)?.description;
}

/** For a slot among a view's methods. */
export function methodOf(slot: Slot, reader: SignatureReader): Method {
  const { name, owner, property } = slot;
  const value = resultOf(slot.read());
  const fn = isCallable(value) ? value : undefined;
  const info = fn ? reader.functionInfo(fn, property) : property && reader.declaredMethod(property);
  const { signatures: written = [], isDeprecated } = info ?? {};
  const isType = fn !== undefined && isClass(innermostTarget(fn));
  const signatures = isType ? written.map(asConstructor) : written;
  const doc = descriptionOf(info);
  const flags = slot.flags.concat(
    isType ? 'class' : [],
    fn ? aliasFlags(fn, slot, info) : [],
    isDeprecated ? 'deprecated' : [],
    info?.isDecorated ? 'decorated' : [],
  );
  const method: Method = { name, owner, flags, signatures };
  if (doc) method.doc = doc;
  const location = info?.locate();
  if (location) method.location = location;
  return method;
}
