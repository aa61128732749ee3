import type { CallableDoc, Field, OpenedType, Overloads } from '../../protocol/code.js';
import type { Doc } from '../../protocol/declarations.js';
import type { Signature } from '../../protocol/report.js';
import { hang, separated } from '../../text/columns.js';
import { formatCount } from '../../text/count.js';
import { groupBy } from '../../text/groups.js';
import { highlightLine } from '../../text/highlight.js';
import { codeRows, markdownRows } from '../../text/markdown.js';
import { glyphs, type Row, restyle, span, textOf } from '../../text/row.js';
import { parameterText } from '../../text/signature.js';
import { padEnd, spaces, truncate, widthOfText, wrap } from '../../text/width.js';
import { signatureRow } from './signature-row.js';

type Tag = Doc['tags'][number];

/** Longer lines of prose are hard to read. */
const WIDEST_PROSE = 100;
const LISTS = { param: 'Parameters', template: 'Type parameters', property: 'Properties' };
const SECTIONS = { returns: 'Returns', yields: 'Yields', throws: 'Throws', see: 'See also' };
/** The signature shows these, or they only arrange a generated site. */
const UNSHOWN =
  /^(type|overload|class|function|method|name|static|member[oO]f|category|api|access|public|async|this|extends|augments)$/;
const SHOWN_APART = new Set(['deprecated', 'example', ...Object.keys(LISTS), ...Object.keys(SECTIONS)]);

function section(heading: string, rows: Row[]): Row[] {
  return rows.length > 0 ? [[span(heading, 'heading')], ...rows] : [];
}

const indented = (rows: Row[]): Row[] => hang([spaces(2)], rows);

/** Names in a column beside their texts, or above them when that would leave the texts too little room. */
function namedRows(tags: Tag[], width: number): Row[] {
  const column = Math.max(0, ...tags.map(({ subject = '' }) => widthOfText(subject))) + 2;
  return tags.flatMap(({ subject = '', text }) => {
    const name = [span(subject, 'strong')];
    if (column <= width / 3) return hang(padEnd(name, column), markdownRows(text, width - column));
    return [...wrap(name, width), ...indented(markdownRows(text, width - 2))];
  });
}

/** An example is bare code unless it has a fence. */
function exampleRows({ text }: Tag, width: number): Row[] {
  if (text.includes('```')) return markdownRows(text, width);
  return codeRows(text.replace(/^<caption>(.*)<\/caption>/, '// $1'), width);
}

/** A doc comment as rows of at most `room` cells. */
export function docRows({ description, tags }: Doc, room: number): Row[] {
  const width = Math.min(room, WIDEST_PROSE);
  const tagged = (wanted: string): Tag[] => tags.filter(({ name, text }) => name === wanted && text !== '');
  const deprecation = tags.find(({ name }) => name === 'deprecated');
  const others = tags.filter(({ name }) => !SHOWN_APART.has(name) && !UNSHOWN.test(name));
  return separated([
    deprecation ? [[span('Deprecated', 'warning')], ...indented(markdownRows(deprecation.text, width - 2))] : [],
    markdownRows(description, width),
    ...Object.entries(LISTS).map(([name, heading]) => section(heading, indented(namedRows(tagged(name), width - 2)))),
    ...Object.entries(SECTIONS).map(([name, heading]) =>
      section(heading, indented(tagged(name).flatMap(({ text }) => markdownRows(text, width - 2)))),
    ),
    ...tagged('example').map((tag) => section('Example', exampleRows(tag, width))),
    others.flatMap(({ name, text }) => wrap([span(`@${name} ${text.replace(/\s+/g, ' ')}`, 'dim')], width, 2)),
  ]);
}

/** A field's doc is cut to this many rows in a list, and `:doc Type.field` has all of it. */
const MOST_FIELD_ROWS = 3;
/** More rows of signatures than this would push the description off the first screen. */
const MOST_LEADING_ROWS = 6;
/** A description with more rows than this goes on after the options. */
const MOST_ROWS_BEFORE_OPTIONS = 10;

function firstRows(rows: Row[], most: number, width: number): Row[] {
  const last = rows[most - 1];
  return last && rows.length > most ? [...rows.slice(0, most - 1), truncate([...last, glyphs(' …')], width)] : rows;
}

function fieldRows(field: Field, width: number): Row[] {
  const { declaration, description, aliases, fields, isDeprecated } = field;
  const remarks = [
    field.default && `default ${field.default.replace(/\s+/g, ' ')}`,
    isDeprecated && 'deprecated',
  ].filter(Boolean);
  const head = [...highlightLine(declaration), ...remarks.map((remark) => span(`  ${remark}`, 'dim'))];
  const inner = Math.min(width, WIDEST_PROSE) - 4;
  // Generated docs break their HTML into short lines, which are joined again.
  const joined = /^\s*<p>/.test(description) ? description.replace(/\s+/g, ' ') : description;
  // Links and marks take characters and no room, so this leaves enough for the rows that are shown.
  const prose = joined.slice(0, 2 * MOST_FIELD_ROWS * inner);
  const proseRows = markdownRows(prose, inner).filter((row) => row.length > 0);
  const below = [
    ...firstRows(proseRows, MOST_FIELD_ROWS, inner).map((row) => restyle(row, 'dim')),
    ...aliases.flatMap((alias) => firstRows(wrap(highlightLine(alias), inner, 2), MOST_FIELD_ROWS, inner)),
    ...fields.flatMap((one) => fieldRows(one, inner)),
  ];
  return [...firstRows(wrap(head, width, 4), MOST_FIELD_ROWS, width), ...hang([spaces(4)], below)];
}

