import jsTokens from 'js-tokens';
import { type Callable, isClassSyntax, sourceText } from './reflect.js';

export interface PrivateName {
  /** With its `#`. */
  name: string;
  kind: 'field' | 'method' | 'get' | 'set';
  isStatic: boolean;
}

const MAY_DECLARE = /[\s;{}*/]#[A-Za-z$_\\\x80-\uffff]/g;
/** The first brace opens the class's own body. */
const PLAIN_HEAD = /^class\s*[\w$]*\s*(\sextends\s+(?!class\b)[\w$.]+\s*)?\{/;

/** The tokens that stand directly in a class's body, up to the first after an offset. Parsing takes ten times as long. */
function bodyTokens(source: string, lastWanted: number): string[] {
  let tokens: string[] = [];
  let depth = 0;
  let offset = 0;
  for (const { type, value } of jsTokens(source)) {
    const isPunctuator = type === 'Punctuator';
    if (depth === 1 && !/Space|Comment|LineTerminator/.test(type)) {
      tokens.push(value);
      if (offset > lastWanted) break;
    }
    offset += value.length;
    if (type === 'TemplateTail' || (isPunctuator && ')]}'.includes(value))) depth--;
    // What follows `extends` may have brackets too, and the body comes last.
    if ((type === 'TemplateHead' || (isPunctuator && '([{'.includes(value))) && depth++ === 0) tokens = [];
  }
  return tokens;
}

function declaredAt(tokens: string[], index: number): PrivateName | undefined {
  const [name = '', next] = tokens.slice(index, index + 2);
  const isMember = (at: number): boolean => tokens[at - 1] === '.' || tokens[at - 1] === '?.';
  if (!name.startsWith('#') || isMember(index) || next === 'in') return undefined;
  let start = index;
  const takes = (modifier: string): boolean => tokens[start - 1] === modifier && !isMember(start - 1) && --start >= 0;
  const accessor = next === '(' ? (['get', 'set'] as const).find(takes) : undefined;
  if (next === '(' && !accessor) ['*', 'async'].forEach(takes);
  return { name, kind: accessor ?? (next === '(' ? 'method' : 'field'), isStatic: takes('static') };
}

function findPrivateNames(source: string): PrivateName[] {
  const last = [...source.matchAll(MAY_DECLARE)].at(-1);
  if (!last) return [];
  try {
    const tokens = bodyTokens(source, PLAIN_HEAD.test(source) ? last.index + 1 : source.length);
    return tokens.flatMap((_, index) => declaredAt(tokens, index) ?? []);
  } catch {
    // The tokenizer runs out of stack on a huge token.
    return [];
  }
}

const declared = new WeakMap<Callable, PrivateName[]>();

/** The `#` members that a class's own source declares. */
export function privateNamesOf(type: Callable): PrivateName[] {
  const names = declared.get(type) ?? (isClassSyntax(type) ? findPrivateNames(sourceText(type)) : []);
  declared.set(type, names);
  return names;
}
