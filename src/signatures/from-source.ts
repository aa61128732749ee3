import { type FunctionExpression, type Node, type Pattern, parseExpressionAt, tokenizer, tokTypes } from 'acorn';
import { type Callable, isClassSyntax, isNative, ownValue, sourceText } from '../engine/reflect.js';
import type { Parameter } from '../report.js';
import { readsArguments } from './arguments.js';
import { constructorHead, functionHead, type Head, OUT_OF_CONTEXT } from './head.js';
import { arityShape, type Shape } from './shape.js';

const LONGEST_PIECE = 300;
const ONLY_NAMES = /^[\w$,\s]*$/;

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
  for (const { type, start, end } of tokenizer(code, OUT_OF_CONTEXT)) {
    if (type === tokTypes.braceR) text = text.replace(/,$/, '');
    text += `${start > previousEnd ? ' ' : ''}${code.slice(start, end)}`;
    previousEnd = end;
    if (text.length > LONGEST_PIECE) return `${text.slice(0, LONGEST_PIECE)}…`;
  }
  return text;
}

function parametersOf(list: string): Parameter[] {
  if (ONLY_NAMES.test(list)) return (list.match(/[\w$]+/g) ?? []).map((name) => ({ name: tidy(name), optional: false, rest: false }));
  const code = `function(${list}\n){}`;
  const textOf = ({ start, end }: Node): string => tidy(code.slice(start, end));
  const toParameter = (node: Pattern): Parameter => {
    if (node.type === 'RestElement') return { name: textOf(node.argument), optional: false, rest: true };
    if (node.type !== 'AssignmentPattern') return { name: textOf(node), optional: false, rest: false };
    return { name: textOf(node.left), default: textOf(node.right), optional: true, rest: false };
  };
  return (parseExpressionAt(code, 0, { ...OUT_OF_CONTEXT, preserveParens: true }) as FunctionExpression).params.map(
    toParameter,
  );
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
  if (!head) return { shape: { params: [], isConstructor: true, from: 'source' }, inherits: true };
  const params = parametersOf(head.list);
  const isOpen = !params.at(-1)?.rest && readsArguments(source, head);
  const forwarded = params.length === 0 ? 'arguments' : params[0]?.rest && params[0].name;
  const opening = source.slice(head.anchor, head.anchor + 200).replace(/\s/g, '');
  const inherits = isClass && Boolean(forwarded) && opening.includes(`){super(...${forwarded})`);
  return { shape: { params, isOpen, isConstructor: isClass, from: 'source' }, inherits };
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
