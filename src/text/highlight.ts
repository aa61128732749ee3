import jsTokens, { type Token } from 'js-tokens';
import { memoize } from './memo.js';
import { type Row, type Style, span, splitLines } from './row.js';

const KEYWORDS = new Set(
  `abstract as async await break case catch class const continue debugger declare default delete do else enum export
  extends finally for function if implements import in instanceof interface keyof let new of private protected public
  readonly return static super switch this throw try typeof var void while yield`.split(/\s+/),
);
const LITERALS = new Set(['true', 'false', 'null', 'undefined', 'NaN', 'Infinity']);
const TYPE_NAME = /^([A-Z](\w*[a-z]\w*|\w?)|string|number|boolean|bigint|symbol|any|unknown|never|object)$/;
/** The tokenizer's patterns run out of stack on very long tokens. */
const LONGEST_HIGHLIGHTED = 500_000;

function styleOfWord(word: string): Style | undefined {
  if (LITERALS.has(word)) return 'number';
  if (KEYWORDS.has(word)) return 'keyword';
  return TYPE_NAME.test(word) ? 'type' : undefined;
}

function styleOf({ type, value }: Token, previous: string): Style | undefined {
  if (type === 'Punctuator' || type === 'WhiteSpace') return undefined;
  if (type === 'NumericLiteral') return 'number';
  if (type.endsWith('Comment')) return 'comment';
  if (type.endsWith('Literal') || type.includes('Template')) return 'string';
  return type === 'IdentifierName' && previous !== '.' ? styleOfWord(value) : undefined;
}

function tokensOf(code: string): Iterable<Token> {
  return code.length > LONGEST_HIGHLIGHTED ? [{ type: 'Invalid', value: code }] : jsTokens(code);
}

/** A string, a plain number, a word, what has no colour, or else a character that only a tokenizer can place. */
const PLAIN_TOKEN =
  /('[^'\\]*'|"[^"\\]*")|(\d+(?:\.\d+)?(?![\d._nxo]|b[01]|e[+-]?\d))|([a-z_$][\w$]*)|\.{3}|\?\?|\?\.(?!\d)|[.#][a-z_$][\w$]*|(['"`/\\\d]|\.\d|#!|[^ -~…])/gi;

/** Most signatures and previews need no tokenizer, and a panel may have hundreds. Undefined for one that does. */
function highlightPlainly(text: string): Row | undefined {
  const row: Row = [];
  let end = 0;
  PLAIN_TOKEN.lastIndex = 0;
  for (let match = PLAIN_TOKEN.exec(text); match; match = PLAIN_TOKEN.exec(text)) {
    if (match[4]) return undefined;
    const style = match[3] ? styleOfWord(match[3]) : match[2] ? 'number' : match[1] && 'string';
    if (!style) continue;
    if (match.index > end) row.push({ text: text.slice(end, match.index), style: undefined });
    row.push({ text: match[0], style });
    end = PLAIN_TOKEN.lastIndex;
  }
  if (end < text.length) row.push({ text: text.slice(end), style: undefined });
  return row;
}

/** JavaScript or TypeScript, whole or a fragment, as one row a line. Tabs become two spaces. */
export function highlight(code: string): Row[] {
  const rows: Row[] = [[]];
  const isOneLine = splitLines(code).length === 1;
  let previous = '';
  for (const token of tokensOf(code)) {
    const style = styleOf(token, previous);
    for (const [index, line] of (isOneLine ? [token.value] : splitLines(token.value)).entries()) {
      if (index > 0) rows.push([]);
      if (line) rows.at(-1)?.push(span(line.replaceAll('\t', '  '), style));
    }
    previous = token.value;
  }
  return rows;
}

function highlightTokens(text: string): Row {
  const row: Row = [];
  let previous = '';
  for (const token of tokensOf(text)) {
    row.push({ text: token.value, style: styleOf(token, previous) });
    previous = token.value;
  }
  return row;
}

const highlightOnce = memoize((code): Row => {
  // Escaped text has no line ends or tabs, and its tokens need no second escaping.
  const { text } = span(code);
  return (text.length <= LONGEST_HIGHLIGHTED && highlightPlainly(text)) || highlightTokens(text);
});

/** Code that belongs on one line, such as a preview or a type. */
export function highlightLine(code: string): Row {
  return [...highlightOnce(code)];
}

/** Source lines behind their numbers. The `marked` line gets an arrow. */
export function numberedSource(lines: string[], firstLine: number, marked?: number): Row[] {
  const digits = String(firstLine + lines.length - 1).length;
  return highlight(lines.join('\n')).map((row, index) => {
    const isMarked = firstLine + index === marked;
    const mark = marked === undefined ? '' : isMarked ? '▸ ' : '  ';
    return [span(`${mark}${String(firstLine + index).padStart(digits)}  `, isMarked ? 'strong' : 'dim'), ...row];
  });
}
