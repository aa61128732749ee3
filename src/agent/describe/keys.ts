import { escapeControls, isIdentifierName, quote } from '../../text/escape.js';

export type Key = string | symbol;

const LONGEST_NAME = 200;

const WELL_KNOWN = new Map(
  Object.getOwnPropertyNames(Symbol).map((name) => [Reflect.get(Symbol, name) as unknown, `Symbol.${name}`]),
);

export function isIndex(key: Key): boolean {
  return typeof key === 'string' && /^(0|[1-9]\d{0,9})$/.test(key) && Number(key) < 2 ** 32 - 1;
}

export function shorten(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name;
}

/** A key as it would be written in an object literal. */
export function keyName(key: Key): string {
  if (typeof key === 'symbol') return `[${WELL_KNOWN.get(key) ?? escapeControls(shorten(key.toString()))}]`;
  const name = shorten(key);
  return isIdentifierName(name) || isIndex(name) ? name : quote(name);
}

/** Source text that evaluates to this very value. Objects and unregistered symbols have none. */
export function literalOf(value: unknown): string | undefined {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'symbol') {
    const registered = Symbol.keyFor(value);
    return registered === undefined ? WELL_KNOWN.get(value) : `Symbol.for(${quote(registered)})`;
  }
  return Object(value) === value ? undefined : String(value);
}

/** The expression for `holder[key]`, where `parent` is the expression for the holder or for a value that inherits from it. */
export function keyPath(parent: string, key: Key, holder: object, depth = 0): string {
  if (isIndex(key)) return `${parent}[${key as string}]`;
  if (typeof key === 'string' && isIdentifierName(key)) return `${parent}.${key}`;
  const literal = literalOf(key);
  if (literal) return `${parent}[${literal}]`;
  const position = Object.getOwnPropertySymbols(holder).indexOf(key as symbol);
  return `${parent}[Object.getOwnPropertySymbols(${prototypePath(parent, depth)})[${position}]]`;
}

export function prototypePath(parent: string, depth: number): string {
  return `${'Object.getPrototypeOf('.repeat(depth)}${parent}${')'.repeat(depth)}`;
}