export function openedRows({ parameter, name, text, fields, unlisted, continues }: OpenedType, width: number): Row[] {
  if (text) return wrap(highlightLine(`${name} = ${text}`), width, 4);
  const title = [parameter, name].filter(Boolean).join(': ') || 'Fields';
  const heading = wrap([span(title, 'heading'), span(continues ? '  besides those above' : '', 'dim')], width, 4);
  const rest = unlisted > 0 ? [[span(`… ${formatCount(unlisted)} more${name ? `: :doc ${name}` : ''}`, 'dim')]] : [];
  return [...heading, ...indented([...fields.flatMap((field) => fieldRows(field, width - 2)), ...rest])];
}

/** A signature with nothing left out: on one line, or else with a line for each parameter. */
function declarationRows(signature: Signature, width: number): Row[] {
  const { text } = signature;
  const params = signature.params.map(parameterText);
  const list = `(${params.join(', ')})`;
  const at = text.indexOf(list);
  if (widthOfText(text) <= width || params.length === 0 || at < 0) return wrap(signatureRow(signature), width, 4);
  return [
    signatureRow({ ...signature, text: text.slice(0, at + 1) }),
    ...params.map((param, index) => highlightLine(`  ${param}${index < params.length - 1 ? ',' : ''}`)),
    highlightLine(text.slice(at + list.length - 1)),
  ].flatMap((row) => wrap(row, width, 4));
}

/** Overloads that share a doc, or have none of their own, stand together above it. */
function groupByDoc({ signatures, docs }: Overloads): { overloads: Signature[]; doc: Doc | undefined }[] {
  const groups: ReturnType<typeof groupByDoc> = [];
  for (const [index, signature] of signatures.entries()) {
    const [doc, last] = [docs[index], groups.at(-1)];
    if (last && (!doc || JSON.stringify(doc) === JSON.stringify(last.doc))) last.overloads.push(signature);
    else groups.push({ overloads: [signature], doc });
  }
  return groups;
}

/** A line for each overload. When they are too many, one speaks for all whose parameters have the same names. */
function synopsisRows(signatures: Signature[], width: number): Row[] {
  const plain = signatures.map((signature) => signature.plain ?? signature);
  const ways = groupBy(plain, ({ params }) => params.map(({ name }) => name).join()).flatMap(
    ({ items }) => items.find(({ params }) => params.every(({ type }) => type)) ?? items.slice(0, 1),
  );
  return (plain.length > MOST_LEADING_ROWS ? ways.slice(0, MOST_LEADING_ROWS) : plain).flatMap((signature) =>
    wrap(signatureRow(signature, Math.max(width, WIDEST_PROSE)), width, 2),
  );
}

/** A long doc's first paragraphs, and the rest. A heading, or a paragraph that ends in a colon, stays with what it announces. */
function splitDoc(rows: Row[]): [lead: Row[], rest: Row[]] {
  const isHeading = (row: Row = []): boolean => row.at(-1)?.style === 'heading';
  const announces = (row: Row = []): boolean => isHeading(row) || textOf(row).endsWith(':');
  const isBreak = (row: Row, index: number): boolean => row.length === 0 && !announces(rows[index - 1]);
  const at =
    rows.length > MOST_ROWS_BEFORE_OPTIONS ? rows.slice(0, MOST_ROWS_BEFORE_OPTIONS + 1).findLastIndex(isBreak) : -1;
  if (at < 0) return [rows, []];
  const rest = rows.slice(at + 1);
  return [rows.slice(0, at), isHeading(rest[0]) ? rest : section('Details', rest)];
}

/** How a function is called and what it does, then its options, and then the rest. `facts` go under the signatures. */
export function callableBlocks(callable: CallableDoc, facts: Row[], width: number): Row[][] {
  const { signatures, opened } = callable;
  const [first, ...others] = groupByDoc(callable);
  const rowsOf = (overloads: Signature[] = []): Row[] => overloads.flatMap((one) => declarationRows(one, width));
  const [{ text: declared = '', plain = undefined } = {}] = signatures;
  const isLong = (signatures.length > 1 || plain) && rowsOf(signatures).length > MOST_LEADING_ROWS;
  const hasSynopsis = isLong || (plain && plain.text !== declared);
  const aliases = opened
    .filter(({ text }) => text)
    .flatMap((type) => firstRows(openedRows(type, width - 2), 2 * MOST_FIELD_ROWS, width - 2));
  const options = opened.filter(({ text }) => !text).map((type) => openedRows(type, width));
  const described = first?.doc ? docRows(first.doc, width) : [];
  const [lead, rest] = opened.length > 0 ? splitDoc(described) : [described, []];
  return [
    [...(hasSynopsis ? synopsisRows(signatures, width) : rowsOf(first?.overloads)), ...facts],
    lead,
    ...options,
    section('Types', indented(aliases)),
    rest,
    hasSynopsis ? section('As declared', rowsOf(first?.overloads)) : [],
    ...others.flatMap(({ overloads, doc }) => [rowsOf(overloads), doc ? docRows(doc, width) : []]),
  ];
}
