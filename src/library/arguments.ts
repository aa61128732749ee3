import { types } from 'node:util';
import { isObject } from '../agent/index.js';

export class ArgumentError extends TypeError {}

/** What an argument or an option must be. */
interface Rule {
  expected: string;
  accepts(value: unknown): boolean;
}

const rule = (expected: string, accepts: Rule['accepts']): Rule => ({ expected, accepts });
const has = (value: unknown, method: string): boolean =>
  isObject(value) && typeof Reflect.get(value, method) === 'function';

export const BOOLEAN = rule('true or false', (value) => typeof value === 'boolean');
export const STRING = rule('a string', (value) => typeof value === 'string');
export const FUNCTION = rule('a function', (value) => typeof value === 'function');
export const OBJECT = rule('an object', (value) => typeof value === 'object' && value !== null);
export const WIDTH = rule(
  'a whole number above 0',
  (value) => value === Infinity || (Number.isInteger(value) && Number(value) > 0),
);
export const KIND = rule("'attribute' or 'method'", (value) => value === 'attribute' || value === 'method');
export const NAME = rule('a string or a RegExp', (value) => typeof value === 'string' || types.isRegExp(value));
export const READABLE = rule('a readable stream', (value) => has(value, 'on') && has(value, 'resume'));
export const WRITABLE = rule('a writable stream', (value) => has(value, 'on') && has(value, 'write'));
export const SERVER = rule('a REPLServer', (value) => has(value, 'defineCommand') && has(value, 'displayPrompt'));

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  return isObject(value) ? 'an object of another kind' : String(value);
}

/** `name` is how the error speaks of the value, such as `format: options.width`. */
export function check(name: string, value: unknown, { expected, accepts }: Rule): void {
  if (!accepts(value)) throw new ArgumentError(`${name} must be ${expected}, and is ${shown(value)}`);
}

/** A copy of the options that `rules` knows. Inherited ones are left out: Object.prototype may have been added to. */
export function checkOptions<Options extends object>(
  name: string,
  options: Options | undefined,
  rules: Record<keyof Options, Rule>,
): Options {
  const checked = {} as Options;
  if (options === undefined) return checked;
  check(name, options, OBJECT);
  for (const key of Object.keys(rules) as (keyof Options & string)[]) {
    const value = Object.hasOwn(options, key) ? options[key] : undefined;
    if (value === undefined) continue;
    check(`${name}.${key}`, value, rules[key]);
    checked[key] = value;
  }
  return checked;
}
