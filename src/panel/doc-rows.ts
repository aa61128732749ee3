import type { Doc } from '../signatures/info.js';
import { hang, separated } from '../text/blocks.js';
import { codeRows, markdownRows } from '../text/markdown.js';
import { type Row, span } from '../text/row.js';
import { padEnd, spaces, widthOfText, wrap } from '../text/width.js';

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
