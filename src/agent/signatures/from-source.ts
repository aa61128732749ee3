import { type FunctionExpression, type Options, parseExpressionAt } from 'acorn';
import { recursive } from 'acorn-walk';
import type { Parameter } from '../../protocol/report.js';
import { type Piece, Scanner } from '../../text/scanner.js';
import { type Callable, isClassSyntax, isNative, ownValue, sourceText } from '../inspector/reflect.js';
import { arityOverload, type Overload } from './overload.js';

// A function's parameter list is found by its tokens, so that a long body costs nothing.

const LONGEST_SCANNED = 200_000;

interface Head {
  /** The parameters, without their brackets. */
  list: string;
  /** The offset that V8 gives as the function's position. */
  anchor: number;
  isArrow: boolean;
}

function scan(source: string): Scanner {
  return new Scanner(source.slice(0, LONGEST_SCANNED));
}

/** Throws when the text is not understood. */
function functionHead(source: string): Head {
  const scanner = scan(source);
  let previous = scanner.piece();
  for (let next = scanner.token(); ; next = scanner.token()) {
    const isArrow = next.head === '=>';
    if (previous.head === '(') {
      return {
        list: source.slice(previous.start + 1, previous.end - 1),
        anchor: isArrow ? 0 : previous.start,
        isArrow,
      };
    }
    if (isArrow) return { list: source.slice(previous.start, previous.end), anchor: 0, isArrow };
    previous = scanner.piece(next);
  }
}

