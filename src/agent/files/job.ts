import { types } from 'node:util';
import { builtIns } from '../../host.js';
import { Refusal } from '../../protocol/steps.js';
import { bridgeTo } from '../inspector/bridge.js';

/** What the user may say about a file, in place of a guess. */
export interface Overrides {
  format?: string;
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  quotes?: 'doubled' | 'backslash' | 'none';
  /** The header's line, or 0 for a table with none. */
  header?: number;
  /** Whether to leave out the row that starts on this line. */
  skips?(line: number): boolean;
  /** Cells that stand for a missing value, besides the empty one. */
  missing?: string[];
  /** Keeps every cell as text. */
  text?: boolean;
}

/** What a reader is given besides the file's bytes. */
export interface Job {
  readonly overrides: Overrides;
  readonly realm: UserRealm;
  /** Tells the user of something that was guessed. */
  note(guess: string): void;
}

/** Work that pauses between pieces, and yields the share of it that is done. */
export type Work<Result> = Generator<number, Result, void>;

/** Why a file cannot be loaded or saved. The caller adds the file's name. */
export class FileError extends Error {
  readonly line: number | undefined;

  constructor(cause: string, line?: number) {
    super(cause);
    this.line = line;
  }
}

/** A FileError as the user is told it. Any other error stays as it is. */
export function refusalFor(path: string, error: unknown): unknown {
  if (types.isProxy(error) || !(error instanceof FileError)) return error;
  return new Refusal(`${path}${error.line ? `:${error.line}` : ''}: ${error.message}`);
}

type Constructor = new (...args: unknown[]) => object;

/** Makes data where the user's code runs, so that it has the user's own Array and Object as prototypes. */
export interface UserRealm {
  parseJson(text: string, revive?: (key: string, value: unknown) => unknown): unknown;
  newArray(): unknown[];
  newObject(): Record<string, unknown>;
  /** One of the language's classes, unless this Node lacks it. */
  builtIn(name: string): Constructor | undefined;
  /** A function that makes a record of values with these keys, less those that have none. */
  recordMaker(keys: (string | undefined)[]): (values: unknown[]) => object;
}

/** A literal makes records several times faster than assignments do. In one, a bare `__proto__` would set the prototype. */
function recordSource(keys: (string | undefined)[]): string {
  const spell = (key: string): string => (key === '__proto__' ? '["__proto__"]' : JSON.stringify(key));
  return `(values) => ({${keys.flatMap((key, index) => (key === undefined ? [] : `${spell(key)}: values[${index}]`))}})`;
}

/** Makes an own property, whatever setter the key may have further up. */
export function defineMember(holder: object, key: PropertyKey, value: unknown, enumerable = true): boolean {
  return Reflect.defineProperty(holder, key, { value, writable: true, enumerable, configurable: true });
}

/** `context` is a `vm` context, or undefined for the main one. */
export function userRealm(context: object | undefined): UserRealm {
  const bridge = bridgeTo(context);
  return {
    parseJson: context ? (bridge.run('JSON.parse') as UserRealm['parseJson']) : builtIns.JSON.parse,
    newArray: bridge.run('() => []') as UserRealm['newArray'],
    newObject: bridge.run('() => ({})') as UserRealm['newObject'],
    builtIn: (name) => (context ? bridge.run(`this.${name}`) : Reflect.get(builtIns, name)) as Constructor | undefined,
    recordMaker: (keys) => bridge.run(recordSource(keys)) as (values: unknown[]) => object,
  };
}
