import { Scanner } from '../../text/scanner.js';
import { type Callable, isClassSyntax, sourceText } from './reflect.js';

export interface PrivateName {
  /** With its `#`. */
  name: string;
  kind: 'field' | 'method' | 'get' | 'set';
  isStatic: boolean;
}

const MAY_DECLARE = /[\s;{}*/]#[A-Za-z$_\\\x80-\uffff]/g;

/** The tokens that stand directly in a class's body, up to the first that starts after an offset. */
function bodyTokens(source: string, lastWanted: number): string[] {
  const scanner = new Scanner(source);
  scanner.enterClassBody();
  const tokens: string[] = [];
  for (let token = scanner.token(); ; token = scanner.token()) {
    tokens.push(token.head);
    if (token.step < 0 || token.start > lastWanted) return tokens;
    scanner.piece(token);
  }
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
    const tokens = bodyTokens(source, last.index + 1);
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
