import type { Parameter, Signature } from '../report.js';
import { escapeControls, isIdentifierName, quote } from '../text/escape.js';
import type { DeclaredSignature } from './declarations/index.js';

/** One overload from any source, before it has a name. */
export interface Shape extends DeclaredSignature {
  from: Signature['from'];
  /** True when the function may take more than `params`. */
  isOpen?: boolean;
}

export interface Naming {
  name: string;
  isAsync: boolean;
  isGenerator: boolean;
}

/** A key as it is written before a method's parameters. */
export function nameOfKey(key: string | symbol): string {
  if (typeof key === 'string')
    return isIdentifierName(key[0] === '#' ? key.slice(1) : key) || /^\d+$/.test(key) ? key : quote(key);
  const description = key.description ?? '';
  const isWellKnown = Reflect.get(Symbol, description.replace(/^Symbol\./, '')) === key;
  return escapeControls(isWellKnown ? `[${description}]` : `[Symbol(${description})]`);
}

export function parameterText({ name, type, default: initial, optional, rest }: Parameter): string {
  const mark = optional && !rest && initial === undefined ? '?' : '';
  return `${rest ? '...' : ''}${name}${mark}${type ? `: ${type}` : ''}${initial === undefined ? '' : ` = ${initial}`}`;
}

function listText({ params, isOpen, from }: Shape): string {
  if (from === 'arity') return params.length > 0 ? `(…) /* arity ${params.length} */` : '(…)';
  const texts = params.map(parameterText);
  if (isOpen) texts.push('…');
  return `(${texts.join(', ')})`;
}

function afterName(shape: Shape): string {
  return `${shape.typeParameters ?? ''}${listText(shape)}${shape.returns ? `: ${shape.returns}` : ''}`;
}

export function toSignature(shape: Shape, { name, isAsync, isGenerator }: Naming): Signature {
  const { returns, from } = shape;
  const prefix = shape.isConstructor ? 'new ' : `${isAsync ? 'async ' : ''}${isGenerator ? '*' : ''}`;
  const text = `${prefix}${name}${afterName(shape)}`;
  const params = shape.params.map((param) => ({ ...param }));
  return returns ? { text, params, returns, from } : { text, params, from };
}

const MOST_PLACEHOLDERS = 32;

/** What is left when only a function's `length` is known. */
export function arityShape(length: unknown): Shape {
  const count = Number.isInteger(length) && Number(length) <= MOST_PLACEHOLDERS ? Math.max(0, Number(length)) : 0;
  const params = Array.from({ length: count }, (_, i) => ({ name: `arg${i + 1}`, optional: false, rest: false }));
  return { params, isOpen: true, from: 'arity' };
}

/** The overloads that remain once the first arguments are bound. */
export function withoutBound(shapes: Shape[], count: number): Shape[] {
  if (count === 0) return shapes;
  const fitting = shapes.filter(({ params, isOpen }) => isOpen || params.length >= count || params.at(-1)?.rest);
  return (fitting.length > 0 ? fitting : shapes).map((shape) => ({
    ...shape,
    params: shape.params.filter(({ rest }, index) => rest || index >= count),
  }));
}

/** Merged interfaces often declare the same overload twice. */
export function distinct(shapes: Shape[]): Shape[] {
  if (shapes.length < 2) return shapes;
  const texts = shapes.map((shape) => `${shape.isConstructor === true}${afterName(shape)}`);
  return shapes.filter((_, index) => texts.indexOf(texts[index] ?? '') === index);
}

/** No value, a minified name, or one of Node's internal constants. */
const SAYS_NOTHING = /^(undefined|void 0|[a-zA-Z_$][\w$]?|k[A-Z]\w+)$/;

/** Declarations cannot hold defaults, so they are taken from the parameters that the source has in the same places. */
export function withDefaults(shapes: Shape[], written: Parameter[]): Shape[] {
  if (written.every((param) => param.default === undefined)) return shapes;
  const defaultOf = (param: Parameter, index: number): string | undefined => {
    const twin = written[index];
    if (!twin || !param.optional || param.rest || SAYS_NOTHING.test(twin.default ?? '')) return undefined;
    // Overloads shift their parameters, so there the place alone proves nothing.
    return shapes.length === 1 || twin.name === param.name ? twin.default : undefined;
  };
  return shapes.map((shape) => ({
    ...shape,
    params: shape.params.map((param, index) => {
      const initial = param.default ?? defaultOf(param, index);
      return initial === undefined ? param : { ...param, default: initial };
    }),
  }));
}
