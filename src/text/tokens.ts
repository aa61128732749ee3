import jsTokens, { type Token as RawToken } from 'js-tokens';

// Reads code that is still being typed, which no parser would take.

export interface Token {
  type: RawToken['type'];
  value: string;
  start: number;
  /** False for a string or a comment that has not ended. */
  isClosed: boolean;
}

export const KEYWORDS =
  `async await break case catch class const continue debugger default delete do else export extends
  false finally for function if import in instanceof let new null return switch this throw true try typeof var void
  while with yield`.split(/\s+/);

const NOT_A_VALUE = new Set(KEYWORDS.filter((word) => !/^(this|true|false|null)$/.test(word)));
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Without white space, and without comments unless the code ends in one. */
export function tokensOf(code: string): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  for (const token of jsTokens(code)) {
    const { type, value } = token;
    const isClosed = 'closed' in token ? token.closed : type !== 'SingleLineComment';
    const isLast = start + value.length === code.length;
    const isBlank = /WhiteSpace|LineTerminator/.test(type) || (type.endsWith('Comment') && (isClosed || !isLast));
    if (!isBlank) tokens.push({ type, value, start, isClosed });
    start += value.length;
  }
  return tokens;
}

export function isDot(token: Token | undefined): boolean {
  return token?.value === '.' || token?.value === '?.';
}

function openerOf(tokens: Token[], closer: number): number {
  const close = tokens[closer]?.value ?? '';
  let depth = 0;
  for (let index = closer; index >= 0; index--) {
    const { value } = tokens[index] as Token;
    if (value === close) depth++;
    if (value === OPENERS[close] && --depth === 0) return index;
  }
  return -1;
}

/** The index of the first token of the chain of members and calls that ends at `last`, or -1 if none does. */
export function startOfChain(tokens: Token[], last: number): number {
  const token = tokens[last];
  if (!token) return -1;
  if (Object.hasOwn(OPENERS, token.value)) {
    const opener = openerOf(tokens, last);
    if (opener < 0 || token.value === '}') return opener;
    const start = startOfChain(tokens, opener - (tokens[opener - 1]?.value === '?.' ? 2 : 1));
    if (start < 0 || tokens[opener - 1]?.value === '}') return opener;
    return tokens[start - 1]?.value === 'new' && token.value === ')' ? start - 1 : start;
  }
  if (isDot(tokens[last - 1])) return token.type.includes('Identifier') ? startOfChain(tokens, last - 2) : -1;
  const isValue = token.type === 'IdentifierName' || /Literal|NoSubstitution/.test(token.type);
  return isValue && !NOT_A_VALUE.has(token.value) ? last : -1;
}

/** The source of the chain that ends at token `last`. */
export function chainEndingAt(code: string, tokens: Token[], last: number): string | undefined {
  const [first, end] = [tokens[startOfChain(tokens, last)], tokens[last]];
  return first && end ? code.slice(first.start, end.start + end.value.length) : undefined;
}

/** The index of a bracket that is still open, and how many arguments or items in it are done. */
interface OpenBracket {
  index: number;
  argument: number;
}

/** Outermost first. */
export function openBrackets(tokens: Token[]): OpenBracket[] {
  const open: OpenBracket[] = [];
  for (const [index, { type, value }] of tokens.entries()) {
    const innermost = open.at(-1);
    if (type === 'TemplateHead' || /^[([{]$/.test(value)) open.push({ index, argument: 0 });
    else if (type === 'TemplateTail' || Object.hasOwn(OPENERS, value)) open.pop();
    else if (value === ',' && innermost) innermost.argument++;
  }
  return open;
}

/** The quote and the brackets that would close all that is open. */
export function closersOf(tokens: Token[]): string {
  const quote = tokens.at(-1)?.isClosed === false ? (/^['"`]/.exec(tokens.at(-1)?.value ?? '')?.[0] ?? '') : '';
  const closerOf = ({ index }: OpenBracket): string =>
    Object.keys(OPENERS).find((closer) => OPENERS[closer] === tokens[index]?.value) ?? '}`';
  return quote + openBrackets(tokens).reverse().map(closerOf).join('');
}

/** Whether the code before a name makes it a parameter or a variable, and so hides the prompt's variable of that name. */
export function isDeclaredBefore(tokens: Token[], at: number): boolean {
  const isName = (token: Token): boolean => token.type === 'IdentifierName' && token.value === tokens[at]?.value;
  return tokens.slice(0, at).some((token, index) => {
    const [before, after] = [tokens[index - 1]?.value ?? '', tokens[index + 1]?.value];
    if (isName(token)) return after === '=>' || /^(const|let|var|function|class)$/.test(before);
    if (!Object.hasOwn(OPENERS, token.value)) return false;
    const opener = openerOf(tokens, index);
    const keyword = tokens[opener - 1]?.value ?? '';
    const isParameters =
      token.value === ')' && (after === '=>' || (after === '{' && !/^(if|for|while|switch)$/.test(keyword)));
    return (isParameters || /^(const|let|var)$/.test(keyword)) && tokens.slice(opener, index).some(isName);
  });
}

/** The `(` of the innermost call whose arguments are still open. */
export function openCall(tokens: Token[]): OpenBracket | undefined {
  for (const bracket of openBrackets(tokens).reverse()) {
    const { index } = bracket;
    const [value, before] = [tokens[index]?.value, tokens[index - 1]?.value];
    // The body of a callback is past the point where its place in the call matters.
    if (value === '{' && (before === '=>' || before === ')')) return undefined;
    const isDeclaration = tokens[index - 2]?.value === 'function';
    if (value === '(' && !isDeclaration && startOfChain(tokens, index - (before === '?.' ? 2 : 1)) >= 0) return bracket;
  }
  return undefined;
}
