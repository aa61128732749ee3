import jsTokens, { type Token } from 'js-tokens';
import { memoize } from './memo.js';
import { glyphs, type Row, type Style, span, splitLines } from './row.js';

const KEYWORDS = new Set(
  `abstract as async await break case catch class const continue debugger declare default delete do else enum export
  extends finally for function if implements import in instanceof interface keyof let new of private protected public
  readonly return static super switch this throw try typeof var void while yield`.split(/\s+/),
);
const LITERALS = new Set(['true', 'false', 'NaN', 'Infinity']);
const TYPE_NAME = /^([A-Z](\w*[a-z]\w*|\w?)|string|number|boolean|bigint|symbol|any|unknown|never|object)$/;
/** The tokenizer's patterns run out of stack on very long tokens. */
const LONGEST_HIGHLIGHTED = 500_000;

function styleOfWord(word: string): Style | undefined {
  if (word === 'null') return 'strong';
  if (word === 'undefined') return 'dim';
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

/** JavaScript or TypeScript, whole or a fragment, as one row a line. Tabs become two spaces. */
export function highlight(code: string): Row[] {
  const rows: Row[] = [[]];
  let previous = '';
  const tokens: Iterable<Token> =
    code.length > LONGEST_HIGHLIGHTED ? [{ type: 'Invalid', value: code }] : jsTokens(code);
  for (const token of tokens) {
    const style = styleOf(token, previous);
    for (const [index, line] of splitLines(token.value).entries()) {
      if (index > 0) rows.push([]);
      if (line) rows.at(-1)?.push(span(line.replaceAll('\t', '  '), style));
    }
    previous = token.value;
  }
  return rows;
}

// Escaped text has no line ends, so it makes one row.
const highlightOnce = memoize((code) => highlight(span(code).text)[0] as Row);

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
    return [glyphs(`${mark}${String(firstLine + index).padStart(digits)}  `, isMarked ? 'strong' : 'dim'), ...row];
  });
}
