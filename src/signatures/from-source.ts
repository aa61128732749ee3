import { type Callable, isClassSyntax, isNative, ownValue, sourceText } from '../engine/reflect.js';
import type { Parameter } from '../report.js';
import { type Piece, Scanner } from '../text/scanner.js';
import { readsArguments } from './arguments.js';
import { constructorHead, functionHead, type Head, isPlainList } from './head.js';
import { arityShape, type Shape } from './shape.js';

const LONGEST_PIECE = 300;

/** What a function's own text says. */
export interface Parsed {
  shape: Shape;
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

function plainParameter(text: string): Parameter {
  if (text.startsWith('...')) return { name: tidy(text.slice(3).trim()), optional: false, rest: true };
  const sign = text.indexOf('=');
  if (sign < 0) return required(text.trim());
  const initial = tidy(text.slice(sign + 1).trim());
  return { name: tidy(text.slice(0, sign).trim()), default: initial, optional: true, rest: false };
}

function parametersOf(list: string): Parameter[] {
  if (isPlainList(list)) return (list.match(/[^,\s][^,]*/g) ?? []).map(plainParameter);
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

const HEAD_WITHOUT_DEFAULTS = /^[\w$\s*(,.]*\)/;

/** A function's parameters, for the sake of their defaults. Empty when it plainly has none, or cannot be parsed. */
export function parametersWithDefaults(fn: Callable): Parameter[] {
  try {
    return isNative(fn) || HEAD_WITHOUT_DEFAULTS.test(sourceText(fn)) ? [] : parametersOf(headOf(fn)?.list ?? '');
  } catch {
    return [];
  }
}

function parse(fn: Callable): Parsed {
  const source = sourceText(fn);
  const isClass = isClassSyntax(fn);
  const head = headOf(fn);
  if (!head) return { shape: { params: [], isConstructor: true, from: 'source' }, inherits: true };
  const params = parametersOf(head.list);
  const forwarded = params.length === 0 ? 'arguments' : params[0]?.rest && params[0].name;
  const opening = isClass ? source.slice(head.anchor, head.anchor + 200).replace(/\s/g, '') : '';
  const inherits = Boolean(forwarded) && opening.includes(`){super(...${forwarded})`);
  let isOpen: boolean | undefined;
  const shape: Shape = {
    params,
    // This may need the body parsed, and is not asked of a function that has a declaration.
    get isOpen() {
      isOpen ??= !params.at(-1)?.rest && readsArguments(source, head);
      return isOpen;
    },
    isConstructor: isClass,
    from: 'source',
  };
  return { shape, inherits };
}

const parsed = new WeakMap<Callable, Parsed | undefined>();

/** Falls back to the arity for native code, and for text that cannot be parsed at a bounded cost. */
export function parseFunction(fn: Callable): Parsed {
  try {
    if (!parsed.has(fn)) parsed.set(fn, isNative(fn) ? undefined : parse(fn));
  } catch {
    parsed.set(fn, undefined);
  }
  const shape = (): Shape => ({ ...arityShape(ownValue(fn, 'length')), isConstructor: isClassSyntax(fn) });
  return parsed.get(fn) ?? { shape: shape(), inherits: false };
}
