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

function styleOf({ type, value }: Token, previous: string): Style | undefined {
  if (type === 'Punctuator' || type === 'WhiteSpace') return undefined;
  if (type === 'NumericLiteral') return 'number';
  if (type.endsWith('Comment')) return 'comment';
  if (type.endsWith('Literal') || type.includes('Template')) return 'string';
  if (type !== 'IdentifierName' || previous === '.') return undefined;
  if (LITERALS.has(value)) return 'number';
  if (KEYWORDS.has(value)) return 'keyword';
  return TYPE_NAME.test(value) ? 'type' : undefined;
}

function tokensOf(code: string): Iterable<Token> {
  return code.length > LONGEST_HIGHLIGHTED ? [{ type: 'Invalid', value: code }] : jsTokens(code);
}

/** Most signatures are only names and punctuation, and a panel may have hundreds. */
const ONLY_WORDS = /^(?!.*\b\d)[\w$ (),.:;<=>?[\]{|}&]*$/;

function wordsOf(text: string): Token[] {
  const pieces = text.match(/[\w$]+|[ ),:;=>]+|\.{3}|\?\.|./g) ?? [];
  return pieces.map((value) => ({ type: /^[\w$]/.test(value) ? 'IdentifierName' : 'Punctuator', value }));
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

const highlightOnce = memoize((code): Row => {
  const { text } = span(code);
  // Escaped text has no line ends or tabs, and its tokens need no second escaping.
  const row: Row = [];
  let previous = '';
  const isOnlyWords = text.length <= LONGEST_HIGHLIGHTED && ONLY_WORDS.test(text);
  for (const token of isOnlyWords ? wordsOf(text) : tokensOf(text)) {
    row.push({ text: token.value, style: styleOf(token, previous) });
    previous = token.value;
  }
  return row;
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
