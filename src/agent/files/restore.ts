import type { Hash } from 'node:crypto';
import { types } from 'node:util';
import { isVariableName } from '../evaluate/parse.js';
import { isObject } from '../inspector/reflect.js';
import { checkGrowth, checkHeap } from './heap.js';
import { defineMember, FileError, type Job, type UserRealm, type Work } from './job.js';
import { PIECE_BYTES, piecesOf } from './text.js';

// Reads a .objscope file. The format is a promise to every later release: see docs/workspace-format.md.

export const FORMAT = 'objscope workspace';
export const VERSION = 1;
export const ERRORS = [
  'Error',
  'AggregateError',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
];

const VIEW = /^(DataView|(Int|Uint)(8|16|32)Array|Uint8ClampedArray|Float(16|32|64)Array|Big(Int|Uint)64Array)$/;
/** V8 sets aside room for every element of a shorter array, holes too. */
const LONGEST_DENSE_ARRAY = 1 << 25;

export function newChecksum(): Hash {
  return (require('node:crypto') as typeof import('node:crypto')).createHash('sha256');
}

function check(isValid: boolean): asserts isValid {
  if (!isValid) throw new SyntaxError('not in the format');
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

/** Follows the lines of one file. It makes only the kinds that the format lists, and defines only own data properties. */
class Restorer {
  readonly variables = new Map<string, unknown>();
  readonly #objects: object[] = [];
  readonly #realm: UserRealm;
  readonly #note: Job['note'];
  /** The file holds every byte of its buffers, so they cannot be larger than it is. */
  #spareBytes: number;

  constructor({ realm, note }: Job, fileBytes: number) {
    this.#realm = realm;
    this.#note = note;
    this.#spareBytes = fileBytes;
  }

  follow([sort, subject, ...fields]: unknown[]): void {
    if (sort === 'new') {
      check(subject === this.#objects.length);
      this.#objects.push(this.#make(fields[0], fields.slice(1).map(this.#decode)));
    } else if (sort === 'variable' || sort === 'note') {
      check(typeof subject === 'string' && (sort === 'note' || isVariableName(subject)));
      if (sort === 'note') this.#note(subject);
      else this.variables.set(subject, this.#decode(fields[0]));
    } else this.#fill(sort, this.#decode([subject]), fields.map(this.#decode));
  }

  readonly #decode = (encoded: unknown): unknown => {
    check(encoded !== undefined);
    if (!isObject(encoded)) return encoded;
    const [tag, text] = encoded as unknown[];
    if (isCount(tag) && tag < this.#objects.length) return this.#objects[tag];
    if (tag === 'undefined') return undefined;
    check(typeof text === 'string');
    if (tag === 'number') return Number(text);
    if (tag === 'symbol') return Symbol.for(text);
    check(tag === 'bigint');
    return text.startsWith('-') ? -BigInt(`0x${text.slice(1)}`) : BigInt(`0x${text}`);
  };

  #make(kind: unknown, details: unknown[]): object {
    if (kind === 'Object') return this.#realm.newObject();
    if (kind === 'Array') return this.#realm.newArray();
    if (kind === 'Dictionary') return Object.setPrototypeOf(this.#realm.newObject(), null);
    const [first, offset, length] = details;
    check(typeof kind === 'string');
    if (kind === 'Buffer' || VIEW.test(kind)) {
      check(types.isArrayBuffer(first) && isCount(offset) && isCount(length));
      return kind === 'Buffer' ? Buffer.from(first, offset, length) : this.#construct(kind, first, offset, length);
    }
    // An object would be asked for its primitive.
    check(!details.some(isObject));
    if (kind === 'Map' || kind === 'Set') return this.#construct(kind);
    if (kind === 'URL') return new URL(first as string);
    if (kind === 'BigInt') return this.#construct('Object', BigInt(first as bigint));
    if (ERRORS.includes(kind)) {
      const error = this.#construct(kind, ...(kind === 'AggregateError' ? [[]] : []));
      for (const key of Reflect.ownKeys(error)) Reflect.deleteProperty(error, key);
      return error;
    }
    if (kind === 'ArrayBuffer') {
      check(isCount(first) && first <= this.#spareBytes);
      this.#spareBytes -= first;
      return this.#construct(kind, first);
    }
    check(['Date', 'RegExp', 'Number', 'String', 'Boolean'].includes(kind));
    return this.#construct(kind, ...details);
  }

  #construct(name: string, ...args: unknown[]): object {
    const type = this.#realm.builtIn(name);
    if (!type) throw new FileError(`it holds a ${name}, which this release of Node does not have`);
    return Reflect.construct(type, args);
  }

  #fill(sort: unknown, object: unknown, values: unknown[]): void {
    const [start, text] = values;
    check(isObject(object));
    if (sort === 'keys' || sort === 'hidden') {
      for (let at = 0; at < values.length; at += 2) {
        const key = values[at];
        check(typeof key === 'string' && defineMember(object, key, values[at + 1], sort === 'keys'));
      }
    } else if (sort === 'entries' && types.isSet(object)) {
      for (const value of values) Set.prototype.add.call(object, value);
    } else if (sort === 'entries') {
      for (let at = 0; at < values.length; at += 2) Map.prototype.set.call(object, values[at], values[at + 1]);
    } else if (sort === 'bytes') {
      check(types.isArrayBuffer(object) && isCount(start) && typeof text === 'string');
      new Uint8Array(object).set(Buffer.from(text, 'base64'), start);
    } else {
      check(Array.isArray(object) && isCount(start) && (sort === 'items' || sort === 'length'));
      checkGrowth(Math.min(start, LONGEST_DENSE_ARRAY), 'items');
      if (sort === 'length') object.length = start;
      else for (let at = 1; at < values.length; at++) object[start + at - 1] = values[at];
    }
  }
}

function versionOf(bytes: Buffer): string | undefined {
  return new RegExp(`^\\["${FORMAT}",(\\d+)[,\\]]`).exec(bytes.toString('latin1', 0, 64))?.[1];
}

export function holdsVariables(bytes: Buffer): boolean {
  return versionOf(bytes) !== undefined;
}

function checkVersion(bytes: Buffer): void {
  const version = versionOf(bytes);
  if (version === undefined) throw new FileError('this is not a file of variables written by :save');
  if (Number(version) > VERSION) {
    throw new FileError(
      `a later objscope wrote it, in version ${version} of the format. This one reads up to version ${VERSION}`,
    );
  }
}

/** The variables that a file holds, by name. Nothing is made of a file whose checksum is wrong. */
export function* readVariables(bytes: Buffer, job: Job): Work<Map<string, unknown>> {
  checkVersion(bytes);
  const [ending = '', expected] =
    /(?<=\n)\["end","(\w{64})"\]\s*$/.exec(bytes.toString('latin1', Math.max(0, bytes.length - 128))) ?? [];
  if (!expected) throw new FileError('the file is damaged: its end is missing');
  const body = bytes.subarray(0, -ending.length);
  const checksum = newChecksum();
  for (const [piece] of piecesOf(body)) {
    checksum.update(piece);
    yield 0;
  }
  if (checksum.digest('hex') !== expected) throw new FileError('the file is damaged: it does not match its checksum');

  const restorer = new Restorer(job, bytes.length);
  let number = 1;
  for (const [piece, share] of piecesOf(body, 2)) {
    if (piece.length > 2 * PIECE_BYTES) checkHeap(piece.length * 4);
    for (const line of piece.toString().split('\n').slice(0, -1)) {
      number++;
      try {
        restorer.follow(JSON.parse(line));
      } catch (error) {
        if (error instanceof FileError) throw error;
        throw new FileError('this line is not valid in a file of variables', number);
      }
    }
    checkGrowth(number, 'items');
    yield share;
  }
  return restorer.variables;
}
