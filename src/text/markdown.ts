import { Lexer, type MarkedToken, type Token, type Tokens } from 'marked';
import { alignColumns, hang, separated } from './columns.js';
import { highlight } from './highlight.js';
import { glyphs, type Row, restyle, rowsOf, type Style, span, textOf } from './row.js';
import { spaces, wrap } from './width.js';

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'", nbsp: ' ', mdash: '—' };
const HIGHLIGHTED = /^([cm]?[jt]sx?|javascript|typescript|json5?|)$/;
/** Any other tag is more likely a type, as in `Array<string>`. */
const HTML_TAG =
  /<\/?(a|b|br|caption|code|div|em|i|img|li|ol|p|pre|span|strong|sup|table|tbody|td|th|thead|tr|ul)\b[^>]*>|<!--.*?-->/gs;

function plain(text: string): string {
  return text
    .replace(HTML_TAG, '')
    .replace(/&(#?\w+);/g, (whole, name: string) => (Object.hasOwn(ENTITIES, name) && ENTITIES[name]) || whole);
}

function inline(tokens: Token[], style?: Style): Row {
  return (tokens as MarkedToken[]).flatMap((token): Row => {
    // The marks stay, since colour must not be all that tells code from prose.
    if (token.type === 'codespan') return [span(`\`${token.text}\``, 'type')];
    if (token.type === 'strong') return inline(token.tokens, 'strong');
    if (token.type === 'br') return [span(' ')];
    if (token.type === 'link') {
      const label = inline(token.tokens, style);
      const showsTarget = /^https?:/.test(token.href) && textOf(label) !== token.href;
      return showsTarget ? [...label, span(` (${token.href})`, 'dim')] : label;
    }
    if ('tokens' in token && token.tokens) return inline(token.tokens, style);
    return [span(plain('text' in token ? token.text : token.raw).replace(/\s+/g, ' '), style)];
  });
}

export function codeRows(code: string, width: number, language = ''): Row[] {
  const rows = HIGHLIGHTED.test(language) ? highlight(code) : rowsOf(code);
  return hang(
    [spaces(2)],
    rows.flatMap((row) => wrap(row, width - 2, 4)),
  );
}

function bulletRows({ items, ordered, start }: Tokens.List, width: number): Row[] {
  return items.flatMap(({ tokens }, index) => {
    const mark = ordered ? `${Number(start) + index}. ` : '- ';
    return hang(
      [span(mark)],
      tokens.flatMap((token) => blockRows(token, width - mark.length)),
    );
  });
}

function blockRows(block: Token, width: number): Row[] {
  const token = block as MarkedToken;
  switch (token.type) {
    case 'space':
    case 'hr':
    case 'def':
      return [];
    case 'code':
      return codeRows(token.text, width, token.lang?.split(' ')[0]);
    case 'heading':
      return wrap(restyle(inline(token.tokens), 'heading'), width);
    case 'list':
      return bulletRows(token, width);
    case 'blockquote':
      return separated(token.tokens.map((inner) => blockRows(inner, width - 2))).map((row) => [glyphs('│ '), ...row]);
    case 'table': {
      const header = token.header.map(({ tokens }) => inline(tokens, 'heading'));
      const body = token.rows.map((cells) => cells.map(({ tokens }) => inline(tokens)));
      return alignColumns([header, ...body]).flatMap((row) => wrap(row, width, 4));
    }
    case 'html': {
      const lines = plain(token.text.replace(/<\/t[dh]>\s*/g, '  ')).split('\n');
      return lines.filter((line) => line.trim()).flatMap((line) => wrap([span(line.trim())], width));
    }
    case 'paragraph':
      // Comments often indent their code by less than the four spaces that Markdown asks for.
      if (/^( {2,}.*(\n|$))+$/.test(token.raw)) return codeRows(token.raw.trimEnd().replace(/^ {2,3}/gm, ''), width);
      return wrap(inline(token.tokens), width);
    default:
      return wrap(inline([token]), width);
  }
}

/** Markdown as rows of at most `width` cells. */
export function markdownRows(text: string, width: number): Row[] {
  const blocks = Lexer.lex(text).map((token) => blockRows(token, width));
  // An image leaves an empty paragraph.
  return separated(blocks.filter((rows) => rows.some((row) => textOf(row).trim())));
}
