import { type Omission, PLAIN_PROTOTYPE, type Report } from '../../protocol/report.js';
import { METHOD_ROWS, type PanelReport, ROWS_BESIDE_A_VIEW } from '../../protocol/values.js';
import { countOf } from '../../text/count.js';
import { attributeHeading, groupBy, methodHeading, withTypeParameters } from '../../text/groups.js';
import { highlightLine } from '../../text/highlight.js';
import { formatLocation, shortPath } from '../../text/path.js';
import { glyphs, type Row, span, splitLines } from '../../text/row.js';
import { truncate, widthOf, wrap } from '../../text/width.js';
import { attributeSection, entriesSection, methodSection } from './list-section.js';
import { firstSentence } from './member-rows.js';
import { edgeWidth, type Panel } from './panel.js';
import { fixedSection, type Section, shareRows, WEIGHTS } from './section.js';
import { signatureRow } from './signature-row.js';
import { tableSection } from './table-rows.js';

export interface Layout {
  /** What the value is called in the title. */
  name?: string;
  /** The room inside the frame. Infinity where there is no limit. */
  width: number;
  height: number;
  /** A brief panel gives a doc's first sentence, and the full one all of it. */
  isBrief?: boolean;
  /** Names the commands that show what is left out. */
  hasHints?: boolean;
  /** Gives a record's attributes no heading. */
  isBare?: boolean;
  /** Lists members under one heading, as they come. */
  isFlat?: boolean;
  /** Leaves out the value's own signatures and text. */
  membersOnly?: boolean;
}

/** The owners of what every object or function inherits. */
const SHARED = new Set(['Object', 'Function']);

type Heading = Pick<Report, 'kind' | 'type' | 'name' | 'size'> & { chain: { name: string }[] };

function namesOf({ kind, type, name, size, chain }: Heading): string[] {
  const links = chain.map((link) => link.name).filter((link) => link !== PLAIN_PROTOTYPE);
  if (kind === 'class') {
    const end = links.lastIndexOf('Function');
    return [`class ${name}`, ...(end < 0 ? links : links.slice(0, end))];
  }
  if (kind === 'module') return ['Module'];
  if (kind === 'primitive') return [type];
  const [first = type, ...rest] = links;
  const sized = size === undefined ? first : `${first}(${size})`;
  if (kind === 'proxy') return links.length > 0 ? [`Proxy of ${sized}`, ...rest] : [type];
  return [sized, ...rest];
}

/** `Circle < Shape < Object`, with the value's own class standing out. */
export function typeRow(report: Heading): Row {
  const [first = '', ...rest] = namesOf(report);
  return [span(first, 'type'), ...rest.map((name) => span(` < ${name}`))];
}

function titleOf(report: Report, name: string | undefined): Row {
  const isNamed = name !== undefined && name !== '_' && !(report.kind === 'class' && name === report.name);
  return [...(isNamed ? [span(name, 'strong'), span(': ')] : []), ...typeRow(report)];
}

/** What the rows are and where they come from, where they cannot tell. */
function captionOf({ describedBy, table, rowType }: PanelReport): Row | undefined {
  const source = describedBy && describedBy !== 'the language' && `from ${describedBy}`;
  if (table && rowType) return [span(rowType, 'type'), span(source ? ` rows ${source}` : ' rows', 'dim')];
  return source ? [span(source, 'dim')] : undefined;
}

function placeOf({ kind, location }: Report): Row | undefined {
  return location && [span(kind === 'module' ? shortPath(location.file) : formatLocation(location), 'dim')];
}

function unlisted(report: Report, section: Omission['section']): number {
  return report.omitted?.find((omission) => omission.section === section && omission.reason === 'limit')?.count ?? 0;
}

function callableSections({ signatures = [], doc }: Report, { width, isBrief }: Layout): Section[] {
  const rows = signatures.flatMap((signature) =>
    isBrief ? [signatureRow(signature.plain ?? signature, width)] : wrap(signatureRow(signature), width, 4),
  );
  const lines = doc ? (isBrief ? [firstSentence(doc)] : splitLines(doc.trim())) : [];
  const docRows = lines.flatMap((line) => wrap([span(line.replaceAll('\t', '  '), 'dim')], width));
  return [fixedSection(rows, WEIGHTS.signatures), fixedSection(docRows, WEIGHTS.doc)];
}

