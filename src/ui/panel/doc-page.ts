import type { Code, DocPage, DocumentedAttribute, Hit, MemberGroups } from '../../protocol/code.js';
import type { Method, Signature } from '../../protocol/report.js';
import { alignColumns, separated } from '../../text/columns.js';
import { countOf, formatCount } from '../../text/count.js';
import { withTypeParameters } from '../../text/groups.js';
import { highlightLine } from '../../text/highlight.js';
import { formatLocation, shortPath } from '../../text/path.js';
import { glyphs, type Row, span } from '../../text/row.js';
import { padEnd, spaces, truncate, widthOfText, wrap } from '../../text/width.js';
import { callableBlocks, docRows, openedRows } from './doc-rows.js';
import { noteRows } from './layout.js';
import { firstSentence } from './member-rows.js';
import { signatureRow } from './signature-row.js';

type PagePart<Name extends keyof DocPage> = NonNullable<DocPage[Name]>;

const SOURCES: Record<Signature['from'], string> = {
  declaration: 'from its declaration',
  jsdoc: 'from its JSDoc',
  source: 'from its source',
  arity: 'its parameters are unknown',
};

const MOST_NAMESAKES = 8;

function factsRows(facts: (string | false | undefined)[], width: number): Row[] {
  const text = facts.filter(Boolean).join(' · ');
  return text ? wrap([span(text, 'dim')], width) : [];
}

function callablePartRows(callable: PagePart<'callable'>, width: number): Row[] {
  const { inheritedFrom, signatures, location, isDecorated } = callable;
  const inherited = inheritedFrom && `constructor inherited from ${inheritedFrom}`;
  const generic = signatures[0]?.plain?.generic;
  const source = SOURCES[signatures[0]?.from ?? 'arity'];
  const facts = [
    location && formatLocation(location),
    source,
    inherited,
    isDecorated && 'wrapped by a decorator',
    generic && `a method of ${generic}`,
  ];
  return separated(callableBlocks(callable, factsRows(facts, width), width));
}

function typeRows({ title, from, doc, opened, namesakes }: PagePart<'type'>, width: number): Row[] {
  const others =
    namesakes.length > 0 &&
    `The name is also that of ${namesakes.slice(0, MOST_NAMESAKES).join(', ')}${namesakes.length > MOST_NAMESAKES ? ', …' : ''}`;
  return separated([
    [...wrap(highlightLine(title), width, 2), ...factsRows([`from ${from}`], width)],
    doc ? docRows(doc, width) : [],
    ...opened.map((type) => openedRows(type, width)),
    factsRows([others], width),
  ]);
}

function moduleRows({ name, version, file, doc }: PagePart<'module'>, width: number): Row[] {
  const title = [span(`module ${name}`, 'heading'), span(version === undefined ? '' : ` ${version}`, 'dim')];
  const place = file && shortPath(file);
  return separated([[...wrap(title, width), ...factsRows([place !== name && place], width)], docRows(doc, width)]);
}

function valueRows({ label, type, preview, location, instanceOf, doc }: PagePart<'value'>, width: number): Row[] {
  const title = [span(label, 'strong'), ...highlightLine(`: ${type}${preview === undefined ? '' : ` = ${preview}`}`)];
  const facts = [location && formatLocation(location), instanceOf !== undefined && `an instance of ${instanceOf}`];
  return separated([[...wrap(title, width, 2), ...factsRows(facts, width)], doc ? docRows(doc, width) : []]);
}

/** A member's declaration, and under it the first sentence of its doc. */
function entryRows(declaration: Row, doc: string | undefined, width: number): Row[] {
  const rows = [[spaces(2), ...declaration], ...(doc ? [[spaces(6), span(firstSentence(doc), 'dim')]] : [])];
  return rows.map((row) => truncate(row, width));
}

function methodRows({ name, signatures: [first, ...others], doc, flags }: Method, width: number): Row[] {
  const remarks = [
    others.length > 0 && `+${countOf(others.length, 'overload')}`,
    ...flags.filter((flag) => flag === 'deprecated' || flag === 'decorated'),
  ];
  const after = remarks.map((remark) => (remark ? `  ${remark}` : '')).join('');
  const lead = flags.includes('static') ? 'static ' : '';
  const signature = first ? signatureRow(first.plain ?? first, width - 2 - lead.length - after.length) : [span(name)];
  return entryRows([span(lead, 'keyword'), ...signature, span(after, 'dim')], doc, width);
}

function attributeRows({ name, isStatic, type, doc }: DocumentedAttribute, width: number): Row[] {
  return entryRows([span(isStatic ? 'static ' : '', 'keyword'), span(name), ...highlightLine(`: ${type}`)], doc, width);
}

function groupBlocks<Member>({ groups, unlisted }: MemberGroups<Member>, rowsOf: (member: Member) => Row[]): Row[][] {
  const blocks = groups.map(({ heading, items }): Row[] => [[span(heading, 'heading')], ...items.flatMap(rowsOf)]);
  return [...blocks, unlisted > 0 ? [[glyphs(`… ${formatCount(unlisted)} more`)]] : []];
}

function memberBlocks({ attributes, methods }: PagePart<'members'>, width: number): Row[][] {
  const groups = methods.groups.map(withTypeParameters);
  return [
    ...groupBlocks(attributes, (attribute) => attributeRows(attribute, width)),
    ...groupBlocks({ ...methods, groups }, (method) => methodRows(method, width)),
  ];
}

export function docPageRows({ module, callable, type, value, members, notes }: DocPage, width: number): Row[] {
  return separated([
    module ? moduleRows(module, width) : [],
    callable ? callablePartRows(callable, width) : [],
    type ? typeRows(type, width) : [],
    value ? valueRows(value, width) : [],
    ...(members ? memberBlocks(members, width) : []),
    noteRows(notes, width),
  ]);
}

export function moduleListRows({ builtIn, installed }: ReturnType<Code['modules']>, width: number): Row[] {
  const table = installed.map(({ name, version, description }) => [
    [span(name)],
    [span(version, 'dim')],
    [span(description, 'dim')],
  ]);
  const packages = alignColumns(table).map((row) => truncate([spaces(2), ...row], width));
  return separated([
    [[span('Built into Node', 'heading')], ...wrap([spaces(2), span(builtIn.join('  '))], Math.min(width, 100), 2)],
    [
      [span('Installed', 'heading')],
      ...(packages.length > 0 ? packages : [[span('  No packages here or above', 'dim')]]),
    ],
  ]);
}

export function hitRows(
  { hits, total, notes }: { hits: Hit[]; total: number; notes: string[] },
  words: string,
  expression: string,
  width: number,
): Row[] {
  const where = expression || 'the built-ins and the loaded packages';
  const all = total > 0 ? countOf(total, 'hit') : 'No hits';
  const count = total > hits.length ? `The best ${hits.length} of ${all}` : all;
  const column = Math.min(Math.max(0, ...hits.map(({ name }) => widthOfText(name))), Math.floor(width * 0.4));
  const rows = hits.map(({ name, sentence }) =>
    truncate([...padEnd([span(name, 'callable')], column), spaces(2), span(firstSentence(sentence), 'dim')], width),
  );
  return [...wrap([span(`${count} for "${words}" in ${where}`, 'heading')], width), ...rows, ...noteRows(notes, width)];
}
