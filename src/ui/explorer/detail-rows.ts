import { host } from '../../host.js';
import type { CallableDoc, DocPage, Field } from '../../protocol/code.js';
import type { Detail } from '../../protocol/pages.js';
import { separated } from '../../text/columns.js';
import { countOf, formatCount } from '../../text/count.js';
import { highlightLine, numberedSource } from '../../text/highlight.js';
import { formatLocation } from '../../text/path.js';
import { glyphs, type Row, rowsOf, span } from '../../text/row.js';
import { wrap } from '../../text/width.js';
import { callableBlocks, docRows } from '../panel/doc-rows.js';
import { nameWidthOf, previewRow } from '../panel/member-rows.js';
import type { Size } from '../terminal/terminal.js';
import { tightAttributeRow } from './list-rows.js';

/** Source this short is wrapped even in a narrow pane: it is a one-liner, or minified. */
const MOST_WRAPPED_LINES = 3;
const LOWEST_SPACED_PANE = 9;
/** A capitalised word that is no key, no namespace and no part of a string. */
const TYPE_NAME = /(?<![\w$'"-])[A-Z]\w*[a-z]\w*\b(?!\??:|[.'"])/g;
const UTILITY_TYPE = /^(Record|Partial|Required|Readonly\w*|Pick|Omit|Exclude|Extract|NonNullable)$/;

function valueRows({ attribute, text, members, canOpen, canRun }: Detail, width: number, isLow: boolean): Row[] {
  if (text) {
    const more = text.isCut ? [[glyphs(canOpen ? '… open it to read it all' : '…')]] : [];
    return [...text.lines.flatMap((line) => rowsOf(line)).flatMap((row) => wrap(row, width)), ...more];
  }
  if (!attribute) return [];
  if (members?.items.length) return isLow ? [previewRow(attribute)] : [];
  return [
    ...wrap(previewRow(attribute), width),
    ...(canRun && attribute.state === 'not-run' ? [[span('r runs it', 'dim')]] : []),
  ];
}

function memberRows({ members }: Detail, width: number): Row[] {
  if (!members) return [];
  const { items, total } = members;
  const nameWidth = nameWidthOf(items, width);
  const rows = items.map((item) => tightAttributeRow(item, nameWidth, width));
  return total > items.length ? [...rows, [glyphs(`… ${formatCount(total - items.length)} more`)]] : rows;
}

function factRows({ facts, path }: Detail, width: number): Row[] {
  const all = path === undefined ? facts : [...facts, ['path', path] as const];
  const labelWidth = Math.max(...all.map(([label]) => label.length));
  return all.flatMap(([label, text]) => {
    const isType = label === 'type' || label === 'declared';
    const value = isType ? highlightLine(text) : [span(text)];
    return wrap([span(`${label.padEnd(labelWidth)}  `, 'dim'), ...value], width, labelWidth + 2);
  });
}

function overloadBlocks(callable: CallableDoc, width: number): Row[][] {
  const remark =
    callable.signatures[0]?.from === 'arity'
      ? 'Its parameters are not known.'
      : callable.isDecorated && 'A decorator wraps it.';
  return callableBlocks(callable, remark ? wrap([span(remark, 'dim')], width) : [], width);
}

function sourceRows({ code, location }: Detail, width: number, wraps: boolean): Row[] {
  const where = location ? wrap([span(formatLocation(location), 'dim')], width) : [];
  if (!code) return where;
  const { lines, firstLine, totalLines } = code;
  const indent = String(firstLine + lines.length).length + 4;
  const numbered = numberedSource(lines, firstLine);
  const rows =
    wraps || lines.length <= MOST_WRAPPED_LINES ? numbered.flatMap((row) => wrap(row, width, indent)) : numbered;
  const rest = totalLines - lines.length;
  return [...where, ...rows, ...(rest > 0 ? [[glyphs(`… ${countOf(rest, 'more line')}: :source shows all`)]] : [])];
}

/** All the rows of the detail pane, to be scrolled through. */
export function detailRows(detail: Detail, { columns: width, rows: height }: Size, isZoomed: boolean): Row[] {
  const isLow = height < LOWEST_SPACED_PANE;
  const facts = factRows(detail, width);
  const code = sourceRows(detail, width, isZoomed);
  const doc = detail.doc ? docRows(detail.doc, width) : [];
  const blocks = detail.callable
    ? [...overloadBlocks(detail.callable, width), code, facts]
    : [valueRows(detail, width, isLow), doc, facts, memberRows(detail, width), code];
  return isLow ? blocks.flat() : separated(blocks);
}

/** The types named in the data fields of a function's options, or of a type. */
export function typeNamesIn({ callable, type }: Pick<DocPage, 'type'> & Pick<Detail, 'callable'>): string[] {
  const namesIn = ({ declaration, aliases, fields }: Field): string[] => [
    ...([declaration, ...aliases]
      .filter((text) => !text.includes('('))
      .join(' ')
      .match(TYPE_NAME) ?? []),
    ...fields.flatMap(namesIn),
  ];
  const names = ((callable ?? type)?.opened ?? []).flatMap(({ fields }) => fields.flatMap(namesIn));
  return [...new Set(names)].filter((name) => !(name in host) && !UTILITY_TYPE.test(name));
}
