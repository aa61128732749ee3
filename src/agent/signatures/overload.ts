import type { Parameter, Signature } from '../../protocol/report.js';
import { escapeControls, isIdentifierName, quote } from '../../text/escape.js';
import { parameterText, withTupleSpread } from '../../text/signature.js';
import type { MatchedSignature } from './declarations/graph.js';

/** One overload from any source, before it has a name. */
export interface Overload extends MatchedSignature {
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

function listText({ params, isOpen, from }: Overload): string {
  if (from === 'arity') return params.length > 0 ? `(…) /* arity ${params.length} */` : '(…)';
  const texts = params.map(parameterText);
  if (isOpen) texts.push('…');
  return `(${texts.join(', ')})`;
}

function afterName(overload: Overload): string {
  return `${overload.typeParameters ?? ''}${listText(overload)}${overload.returns ? `: ${overload.returns}` : ''}`;
}

export function toSignature(overload: Overload, naming: Naming): Signature {
  const { name, isAsync, isGenerator } = naming;
  const { returns, from } = overload;
  const prefix = overload.isConstructor ? 'new ' : `${isAsync ? 'async ' : ''}${isGenerator ? '*' : ''}`;
  const text = `${prefix}${name}${afterName(overload)}`;
  const params = overload.params.map((param) => ({ ...param }));
  const simpler = plainOverload(overload);
  const plain = simpler && { ...toSignature(simpler, naming), generic: overload.plain?.generic };
  return {
    text,
    params,
    ...(returns && { returns }),
    from,
    ...(plain && { plain }),
  };
}

/** Undefined for an overload that is plain as it is. */
function plainOverload({ plain, ...overload }: Overload): Overload | undefined {
  if (!plain) {
    const params = withTupleSpread(overload.params);
    return params && { ...overload, params };
  }
  const typed = overload.params.map(({ type: _, ...param }, index) => ({
    ...param,
    ...(plain.params[index] && { type: plain.params[index] }),
  }));
  const params = withTupleSpread(typed) ?? typed;
  return { ...overload, typeParameters: plain.typeParameters, params, returns: plain.returns ?? undefined };
}

/** The difficulty of an overload for one event or one keyword, which is more than any general one has. */
const SPECIAL_CASE = 12;
const PRIMITIVE = /(^|\| )(string|number|boolean)( \||$)/;
const ONE_LITERAL = /^(['"])[^'"]*\1$/;

/** `...handlers: [First, Second]` stands for two parameters. */
function requiredItems({ name, type = '', optional, rest }: Parameter): string[] {
  if (rest) return type.startsWith('[') ? type.split(',') : [];
  return optional ? [] : [name];
}

/** How hard an overload is to take in. The easiest begins with a string or a number and needs little else. */
function difficultyOf({ params, plain, comment }: Overload): number {
  const [first] = params;
  const type = (plain ? plain.params[0] : first?.type) ?? '';
  const isTypeParameter = first?.type !== type && /^\w+$/.test(first?.type ?? '');
  const ofType = !first || PRIMITIVE.test(type) ? 0 : ONE_LITERAL.test(type) ? SPECIAL_CASE : 4;
  const alsoRequired = params.slice(1).flatMap(requiredItems).length;
  const hasObjectInPlace = params.some((param) => param.type?.includes('{'));
  return (
    ofType +
    Number(hasObjectInPlace) +
    2 * Number(isTypeParameter) +
    Math.min(alsoRequired, 3) +
    (comment?.includes('@deprecated') ? 2 * SPECIAL_CASE : 0)
  );
}

function optionalCount({ params }: Overload): number {
  return params.filter(({ optional }) => optional).length;
}

/** Moves the overload that a row should show to the front. */
export function plainestFirst(overloads: Overload[]): Overload[] {
  const [first] = overloads;
  const alike = overloads.filter(({ isConstructor }) => isConstructor === first?.isConstructor);
  // Of two that are as easy, `run(command, options?)` tells more than `run(command)`.
  const [plainest] = alike.toSorted((a, b) => difficultyOf(a) - difficultyOf(b) || optionalCount(b) - optionalCount(a));
  if (!plainest || plainest === first) return overloads;
  // Authors describe a function above its first overload, and give the others a line or nothing.
  const shared = first && difficultyOf(first) < SPECIAL_CASE ? (first.comment ?? '') : '';
  const comment = shared.length > 2 * (plainest.comment?.length ?? 0) ? shared : plainest.comment;
  return [{ ...plainest, comment }, ...overloads.filter((overload) => overload !== plainest)];
}

const MOST_PLACEHOLDERS = 32;

/** What is left when only a function's `length` is known. */
export function arityOverload(length: unknown): Overload {
  const count = Number.isInteger(length) && Number(length) <= MOST_PLACEHOLDERS ? Math.max(0, Number(length)) : 0;
  const params = Array.from({ length: count }, (_, i) => ({ name: `arg${i + 1}`, optional: false, rest: false }));
  return { params, isOpen: true, from: 'arity' };
}

/** The overloads that remain once the first arguments are bound. */
export function withoutBound(overloads: Overload[], count: number): Overload[] {
  if (count === 0) return overloads;
  const fitting = overloads.filter(({ params, isOpen }) => isOpen || params.length >= count || params.at(-1)?.rest);
  return (fitting.length > 0 ? fitting : overloads).map((overload) => {
    const { params, plain, opens } = overload;
    const remains = (_: unknown, index: number): boolean => index >= count || params[index]?.rest === true;
    return {
      ...overload,
      params: params.filter(remains),
      plain: plain && { ...plain, params: plain.params.filter(remains) },
      opens: opens?.filter(remains),
    };
  });
}

/** Merged interfaces often declare the same overload twice. */
export function distinct(overloads: Overload[]): Overload[] {
  const texts = overloads.map((overload) => `${overload.isConstructor === true}${afterName(overload)}`);
  return overloads.filter((_, index) => texts.indexOf(texts[index] ?? '') === index);
}

/** No value, a minified name, or one of Node's internal constants. */
const SAYS_NOTHING = /^(undefined|void 0|[a-zA-Z_$][\w$]?|k[A-Z]\w+)$/;

/** Declarations cannot hold defaults, so they are taken from the parameters that the source has in the same places. */
export function withDefaults(overloads: Overload[], written: Parameter[]): Overload[] {
  if (written.every((param) => param.default === undefined)) return overloads;
  const defaultOf = (param: Parameter, index: number): string | undefined => {
    const twin = written[index];
    if (!twin || !param.optional || param.rest || SAYS_NOTHING.test(twin.default ?? '')) return undefined;
    // Overloads shift their parameters, so there the place alone proves nothing.
    return overloads.length === 1 || twin.name === param.name ? twin.default : undefined;
  };
  return overloads.map((overload) => ({
    ...overload,
    params: overload.params.map((param, index) => {
      const initial = param.default ?? defaultOf(param, index);
      return initial === undefined ? param : { ...param, default: initial };
    }),
  }));
}