function textSection(report: Report, { width }: Layout): Section {
  const { kind, text, summary } = report;
  if (!text) return fixedSection(kind === 'primitive' ? [highlightLine(summary)] : [], WEIGHTS.whole);
  const rows = text.flatMap((line): Row[] => {
    if (kind === 'bytes') return [[span(line)]];
    if (kind !== 'error')
      return wrap([span(line.replaceAll('\t', '  '), kind === 'primitive' ? 'string' : 'strong')], width);
    return line.startsWith('    ') ? [[span(line, 'dim')]] : wrap([span(line, 'error')], width, 2);
  });
  return fixedSection(rows, WEIGHTS.content, unlisted(report, 'text'));
}

/** The entries and the attributes. The function that it returns lays them out loosely, or packed into shared rows. */
function dataSections(report: PanelReport, layout: Layout): (isPacked: boolean) => Section[] {
  const { kind, type, entries } = report;
  const { width: room, isBrief } = layout;
  const isBare = layout.isBare && type === 'Object' && report.methods.length === 0 && !entries;
  const groups = groupBy(report.attributes, (attribute) =>
    isBare ? '' : layout.isFlat ? 'Attributes' : attributeHeading(attribute),
  );
  const isAside = report.asideRows !== undefined && layout.height < Infinity;
  const table = report.table && tableSection(report.table, room, isBrief ? layout.height : 0);
  return (isPacked) => {
    const packing = { room, isBrief, isPacked };
    // Beside the methods, a library's short list is a row, as a plain one is.
    const forItems = { ...packing, isPacked: isPacked || (isAside && entries?.items[0]?.name === '0') };
    const items = table ?? (kind !== 'bytes' && entries && entriesSection(entries.items, entries.total, forItems));
    const attributes = attributeSection(groups, unlisted(report, 'attributes'), {
      ...packing,
      isPacked: isPacked || isAside,
    });
    const height = Math.min(attributes.height, (isAside && report.asideRows) || Infinity);
    return [...(items ? [items] : []), { ...attributes, height }];
  };
}

function heightOf(sections: Section[]): number {
  return sections.reduce((sum, { height }) => sum + height, 0);
}

/** The rows for the methods of an instance: those that its data leaves, or a third when that does not fit anyway. */
function rowsForMethods(report: Report, methods: Section, dataHeight: number, height: number): number {
  const hasView = report.describedBy !== undefined;
  const left = dataHeight <= height ? height - dataHeight : hasView || report.entries ? 0 : Math.floor(height / 3);
  return Math.min(methods.height, left, hasView ? ROWS_BESIDE_A_VIEW.methods : METHOD_ROWS);
}

/** What the panel leaves out, and the commands that show it. It is silent about what every object inherits. */
function footerOf(report: Report, unnamedMethods: number, { name, hasHints, width }: Layout, hasMethods: boolean) {
  const folded = (report.omitted ?? []).filter(({ reason, owner }) => reason === 'folded' && !SHARED.has(owner ?? ''));
  const foldedIn = (section: Omission['section']): number =>
    folded.reduce((sum, omission) => sum + (omission.section === section ? omission.count : 0), 0);
  const [attributes, methods] = [foldedIn('attributes'), foldedIn('methods') + unnamedMethods];
  const hint = (command: string): string[] =>
    hasHints ? [`:${command}${name && name !== '_' ? ` ${name}` : ''}`] : [];
  const counts = [
    ...(attributes > 0 ? [countOf(attributes, report.attributes.length > 0 ? 'more attribute' : 'attribute')] : []),
    ...(methods > 0 ? [countOf(methods, hasMethods ? 'more method' : 'method')] : []),
  ];
  const props = attributes > 0 && report.describedBy ? hint('props') : [];
  const isUnrun = report.attributes.some(({ preview, state }) => state === 'not-run' && !preview.includes('instance'));
  const listing = [...(isUnrun ? hint('show') : []), ...props, ...(methods > 0 ? hint('methods') : [])];
  const choices = [
    [...counts, ...listing, ...hint('inspect')],
    [...counts, ...hint('inspect')],
    counts,
    hint('inspect'),
  ];
  const rows = choices.map((parts) =>
    parts.flatMap((part, index) => [glyphs(index > 0 ? ' · ' : ''), span(part, 'dim')]),
  );
  const row = rows.find((candidate) => widthOf(candidate) <= width - 2) ?? rows.at(-1);
  return row && row.length > 0 ? row : undefined;
}