/** The head of a class's own constructor, or undefined when it has none. Throws when that cannot be told. */
function constructorHead(source: string): Head | undefined {
  if (!source.includes('constructor')) return undefined;
  const scanner = scan(source);
  scanner.enterClassBody();
  const textOf = (piece: Piece | undefined): string => (piece ? source.slice(piece.start, piece.end) : '');
  const pieces: Piece[] = [];
  for (let next = scanner.token(); next.head !== '}'; next = scanner.token()) {
    const list = pieces.at(-1);
    if (next.head === '{' && list?.head === '(' && /^(['"]?)constructor\1$/.test(textOf(pieces.at(-2)))) {
      const before = pieces.slice(-5, -2).map(textOf).join(' ');
      const isOther = /(^| )(static|function)( async| get| set)?( \*)?$/.test(before);
      if (!isOther) return { list: textOf(list).slice(1, -1), anchor: list.start, isArrow: false };
    }
    pieces.push(scanner.piece(next));
  }
  return undefined;
}

/** The parameters and the body that a text starts with, or undefined when they do not end within it. */
function textToEndOfBody(text: string): string | undefined {
  try {
    const scanner = scan(text);
    scanner.piece();
    return text.slice(0, scanner.piece().end);
  } catch {
    return undefined;
  }
}

/** A function's text is parsed away from the module, class or method that it was written in. */
const OUT_OF_CONTEXT: Options = {
  ecmaVersion: 'latest',
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

/** A longer body is taken to use them. */
const LONGEST_PARSED_BODY = 20_000;

/** Whether a body uses its own `arguments`. Beside named parameters, only counting them takes nothing more. */
function readsArguments(source: string, { list, anchor, isArrow }: Head): boolean {
  if (isArrow || !source.includes('arguments')) return false;
  const text = textToEndOfBody(source.slice(anchor, anchor + LONGEST_PARSED_BODY));
  if (text?.includes('arguments') === false) return false;
  const fn = text && (parseExpression(`function${text}`) ?? parseExpression(`async function*${text}`));
  try {
    return !fn || usesArguments(fn, list);
  } catch {
    // The body is nested too deeply to walk.
    return true;
  }
}

function usesArguments(fn: FunctionExpression, list: string): boolean {
  let found = false;
  recursive(fn.body, undefined, {
    Function(node, state, visit) {
      if (node.type === 'ArrowFunctionExpression') visit(node.body, state);
    },
    MemberExpression({ object, property, computed }, state, visit) {
      const isCount = object.type === 'Identifier' && property.type === 'Identifier' && property.name === 'length';
      if (!isCount || list.trim() === '') visit(object, state);
      if (computed) visit(property, state);
    },
    Identifier({ name }) {
      found ||= name === 'arguments';
    },
  });
  return found;
}

function parseExpression(code: string): FunctionExpression | undefined {
  try {
    // Acorn allows `super()` only in a constructor.
    const plain = code.replace(/\bsuper\s*\(/g, 'base(');
    return parseExpressionAt(plain, 0, OUT_OF_CONTEXT) as FunctionExpression;
  } catch {
    return undefined;
  }
}

const LONGEST_PIECE = 300;

/** What a function's own text says. */
export interface Parsed {
  overload: Overload;
  /** True for a class that hands its arguments, whatever they are, to its base class. */
  inherits: boolean;
}

/** Code on one line, without comments or trailing commas. */
function tidy(code: string): string {
  if (code.length <= LONGEST_PIECE && !/[\n\r/]/.test(code)) return code;
  let text = '';
  let previousEnd = 0;
  const scanner = new Scanner(code);
  for (let token = scanner.next(); token; token = scanner.next()) {
    if (token.head === '}') text = text.replace(/,$/, '');
    text += `${token.start > previousEnd ? ' ' : ''}${token.head}`;
    previousEnd = token.end;
    if (text.length > LONGEST_PIECE) return `${text.slice(0, LONGEST_PIECE)}…`;
  }
  return text;
}

function required(name: string): Parameter {
  return { name: tidy(name), optional: false, rest: false };
}

function toParameter(list: string, pieces: Piece[]): Parameter {
  const textOf = (part: Piece[]): string => tidy(list.slice(part[0]?.start, part.at(-1)?.end));
  if (pieces[0]?.head === '...') return { name: textOf(pieces.slice(1)), optional: false, rest: true };
  const name = textOf(pieces.slice(0, 1));
  if (pieces.length === 1) return required(name);
  return { name, default: textOf(pieces.slice(2)), optional: true, rest: false };
}

function parametersOf(list: string): Parameter[] {
  const scanner = new Scanner(list);
  const groups: Piece[][] = [[]];
  for (let token = scanner.next(); token; token = scanner.next()) {
    if (token.head === ',') groups.push([]);
    else groups.at(-1)?.push(scanner.piece(token));
  }
  return groups.filter((pieces) => pieces.length > 0).map((pieces) => toParameter(list, pieces));
}

const heads = new WeakMap<Callable, Head | undefined>();

/** Undefined for a class with no constructor. Throws when the text is not understood. */
function headOf(fn: Callable): Head | undefined {
  if (!heads.has(fn)) heads.set(fn, (isClassSyntax(fn) ? constructorHead : functionHead)(sourceText(fn)));
  return heads.get(fn);
}

/** The offset in a function's text which V8 gives as its position. */
export function anchorOf(fn: Callable): number {
  try {
    return isNative(fn) ? 0 : (headOf(fn)?.anchor ?? 0);
  } catch {
    return 0;
  }
}

function parse(fn: Callable): Parsed {
  const source = sourceText(fn);
  const isClass = isClassSyntax(fn);
  const head = headOf(fn);
  if (!head) return { overload: { params: [], isConstructor: true, from: 'source' }, inherits: true };
  const params = parametersOf(head.list);
  const forwarded = params.length === 0 ? 'arguments' : params[0]?.rest && params[0].name;
  const opening = isClass ? source.slice(head.anchor, head.anchor + 200).replace(/\s/g, '') : '';
  const inherits = Boolean(forwarded) && opening.includes(`){super(...${forwarded})`);
  let isOpen: boolean | undefined;
  const overload: Overload = {
    params,
    // This may need the body parsed, and is not asked of a function that has a declaration.
    get isOpen() {
      isOpen ??= !params.at(-1)?.rest && readsArguments(source, head);
      return isOpen;
    },
    isConstructor: isClass,
    from: 'source',
  };
  return { overload, inherits };
}

const parsed = new WeakMap<Callable, Parsed | undefined>();

/** Falls back to the arity for native code, and for text that cannot be parsed at a bounded cost. */
export function parseFunction(fn: Callable): Parsed {
  try {
    if (!parsed.has(fn)) parsed.set(fn, isNative(fn) ? undefined : parse(fn));
  } catch {
    parsed.set(fn, undefined);
  }
  const overload = (): Overload => ({ ...arityOverload(ownValue(fn, 'length')), isConstructor: isClassSyntax(fn) });
  return parsed.get(fn) ?? { overload: overload(), inherits: false };
}