export function noteRows(notes: string[], width: number): Row[] {
  return notes.flatMap((note) => wrap([span(`Note: ${note}`, 'warning')], width, 2));
}

/** A report as a panel that fits the room given. */
export function layOut(report: PanelReport, layout: Layout): Panel {
  const { height, isFlat, membersOnly } = layout;
  const { methodNames = [] } = report;
  const groups = groupBy(report.methods, (method) => (isFlat ? 'Methods' : methodHeading(method, report)));
  const methods = methodSection(groups.map(withTypeParameters), methodNames, layout.width);
  const opening = membersOnly ? [] : [...callableSections(report, layout), textSection(report, layout)];
  const internals = attributeSection(
    groupBy(report.internals, () => 'Internals'),
    unlisted(report, 'internals'),
    { room: layout.width, isPacked: false },
  );
  const notes = fixedSection(noteRows(report.notes, layout.width), WEIGHTS.notes);
  // A module or a class is looked at for what can be called, and anything else for what it holds.
  const isApi = report.kind === 'module' || report.signatures !== undefined;
  const dataWith = dataSections(report, layout);
  const loose = dataWith(false);
  const least = isApi ? methods.height : Math.min(methods.height, Math.floor(height / 3));
  const isCrowded = heightOf([...opening, ...loose, internals, notes]) + least > height;
  const packed = isCrowded ? dataWith(true) : loose;
  const data = heightOf(packed) < heightOf(loose) ? packed : loose;
  const dataHeight = heightOf([...opening, ...data, internals, notes]);
  const claim = isApi || height === Infinity ? methods.height : rowsForMethods(report, methods, dataHeight, height);
  const callable = {
    ...methods,
    width: claim > 0 ? methods.width : 0,
    height: claim,
    weight: isApi ? methods.weight : WEIGHTS.whole,
  };
  // Internals come first where they are the content, as in a promise, and last where they are a detail, as a closure is.
  const members = report.signatures || report.entries ? [...data, callable, internals] : [internals, ...data, callable];
  const sections = [...opening, ...members, notes];

  const shares = shareRows(sections, height);
  const methodRows = shares[sections.indexOf(callable)] ?? 0;
  const content = Math.max(...sections.map((section) => section.width));
  const edgesAt = (width: number) => {
    const unnamed = methods.unnamed(methodRows, width) + unlisted(report, 'methods') - methodNames.length;
    const footer = footerOf(report, unnamed, layout, methodRows > 0);
    const caption = captionOf(report);
    const corner = caption ?? placeOf(report);
    // A long chain gives way to the caption, without which the rows would pass for the value's own.
    const room = caption ? Math.max(Math.ceil(width / 2), width - edgeWidth({ title: [], corner })) : Infinity;
    return { title: truncate(titleOf(report, layout.name), room), corner, footer };
  };
  const needed =
    methodRows > 0 && methodRows < methods.height ? Infinity : Math.max(content, edgeWidth(edgesAt(layout.width)));
  const width = layout.width === Infinity ? Infinity : Math.min(layout.width, needed);
  const rows = sections.flatMap((section, index) => section.rows(shares[index] ?? 0, width));
  const isEmpty = rows.length === 0 && height > 0 && !membersOnly;
  return { ...edgesAt(width), rows: (isEmpty ? [[span('(empty)', 'dim')]] : rows).map((row) => truncate(row, width)) };
}
